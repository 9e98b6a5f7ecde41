"""What every source offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any

from nlscore.databases.schema import Column, Schema, Table
from nlscore.errors import InputError

Cell = Any
"""A text, None for a null, or something hashable that stands for a value of another type."""
Batch = Sequence[Sequence[Cell]]


class UnreadableError(InputError):
    """One table cannot be read, though the database may well be sound."""


class Database(ABC):
    """`label` names it without any secret. `stated_rows` is the count of all rows that a file claims."""

    label: str
    schema: Schema
    has_rows = True
    stated_rows: int | None = None

    @abstractmethod
    def batches(self, table: Table, columns: Sequence[Column]) -> Iterator[tuple[int, Batch]]:
        """Some thousands of rows at a time: how many, and the cells of each of `columns`."""

    def value(self, column: Column, cell: Cell) -> object:
        """What a cell stands for. Making dates and numbers of all cells would take longer than an audit."""
        return cell

    def rows(self, table: Table, columns: Sequence[Column]) -> Iterator[tuple[object, ...]]:
        """The values of `columns`, row by row."""
        for _, batch in self.batches(table, columns):
            for cells in zip(*batch, strict=True):
                yield tuple(map(self.value, columns, cells))
