"""Cutting a file's text into rows: one at a time by the csv module, and plain runs by the kernel."""

import csv
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nlscore import limits
from nlscore.errors import InputError, LimitError
from nlscore.files.delimited.dialect import read_cells
from nlscore.files.document import Batch, Row
from nlscore.files.text.lines import LINE, Block, TextFile, split_lines

# A shorter run would cost more as a batch of its own than row by row.
LEAST_RUN = 8


class Plain(NamedTuple):
    """Which rows need no second look, and what is wanted of them.

    A plain row is one line of `width` cells, not all empty. Its first cell is not `first_heading`, and
    it has no `null` in quotes. The last `spare` rows of a run are left to be read singly.
    """

    width: int
    indices: tuple[int, ...]
    first_heading: str | None
    null: str | None
    spare: int
    with_records: bool


class RowReader:
    """`rows` and `plain_run` go on from the same place, and may take turns."""

    def __init__(self, file: TextFile, delimiter: str, quotes: bool) -> None:
        # The csv module has one limit for the whole process, so it is only ever raised.
        csv.field_size_limit(max(csv.field_size_limit(), limits.VALUE_LENGTH))
        self._name, self._delimiter, self._quotes = file.name, delimiter, quotes
        self._blocks = file.blocks()
        self._block = Block(1, "", "")
        self._text_at = self._stored_at = 0
        self._line = 1
        self._next_try = self._length = self._pieces = 0
        self._texts: list[str] = []
        self._stored: list[str] = []
        self._lines = self._read_lines()
        self.rows = self._read_rows()

    @property
    def text(self) -> str:
        """The text of the latest of `rows`, which differs from its record in a code page."""
        return "".join(self._texts)

    def skip_line(self) -> str:
        """The record of a line that is no row, and so need not be well formed. Only before `rows`."""
        next(self._lines)
        self._texts.clear()
        return self._stored.pop().rstrip("\r\n")

    def plain_run(self, plain: Plain) -> Batch | None:
        """The plain rows that come next in this block, if they are enough. This needs the kernel."""
        if self._line < self._next_try or not self._has_more():
            return None
        from nlscore.files._kernel import plain_rows

        text, stored = self._block.text, self._block.stored
        end, records, columns = plain_rows(
            text,
            self._text_at,
            self._delimiter,
            self._quotes,
            plain.width,
            plain.indices,
            plain.first_heading,
            plain.null,
            plain.with_records and stored is text,
        )
        self._next_try = self._line + len(columns[0]) + 1
        count = len(columns[0]) - plain.spare
        if count < LEAST_RUN:
            return None
        for cells in (records, *columns):
            del cells[count:]
        for _ in range(plain.spare):
            end = text.rfind("\n", 0, end - 1) + 1
        stored_end = end if len(stored) == len(text) else _after_lines(stored, self._stored_at, count)
        if plain.with_records and stored is not text:
            records = split_lines(stored[self._stored_at : stored_end])
        lines = range(self._line, self._line + count)
        self._text_at, self._stored_at, self._line = end, stored_end, lines.stop
        return Batch(columns, lines, records)

    def _has_more(self) -> bool:
        while self._text_at == len(self._block.text):
            if (block := next(self._blocks, None)) is None:
                return False
            self._block, self._text_at, self._stored_at = block, 0, 0
        return True

    def _read_rows(self) -> Iterator[Row]:
        texts, stored = self._texts, self._stored
        try:
            for cells in read_cells(self._lines, self._delimiter, self._quotes):
                yield Row(self._line - len(stored), cells, "".join(stored).rstrip("\r\n"))
                texts.clear()
                stored.clear()
        except csv.Error as error:
            raise _malformed(f"{self._name}, line {self._line - len(stored)}", str(error)) from None

    def _read_lines(self) -> Iterator[str]:
        while self._has_more():
            block = self._block
            originals = None if block.stored is block.text else LINE.finditer(block.stored, self._stored_at)
            for found in LINE.finditer(block.text, self._text_at):
                original = next(originals) if originals else found
                self._text_at, self._stored_at = found.end(), original.end()
                self._line = line = self._line + 1
                if self._texts:
                    self._check_size(found[0])
                self._texts.append(text := found[0])
                self._stored.append(original[0] if originals else text)
                yield text
                if self._line != line or self._block is not block:
                    break  # A run was taken meanwhile.

    def _check_size(self, more: str) -> None:
        """For a row that goes on over another line. One line has a limit of its own."""
        if len(self._texts) == 1:
            self._length, self._pieces = len(self._texts[0]), 1 + self._texts[0].count(self._delimiter)
        self._length += len(more)
        self._pieces += 1 + more.count(self._delimiter)
        if self._length > limits.ROW_LENGTH or self._pieces > limits.ROW_PIECES:
            raise LimitError(
                f"{self._name}, line {self._line - len(self._texts) - 1}: a row is past the limit of "
                f"{limits.ROW_LENGTH:,} characters, or of {limits.ROW_PIECES:,} lines and delimiters; "
                "if quotes are ordinary characters here, pass --no-quotes"
            )


def quoted_cells(cells: Sequence[str], text: str) -> list[bool]:
    """For each cell of the row that has this text, whether it stands in quotes."""
    quoted, at = [], 0
    for cell in cells:
        quoted.append(text.startswith('"', at))
        at += len(cell) + 1 + quoted[-1] * (2 + cell.count('"'))
    return quoted


def _after_lines(text: str, start: int, count: int) -> int:
    for _ in range(count):
        start = text.index("\n", start) + 1
    return start


def _malformed(place: str, complaint: str) -> InputError | LimitError:
    if "field limit" in complaint:
        return LimitError(f"{place}: a cell is past the limit of {limits.VALUE_LENGTH:,} characters")
    if "end of data" in complaint:
        complaint = "a quote is never closed"
    elif "expected after" in complaint:
        complaint = "text follows a closing quote"
    else:
        return InputError(f"{place}: {complaint}" + "; if bcp wrote it, pass --bcp" * ("NUL" in complaint))
    return InputError(f"{place}: {complaint}; if quotes are ordinary characters here, pass --no-quotes")
