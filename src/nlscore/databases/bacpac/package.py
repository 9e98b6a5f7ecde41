"""The ZIP file, and the rows in it."""

import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from mmap import ACCESS_READ, mmap
from pathlib import Path
from typing import BinaryIO
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, iterparse
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from attrs import evolve

from nlscore import limits
from nlscore.databases.bacpac.model import KINDS, read_model
from nlscore.databases.bacpac.splitting import Field, Form, split
from nlscore.databases.bacpac.types import CANONICAL, value_of
from nlscore.databases.database import Batch, Cell, Database, UnreadableError
from nlscore.databases.schema import Column, Table
from nlscore.errors import InputError, LimitError, NlsError, StorageError

_SQLITE = b"SQLite format 3\0"
_CHUNK_BYTES = 1 << 18
_HEAD_BYTES = 1 << 16
_SMALL_MODEL_BYTES = 16 * limits.MIB
_DATA = re.compile(r"Data/(.+)/[^/]+\.BCP", re.IGNORECASE | re.DOTALL)
_DATA_HEADER = re.compile(rb"PK\x03\x04.{26}Data/([^/]{1,3000})/", re.DOTALL)
_ROOT = re.compile(rb"<(\w+:)?DataSchemaModel\b")
# All that `zipfile` lets through when it meets damage.
_DAMAGE = (
    BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    OverflowError,
    OSError,
)


@contextmanager
def open_package(path: str) -> Iterator["Package"]:
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror or error}") from error
    with file:
        if file.peek(len(_SQLITE)).startswith(_SQLITE):
            raise InputError(f"{path} is a SQLite database; give it as the URL sqlite:///{path}")
        try:
            archive = ZipFile(file)
        except _DAMAGE as error:
            if table := _last_table(file):
                raise InputError(f"{path} is cut short in the table {table}, or after it") from error
            raise InputError(f"{path} is cut short, or is no .bacpac or .dacpac ({error})") from error
        yield Package(path, archive, file.seek(0, 2))


def _last_table(file: BinaryIO) -> str | None:
    """A cut file has lost its directory, but each member's own header has its name too."""
    with suppress(OSError, ValueError), mmap(file.fileno(), 0, access=ACCESS_READ) as content:
        if content[:2] == b"PK" and (headers := _DATA_HEADER.findall(content)):
            return unquote(headers[-1].decode(errors="replace"))
    return None


class _LayoutError(Exception):
    """The bytes of a table's file are no rows of that table."""


