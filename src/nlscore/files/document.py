"""What the reader of each format is told, and what it gives."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, BinaryIO, NamedTuple, TypeAlias

from attrs import frozen

from nlscore import limits
from nlscore.errors import InputError, LimitError

FORMATS = ("lines", "csv", "tsv", "report", "xlsx", "jsonl", "parquet")

Cell: TypeAlias = str | Any
"""Text, or None for a null. `Any` spares a check for None to programs that never ask for nulls."""


class Number(str):
    """The text of a cell that its file stores as a number, spelled so that `float` reads it."""

    __slots__ = ()


class Quoted(str):
    """A cell that is spelled like a null, but whose quotes say that it is text."""

    __slots__ = ()


class Bold(str):
    """Text that a sheet shows in bold, as it does most headings."""

    __slots__ = ()


class InputWarning(UserWarning):
    """A file was read in the likeliest of several ways, or a part of it was left as it is."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


@frozen(kw_only=True)
class Settings:
    """What the user said about a file. `read_values` describes each field."""

    columns: tuple[str | int, ...] = ()
    encoding: str | None = None
    input_format: str | None = None
    delimiter: str | None = None
    row_end: str | None = None
    bcp: bool = False
    quotes: bool = True
    header_row: int | None = None
    footer_rows: int | None = None
    sheet: str | int | None = None
    null: str | None = None


class Row(NamedTuple):
    """A row of a table, and the line on which it starts."""

    line: int
    cells: list[str]
    record: str

    @property
    def last_line(self) -> int:
        return self.line + self.record.count("\n")


class Batch(NamedTuple):
    """Consecutive rows: a list for each chosen column, and for each row its line and its record.

    A record is what `Document.write` needs to give the whole row back.
    """

    columns: list[list[Cell]]
    lines: Sequence[int]
    records: list[str]


def with_nulls(cells: list[Cell], null: str | None) -> list[Cell]:
    """The cells, with None for each that is spelled `null`."""
    if null is None or null not in cells:
        return cells
    return [None if cell == null and not isinstance(cell, Quoted) else cell for cell in cells]


def check_lengths(place: str, lines: Iterable[int], cells: Iterable[Cell]) -> None:
    for line, cell in zip(lines, cells, strict=True):
        if cell and len(cell) > limits.VALUE_LENGTH:
            raise LimitError(
                f"{place}, row {line}: a cell is past the limit of {limits.VALUE_LENGTH:,} characters"
            )


class Document(ABC):
    """An open file, read once from start to end."""

    name: str
    kind: str
    """The format, in words for a message."""
    columns: tuple[str, ...] = ()
    """The names of the chosen columns."""
    unit = "line"
    is_empty = False
    has_numbers = True
    """Whether a cell may be a `Number`."""

    @abstractmethod
    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        """The rows below the header. With `as_json`, each record is its row as a JSON value."""

    def values(self) -> Iterator[Batch]:
        """The same rows, for a caller that needs no records."""
        return self.batches()

    def adopt(self, other: "Document") -> None:
        """Prepare to write the records of `other`, a document of the same kind, or refuse."""
        raise self.mismatch(other, "such files are sorted one at a time, except with --format json")

    @abstractmethod
    def write(self, records: Iterable[list[str]], stream: BinaryIO) -> None:
        """Write the file again, with these records for its rows."""

    def mismatch(self, other: "Document", reason: str) -> InputError:
        return InputError(f"{self.name} and {other.name} cannot go into one file: {reason}")
