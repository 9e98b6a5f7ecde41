"""The file format of every compiled table: a JSON index, then named sections of bytes.

Sections are not compressed, because compressors differ between machines and builds must not.
"""

import json
import struct
import sys
import zlib
from array import array
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from importlib_resources import files
from importlib_resources.abc import Traversable

from nlscore.errors import NlsError, StorageError, TableError

MAGIC = b"NLSCORE\x1a"
FORMAT_VERSION = 1
_HEADER = struct.Struct("<8sIII")  # magic, format version, the index's length and its CRC-32


@cache
def _bundled_root() -> Traversable:
    root: Traversable = files("nlscore_data")
    return root


def bundled(name: str) -> Traversable:
    """A compiled table that ships with nlscore, such as `sort/windows-10.nls`."""
    return _bundled_root().joinpath(*name.split("/"))


def sort_guids() -> dict[str, list[str]]:
    """The names of the locales that take each sort GUID in the newest published table."""
    return dict(json.loads(Container(bundled("locales/locales.nls"), "locales").section("guids")))


def pack(kind: str, meta: Mapping[str, Any], sections: Mapping[str, bytes]) -> bytes:
    """The bytes of a container. The same arguments always give the same bytes."""
    places, offset = {}, 0
    for name, data in sections.items():
        places[name] = [offset, len(data), zlib.crc32(data)]
        offset += len(data)
    index = json.dumps(
        {"kind": kind, "meta": meta, "sections": places}, sort_keys=True, separators=(",", ":")
    )
    header = _HEADER.pack(MAGIC, FORMAT_VERSION, len(index), zlib.crc32(index.encode()))
    return b"".join([header, index.encode(), *sections.values()])


def pack_integers(typecode: str, values: Iterable[int]) -> bytes:
    """Little-endian integers of an `array` type: "H" for 16 bits, "I" for 32."""
    return _little_endian(array(typecode, values)).tobytes()


def unpack_integers(typecode: str, data: bytes) -> "array[int]":
    return _little_endian(array(typecode, data))


def _little_endian(values: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        values.byteswap()
    return values


class Container:
    """A compiled table, in a file or in memory. A section is read, and checked, when it is asked for."""

    def __init__(self, source: Traversable | bytes, kind: str, name: str = "compiled table") -> None:
        self._source = source
        self.name = name if isinstance(source, bytes) else str(source)
        with self.decoding():
            magic, version, length, checksum = _HEADER.unpack(self._read(0, _HEADER.size))
            if (magic, version) != (MAGIC, FORMAT_VERSION):
                raise TableError(f"{self.name}: not a compiled table of format {FORMAT_VERSION}")
            index = json.loads(self._read_checked(_HEADER.size, length, checksum))
            if index["kind"] != kind:
                raise TableError(f"{self.name}: a {index['kind']} table, where a {kind} table is needed")
            self.meta: dict[str, Any] = dict(index["meta"])
            self._places: dict[str, list[int]] = dict(index["sections"])
        self._start = _HEADER.size + length

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def section(self, name: str) -> bytes:
        with self.decoding():
            offset, length, checksum = self._places[name]
            return self._read_checked(self._start + offset, length, checksum)

    def whole(self) -> bytes:
        return self._source if isinstance(self._source, bytes) else self._source.read_bytes()

    @contextmanager
    def decoding(self) -> Iterator[None]:
        """Turn whatever goes wrong while making sense of this table's bytes into a `TableError`."""
        try:
            yield
        except NlsError:
            raise
        except (
            LookupError,
            ValueError,
            TypeError,
            AttributeError,
            OverflowError,
            RecursionError,
            struct.error,
        ) as error:
            raise TableError(f"{self.name}: the table is corrupt ({error})") from error

    def _read_checked(self, offset: int, length: int, checksum: int) -> bytes:
        data = self._read(offset, length)
        if len(data) != length or zlib.crc32(data) != checksum:
            raise TableError(f"{self.name}: the table is corrupt (truncated, or a checksum is wrong)")
        return data

    def _read(self, offset: int, length: int) -> bytes:
        if isinstance(self._source, bytes):
            return self._source[offset : offset + length]
        try:
            with self._source.open("rb") as stream:
                # A corrupt length must not become an allocation.
                if not 0 <= offset <= offset + length <= stream.seek(0, 2):
                    return b""
                stream.seek(offset)
                return stream.read(length)
        except OSError as error:
            raise StorageError(f"cannot read {self.name}: {error.strerror or error}") from error