class Package(Database):
    def __init__(self, path: str, archive: ZipFile, size: int) -> None:
        self.label, self._archive = path, archive
        self._check_sizes(size)
        with self._reading("model.xml"):
            schema, self._layouts = read_model(self._elements())
        self._members: dict[str, list[ZipInfo]] = defaultdict(list)
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if data := _DATA.fullmatch(member.filename.replace("\\", "/")):
                self._members[unquote(data[1])].append(member)
        origin = self._origin()
        stated = re.search(rb"TableRowCountTotalTag>\s*(\d{1,20})\s*<", origin)
        self.has_rows = bool(self._members or (stated and int(stated[1])) or b"ExportedData>true<" in origin)
        self.stated_rows = int(stated[1]) if stated and self.has_rows else None
        self.schema = evolve(schema, tables=tuple(self._with_folders(schema.tables)))

    def _check_sizes(self, size: int) -> None:
        """`zipfile` gives no more than a member's stated size, so those can be trusted."""
        members = self._archive.infolist()
        if len(members) > limits.PACKAGE_MEMBERS:
            raise LimitError(f"{self.label} holds more files than the limit of {limits.PACKAGE_MEMBERS:,}")
        if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
            raise InputError(f"{self.label} is packed in a way that no .bacpac is")
        if "model.xml" not in self._archive.namelist():
            raise InputError(f"{self.label} has no model.xml, so it is no .bacpac or .dacpac")
        model = self._archive.getinfo("model.xml").file_size
        if model > limits.MODEL_BYTES:
            raise LimitError(f"the model of {self.label} is past the limit of {limits.MODEL_BYTES:,} bytes")
        whole, most = sum(member.file_size for member in members), limits.PACKAGE_RATIO * size
        if whole > max(most, limits.UNPACKED_BYTES) or model > max(most, _SMALL_MODEL_BYTES):
            raise LimitError(
                f"{self.label} would unpack to {whole:,} bytes, "
                f"which is past the limit of {limits.PACKAGE_RATIO} times its size"
            )

    @contextmanager
    def _reading(self, part: str) -> Iterator[None]:
        try:
            yield
        except NlsError:
            raise
        except (*_DAMAGE, ParseError, LookupError) as error:
            raise InputError(f"{self.label}: {part} is cut short or corrupt: {error}") from error

    def _elements(self) -> Iterator[Element]:
        """Procedures and the like make up most of a model, and are dropped as they are read."""
        with self._archive.open("model.xml") as stream:
            # No model declares entities, by which a small file can grow without bound.
            head = stream.read(_HEAD_BYTES).replace(b"\0", b"")
            if not (root := _ROOT.search(head)) or b"<!" in head[: root.start()]:
                raise ValueError("it does not start with a DataSchemaModel")
            stream.seek(0)
            path = []
            for event, element in iterparse(stream, ("start", "end")):
                if event == "start":
                    path.append(element)
                    continue
                path.pop()
                if len(path) == 2:
                    path[1].clear()
                    if element.get("Type") in KINDS:
                        yield element

    def _origin(self) -> bytes:
        if "Origin.xml" not in self._archive.namelist():
            return b""
        with self._reading("Origin.xml"), self._archive.open("Origin.xml") as stream:
            return stream.read(limits.MIB).replace(b"\0", b"")

    def _with_folders(self, tables: Sequence[Table]) -> Iterator[Table]:
        """A folder's name has a dot between schema and table, and either may hold dots too."""
        owners = Counter(table.label for table in tables)
        for table in tables:
            is_shared = owners[table.label] > 1 and table.label in self._members
            yield evolve(table, unchecked="its folder in the file may be another's") if is_shared else table
        for folder in self._members:
            if folder not in owners:
                yield Table("", folder, (), unchecked="the file holds rows for it, but the model lacks it")

    def value(self, column: Column, cell: Cell) -> object:
        return value_of(column, cell)

    def batches(self, table: Table, columns: Sequence[Column]) -> Iterator[tuple[int, Batch]]:
        layout, wanted = self._layouts[table.full_name], [column.name for column in columns]
        names = list(layout)
        fields = [
            field if name in wanted else field._replace(form=Form.NOTHING)
            for name, (field, _) in layout.items()
        ]
        for member in self._members.get(table.label, ()):
            place = f"the table {table.label} ({member.filename.rpartition('/')[2]})"
            try:
                with self._reading(place):
                    for rows, cells in self._rows_in(member, fields, names):
                        yield rows, [_canonical(each, cells[names.index(each.name)]) for each in columns]
            except _LayoutError as error:
                if guessed := [name for name, stored in layout.items() if stored.guessed]:
                    raise UnreadableError(
                        f"its rows could not be read ({error}); "
                        f"the layout of {', '.join(guessed)} is a guess, or else the file is corrupt"
                    ) from None
                raise InputError(f"{self.label}: {place} is cut short or corrupt: {error}") from None

    def _rows_in(self, member: ZipInfo, fields: list[Field], names: list[str]) -> Iterator[tuple[int, Batch]]:
        if member.file_size and not fields:
            raise _LayoutError("it has rows but no columns")
        with self._archive.open(member) as stream:
            data, needed, done, left = b"", 0, 0, member.file_size
            while left and needed <= len(data) + left:
                if needed > limits.ROW_BYTES:
                    raise UnreadableError(f"one of its rows is past the limit of {limits.ROW_BYTES:,} bytes")
                if not (more := stream.read(max(_CHUNK_BYTES, needed - len(data)))):
                    raise EOFError("it is shorter than the ZIP file says")
                data, left = data + more, left - len(more)
                try:
                    rows, used, needed, cells = split(data, fields)
                except ValueError as error:
                    row, index = error.args
                    fault = f"{names[index]} has an impossible length in row {done + row + 1:,}"
                    break
                yield rows, cells
                data, done = data[used:], done + rows
            else:
                if not data:
                    return
                fault = f"it ends within row {done + 1:,}"
            # The checksum comes at the end, and tells damage from a layout that was guessed wrong.
            while stream.read(_CHUNK_BYTES):
                pass
            raise _LayoutError(fault)


def _canonical(column: Column, cells: Sequence[Cell]) -> Sequence[Cell]:
    canonical = CANONICAL.get(column.type)
    return [cell and canonical(cell) for cell in cells] if canonical else cells
