"""Reading a binary file of little-endian records, with every read checked against its end."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from nlscore.errors import TableError
from nlscore.tables.sort_source import Rows
from nlscore.tables.weights import Weight

CONTRACTION_BITS = 0xC0


class File(NamedTuple):
    path: str
    data: bytes


class LayoutError(Exception):
    """The bytes are not what the layout calls for. `reading` adds the file's name."""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise LayoutError(fault)


class Cursor:
    def __init__(self, data: bytes, at: int = 0) -> None:
        self.data, self.at = data, at

    def rows(self, shape: str, count: int, what: str) -> list[tuple[Any, ...]]:
        """`count` records of a `struct` format."""
        record = struct.Struct(f"<{shape}")
        start, self.at = self.at, self.at + record.size * count
        require(self.at <= len(self.data), f"it has {len(self.data):,} bytes, too few for {what}")
        return list(record.iter_unpack(self.data[start : self.at]))

    def number(self, what: str, shape: str = "I") -> int:
        return int(self.rows(shape, 1, what)[0][0])

    def counted(self, shape: str, what: str, count_shape: str = "I") -> list[tuple[Any, ...]]:
        """A count, and then that many records."""
        return self.rows(shape, self.number(what, count_shape), what)

    def contractions(self, length: int, count: int) -> Rows:
        """Units, padded to an even number, and then a weight, with its script second."""
        rows = self.rows(f"{length}H{'2x' * (length % 2)}4B", count, "the contractions")
        return {"".join(map(chr, row[:length])): Weight(row[-3], row[-4], row[-2], row[-1]) for row in rows}

    def expansions(self) -> list[str]:
        """These files do not say whose each one is. U+0000 stands in, so it needs a default row."""
        pairs = self.counted("2H", "the expansions")
        require(len(pairs) < 0x4000, "there are too many expansions")
        return [f"\0{first:c}{second:c}" for first, second in pairs]

    def finish(self) -> None:
        require(self.at == len(self.data), f"{len(self.data) - self.at:,} bytes follow its last section")


@contextmanager
def reading(file: File, layout: str) -> Iterator[Cursor]:
    """A cursor at the start of the file. A fault inside the block becomes an error that names the file."""
    try:
        yield Cursor(file.data)
    except LayoutError as error:
        raise TableError(f"{file.path}: cut short, corrupt, or not in {layout}: {error}") from None
