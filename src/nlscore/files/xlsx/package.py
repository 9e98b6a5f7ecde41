"""The zip file of a workbook, and the XML parts in it."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from typing import IO, BinaryIO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from nlscore import limits
from nlscore.errors import InputError, LimitError, NlsError
from nlscore.files.source import Source

_XML_CHUNK = 64 * 1024
# In one row, string or list of styles. A full row has 16,384 cells.
_MOST_ELEMENTS = 1_000_000
# In one of those. A character takes up to seven bytes, as in `_x000D_`.
_MOST_BYTES = 8 * limits.VALUE_LENGTH
# zipfile and expat report damage in many ways, and a part may lack any attribute or hold any number.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    EOFError,
    RuntimeError,
    LookupError,
    ValueError,
    OverflowError,
)


class Link(NamedTuple):
    """A relationship. Its `target` is the name of a part, or an address as it is written."""

    id: str
    kind: str
    target: str
    is_external: bool


class Package:
    def __init__(self, source: Source) -> None:
        self.name = source.name
        data = BytesIO()
        for chunk in source.chunks():
            data.write(chunk)
            self.check_size(data.tell())
        if not data.tell():
            raise InputError(f"{self.name} is empty")
        with self.reading():
            self._zip = zipfile.ZipFile(data)
            self._members = {member.filename.lower(): member for member in self._zip.infolist()}
        self.check_size(sum(member.file_size for member in self._zip.infolist()))

    def check_size(self, size: int) -> None:
        if size > limits.UNPACKED_BYTES:
            raise LimitError(
                f"{self.name} unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MIB:,} MiB; "
                "save the sheet as CSV"
            )

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except NlsError:
            raise
        except _DAMAGE as error:
            raise InputError(f"{self.name} is damaged, or is no xlsx workbook ({error})") from error

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    def open(self, part: str) -> IO[bytes]:
        """A part, unpacked as it is read. The archive is in memory, so there is nothing to close."""
        if part not in self:
            raise ValueError(f"it has no part {part}")
        member = self._members[part.lower()]
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(f"{part} is compressed in a way that Excel does not use")
        return self._zip.open(member)

    def read(self, part: str) -> bytes:
        # With a size, zipfile never unpacks more than the directory declares.
        return self.open(part).read(self.size(part) + 1)

    def size(self, part: str) -> int:
        return self._members[part.lower()].file_size if part in self else 0

    def find(self, part: str, tag: str) -> list[Element]:
        return list(elements(self.open(part), tag))

    def links(self, part: str) -> Iterator[Link]:
        index = links_part(part)
        for link in self.find(index, "Relationship") if index in self else []:
            kind, target = link.attrib["Type"].rpartition("/")[2], link.attrib["Target"]
            is_external = link.get("TargetMode") == "External" or kind == "hyperlink"
            if not is_external:
                target = posixpath.normpath(posixpath.join(posixpath.dirname(part), target)).lstrip("/")
                target = target if target in self else unquote(target)
            yield Link(link.attrib["Id"], kind, target, is_external)

    def related(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that `part` links to, by the link's id."""
        return {link.id: link.target for link in self.links(part) if link.kind == kind}

    def write(self, changes: Mapping[str, bytes | None], stream: BinaryIO) -> None:
        """Copy the package, with some parts replaced, or left out for None."""
        changed = {part.lower(): data for part, data in changes.items()}
        packed = BytesIO()
        with self.reading(), zipfile.ZipFile(packed, "w") as copy:
            for part, member in self._members.items():
                data = changed[part] if part in changed else self.read(part)
                if data is not None:
                    entry = zipfile.ZipInfo(member.filename, member.date_time)
                    copy.writestr(entry, data, zipfile.ZIP_DEFLATED)
        stream.write(packed.getvalue())


def links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def elements(xml: IO[bytes], tag: str) -> Iterator[Element]:
    """Each element with this name. Names lose their prefixes."""
    parser = new_parser()
    found: list[Element] = []
    builder, offset, depth, size = TreeBuilder(), 0, 0, 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal builder, offset, depth, size
        name = name.rpartition(":")[2]
        if not depth:
            if name != tag:
                return
            builder, offset, size = TreeBuilder(), parser.CurrentByteIndex, 0
            parser.CharacterDataHandler = builder.data
        depth, size = depth + 1, size + 1
        if size > _MOST_ELEMENTS:
            raise ValueError(f"a {tag} has more than {_MOST_ELEMENTS:,} elements")
        builder.start(name, attributes)

    def end(name: str) -> None:
        nonlocal depth
        if depth:
            depth -= 1
            element = builder.end(name.rpartition(":")[2])
            if not depth:
                found.append(element)
                parser.CharacterDataHandler = None

    parser.StartElementHandler, parser.EndElementHandler = start, end
    at, step = 0, _XML_CHUNK
    while chunk := xml.read(step):
        parser.Parse(chunk)
        # expat scans an unfinished tag again with each chunk, so chunks grow while it is stuck in one.
        at, step = at + len(chunk), step * 2 if parser.CurrentByteIndex < at else _XML_CHUNK
        # Even so, the time for a tag grows with the square of its length, so it gets less room.
        if at - parser.CurrentByteIndex > (most := min(_MOST_BYTES, limits.VALUE_LENGTH)):
            raise ValueError(f"a tag has more than {most:,} bytes")
        if depth and at - offset > _MOST_BYTES:
            raise ValueError(f"a {tag} has more than {_MOST_BYTES:,} bytes")
        yield from found
        found.clear()
    parser.Parse(b"", True)
    yield from found


def new_parser() -> "expat.XMLParserType":
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    return parser


def _refuse_doctype(*_: object) -> None:
    # Without one there are no entities, which could unpack without bound.
    raise ValueError("a part has a DOCTYPE")
