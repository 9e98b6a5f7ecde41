"""The rows of a report, packed. As objects, short texts would take several times the room."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, compress, count, repeat
from operator import add, is_
from typing import Any

Cell = str | Any
"""A text, or None for a null."""
Value = str | Any
"""One cell, or a tuple of several."""
Columns = Sequence[Sequence[Cell]]

BLOCK_ROWS = 4096
# Packing takes time, and this many rows are small enough as they are.
_LOOSE_BLOCKS = 256
_SEPARATORS = "\0\n\x1f\x01"


class _Packed:
    """The cells of one block as one string, parted by a character that none of them holds."""

    def __init__(self, joined: str, separator: str, nulls: bytes) -> None:
        self._joined, self._separator, self._nulls = joined, separator, nulls
        self._starts: Sequence[int] = ()

    def unpacked(self) -> list[Cell]:
        cells: list[Cell] = self._joined.split(self._separator)
        for place in compress(count(), self._nulls):
            cells[place] = None
        return cells

    def __getitem__(self, place: int) -> Cell:
        if self._nulls and self._nulls[place]:
            return None
        if not self._starts:
            lengths = map(add, map(len, self._joined.split(self._separator)), repeat(1))
            self._starts = array("I" if len(self._joined) < 1 << 31 else "Q", accumulate(lengths, initial=0))
        return self._joined[self._starts[place] : self._starts[place + 1] - 1]


class _Column:
    def __init__(self) -> None:
        self.has_nulls = False
        self.blocks: list[_Packed | list[Cell]] = [[]]

    def extend(self, cells: Sequence[Cell]) -> None:
        self.has_nulls = self.has_nulls or (not all(cells) and None in cells)
        pending = [*self.block(-1), *cells]
        full = len(pending) - len(pending) % BLOCK_ROWS
        self.blocks.pop()
        for start in range(0, full, BLOCK_ROWS):
            self.blocks.append(self._pack(pending[start : start + BLOCK_ROWS]))
        self.blocks.append(pending[full:])

    def _pack(self, cells: list[Cell]) -> _Packed | list[Cell]:
        if len(self.blocks) < _LOOSE_BLOCKS:
            return cells
        nulls = bytes(map(is_, cells, repeat(None))) if self.has_nulls else b""
        texts = ["" if cell is None else cell for cell in cells] if nulls else cells
        for separator in _SEPARATORS:
            joined = separator.join(texts)
            if joined.count(separator) == len(texts) - 1:
                return _Packed(joined, separator, nulls)
        return cells

    def block(self, number: int) -> list[Cell]:
        block = self.blocks[number]
        return block if isinstance(block, list) else block.unpacked()


class Table:
    """Rows of cells, each with its line. A row is known by its index."""

    def __init__(self, width: int = 1, of_rows: bool = False) -> None:
        self.width = width
        self.of_rows = of_rows or width > 1
        """Whether a value is a tuple of cells, and not one cell."""
        self.lines = array("q")
        self._columns = [_Column() for _ in range(width)]

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def nullable(self) -> list[bool]:
        """For each column, whether it may hold a null."""
        return [column.has_nulls for column in self._columns]

    def extend(self, columns: Columns, lines: Iterable[int]) -> None:
        for column, cells in zip(self._columns, columns, strict=True):
            column.extend(cells)
        self.lines.fromlist(list(lines))

    def extend_from(self, other: "Table", chosen: bytes | None = None) -> None:
        """Add the rows of `other`, or those whose byte in `chosen` is not 0."""
        for indexes, columns in other.blocks(chosen):
            self.extend(columns, map(other.lines.__getitem__, indexes))

    def only(self, chosen: bytes) -> "Table":
        """The rows whose byte in `chosen` is not 0. After this, add rows only to the result."""
        left_out = chosen.count(0)
        if not left_out:
            return self
        # Packing most of the rows again would cost more time and room than passing over the rest.
        if len(self) > _LOOSE_BLOCKS * BLOCK_ROWS and left_out < len(self) // 2:
            return _Selection(self, chosen)
        return self._copy_of(chosen)

    def _copy_of(self, chosen: bytes) -> "Table":
        table = Table(self.width, self.of_rows)
        table.extend_from(self, chosen)
        return table

    def blocks(self, chosen: bytes | None = None) -> Iterator[tuple[Sequence[int], Columns]]:
        """The rows, or the chosen ones, a few thousand at a time: their indexes, and each column's cells."""
        for number, start in enumerate(range(0, len(self), BLOCK_ROWS)):
            indexes = range(start, min(start + BLOCK_ROWS, len(self)))
            if chosen is None:
                yield indexes, self._block(number, None)
            elif (wanted := chosen[start : indexes.stop]).count(0) < len(wanted):
                yield list(compress(indexes, wanted)), self._block(number, wanted)

    def _block(self, number: int, wanted: bytes | bytearray | None) -> Columns:
        blocks = (column.block(number) for column in self._columns)
        return [cells if wanted is None else list(compress(cells, wanted)) for cells in blocks]

    def value(self, index: int) -> Value:
        number, place = divmod(index, BLOCK_ROWS)
        if self.of_rows:
            return tuple([column.blocks[number][place] for column in self._columns])
        return self._columns[0].blocks[number][place]

    def without_nulls(self) -> bytes:
        """A byte for each row, which is 1 unless the row holds a null."""
        if not any(self.nullable):
            return b"\1" * len(self)
        rows = (row for _, columns in self.blocks() for row in zip(*columns, strict=True))
        return bytes(None not in row for row in rows)


class _Selection(Table):
    """Some rows of another table, which goes on holding their cells."""

    def __init__(self, whole: Table, chosen: bytes) -> None:
        super().__init__(whole.width, whole.of_rows)
        self._whole, self._chosen = whole, bytearray(chosen)
        self._gaps = array("I")
        """For each row that is left out, how many of the chosen ones come before it."""
        start = 0
        while (end := chosen.find(0, start)) >= 0:
            self.lines += whole.lines[start:end]
            self._gaps.append(len(self.lines))
            start = end + 1
        self.lines += whole.lines[start:]

    @property
    def nullable(self) -> list[bool]:
        return self._whole.nullable

    def extend(self, columns: Columns, lines: Iterable[int]) -> None:
        start = len(self._whole)
        self._whole.extend(columns, lines)
        self.lines += self._whole.lines[start:]
        self._chosen += b"\1" * (len(self._whole) - start)

    def blocks(self, chosen: bytes | None = None) -> Iterator[tuple[Sequence[int], Columns]]:
        end = 0
        for number, start in enumerate(range(0, len(self._chosen), BLOCK_ROWS)):
            ours = self._chosen[start : start + BLOCK_ROWS]
            indexes = range(end, end := end + len(ours) - ours.count(0))
            wanted = None if chosen is None else chosen[indexes.start : end]
            if len(indexes) > (wanted or b"").count(0):
                columns = self._whole._block(number, ours if len(indexes) < BLOCK_ROWS else None)
                if wanted is None:
                    yield indexes, columns
                else:
                    yield (
                        list(compress(indexes, wanted)),
                        [list(compress(cells, wanted)) for cells in columns],
                    )

    def only(self, chosen: bytes) -> Table:
        return self if all(chosen) else self._copy_of(chosen)

    def value(self, index: int) -> Value:
        return self._whole.value(index + bisect_right(self._gaps, index))


def cells_of(value: Value) -> tuple[Cell, ...]:
    return value if isinstance(value, tuple) else (value,)
