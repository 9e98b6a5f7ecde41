"""A report in columns as a document, and how one is told from CSV."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from attrs import evolve

from nlscore.errors import InputError
from nlscore.files.aligned.layout import RULE, Layout
from nlscore.files.delimited.dialect import DELIMITERS
from nlscore.files.document import Batch, Document, Row, Settings
from nlscore.files.tabular.columns import Column, as_number, holds_names, names_among
from nlscore.files.tabular.footer import is_note, is_row_count, may_be_note
from nlscore.files.tabular.header import LEAST_DASHES, SAMPLE_ROWS
from nlscore.files.text.lines import TextFile
from nlscore.files.text.tables import TextTable

_LAYOUT_LINES = 2000
_NO_NAME = "(No column name)"
_ELLIPSES = ("...", "…")


class Heading(NamedTuple):
    """The header of a report: its line from 1, its cells, and the dashes below it."""

    line: int
    cells: list[str]
    rule: str
    layout: Layout
    is_padded: bool
    """Whether spaces fill the header up to the end of the dashes, as they do every line of sqlcmd."""


class _Misfit(str):
    """A whole line that does not fit the columns. That is no fault in a footer."""

    __slots__ = ()


def find_heading(file: TextFile, settings: Settings, is_sure: bool) -> Heading | None:
    """The first header that dashes underline. Unless `is_sure`, only if the rest is like a report too."""
    if settings.header_row == 0:
        return None
    first = (settings.header_row or 1) - 1
    last = first + (1 if settings.header_row else SAMPLE_ROWS)
    lines = _first_lines(file, last + 1)
    for index, (header, rule) in enumerate(pairwise(lines[first:]), first):
        if rule.count("-") < (1 if is_sure else LEAST_DASHES) or not RULE.fullmatch(rule):
            continue
        below = _first_lines(file, index + _LAYOUT_LINES)[index + 2 :]
        layout = Layout(header, rule, _rows_among(below))
        if cells := layout.cells(header):
            cells = [cell.strip(" ") or _NO_NAME for cell in cells]
            heading = Heading(
                index + 1, cells, rule, layout, header.endswith(" ") and len(header) == len(rule)
            )
            above = [] if settings.header_row else lines[:index]
            if is_sure or _is_like_a_report(heading, above, below, settings.columns):
                return heading
    return None


def _first_lines(file: TextFile, count: int) -> list[str]:
    return [line.rstrip("\r\n") for line in file.first_lines(count)]


def _rows_among(lines: Sequence[str]) -> list[str]:
    return [line for line in lines if line.strip() and not may_be_note(line)]


def _is_message(line: str) -> bool:
    """Those of the server end in a full stop."""
    return line.endswith(".") or is_note(line)


def _is_like_a_report(
    heading: Heading, above: Sequence[str], below: Sequence[str], columns: Sequence[Column]
) -> bool:
    """Dashes may also underline the title or the header of a CSV file, or stand for missing values."""
    layout, rows, names = heading.layout, _rows_among(below), names_among(columns)
    if layout.separator != " ":
        has_room = heading.rule.count("-") > sum(map(len, heading.cells))
        return has_room and all(map(layout.cells, rows))
    if names and holds_names(heading.cells, names):
        return True
    # Several lines of text on end may be rows, and would be lost as titles. A row count would reveal that.
    is_text = [bool(line.strip()) and not _is_message(line) for line in above]
    may_lose_rows = any(map(all, pairwise(is_text))) and not any(map(is_row_count, below))
    opens_table = not any(is_text[-1:]) and not may_lose_rows
    if len(layout.columns) > 1:
        return opens_table
    if names:
        return False
    if not opens_table or any(as_number(column) != 1 for column in columns):
        return False
    has_delimiter = bool(rows) and any(all(mark in row for row in rows) for mark in DELIMITERS)
    return not has_delimiter or any(map(is_note, below))


class Report(TextTable):
    kind = "a report in columns"

    def __init__(self, file: TextFile, settings: Settings, heading: Heading) -> None:
        super().__init__(file, settings)
        self._heading, self._layout = heading, heading.layout
        rows = self._parse()
        sample = list(islice(rows, heading.line + SAMPLE_ROWS))
        settings = evolve(settings, header_row=heading.line)
        self._rows = chain(self._find_header(sample, settings, may_end=False), rows)
        # Only Format-Table wraps, and it underlines no more than each heading.
        self._may_wrap = list(map(len, heading.rule.split())) == list(map(len, heading.cells))
        self._last = Row(0, [], "")
        if self._layout.unsure.intersection(self._table.indices):
            self.warn_once(
                None,
                "the edge of the chosen column is not certain, and is put in the widest gap; CSV is safer",
            )

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        one_column = len(self._layout.columns) == 1
        return self._batches(_with_empty_values(self._rows) if one_column else self._rows, as_json)

    def adopt(self, other: Document) -> None:
        assert isinstance(other, Report)
        super().adopt(other)
        if other._heading.rule.rstrip() != self._heading.rule.rstrip():
            raise self.mismatch(other, "their columns differ in width")

    def _parse(self) -> Iterator[Row]:
        for block in self.file.blocks():
            for line, (text, stored) in enumerate(zip(*block.lines(), strict=True), block.first):
                yield Row(line, self._cells(line, text), stored)

    def _cells(self, line: int, text: str) -> list[str]:
        heading = self._heading
        if line == heading.line:
            return heading.cells
        if line == heading.line + 1:
            return ["-" * max(LEAST_DASHES, len(cell)) for cell in heading.cells]
        if not text.strip(" "):
            return []
        if line < heading.line or is_note(text):
            return [text]
        if text == heading.rule:
            return [_Misfit(text)]
        return self._layout.cells(text) or [_Misfit(text)]

    def _is_empty(self, row: Row) -> bool:
        return not row.cells or (len(row.cells) > 1 and not any(row.cells))

    def _check(self, row: Row) -> None:
        if isinstance(first := row.cells[0], _Misfit):
            if first == self._heading.rule:
                cause = "a second table starts here; save each result to its own file"
            else:
                cause = f"the row does not fit the columns of line {self._heading.line + 1}; save it as CSV"
            raise InputError(
                f"{self.name}, line {row.line}: {cause}, or set notes at the end apart with --footer-rows"
            )
        if self._may_wrap and self._continues(self._last, row):
            self.warn_once(
                row.line,
                "this may continue the row above, as in Format-Table -Wrap, but is taken as a row of its "
                "own; Export-Csv wraps nothing",
            )
        self._last = row
        for index in self._table.indices:
            if index < len(row.cells) and self._is_cut_short(row.cells[index], index):
                self.warn_once(
                    row.line, "a value ends in dots, and may have been cut short; Export-Csv cuts none"
                )

    def _continues(self, above: Row, row: Row) -> bool:
        """A continuation has nothing but the rest of the cells that ran out of room."""
        if above.line != row.line - 1 or len(above.cells) != len(row.cells) or all(row.cells):
            return False
        cells = zip(above.cells, row.cells, self._layout.columns, strict=True)
        return all(
            before and (not row.cells[0] or _runs_on(before, cell, start, end))
            for before, cell, (start, end, _) in cells
            if cell
        )

    def _is_cut_short(self, cell: str, index: int) -> bool:
        start, end, _ = self._layout.columns[index]
        return cell.endswith(_ELLIPSES) and len(cell) >= (end or len(self._heading.rule)) - start


def _runs_on(before: str, cell: str, start: int, end: int | None) -> bool:
    """Whether a text was broken at the column's edge, or before a word that would not fit."""
    needed = len(before) + (1 + len(cell.partition(" ")[0]) if " " in before else 1)
    return end is None or needed > end - start


def _with_empty_values(rows: Iterator[Row]) -> Iterator[Row]:
    """With one column, an empty line is an empty value, but for those that set the footer off."""
    blank: list[Row] = []
    has_ended = False
    for row in rows:
        if not row.cells:
            blank.append(row)
            continue
        text = row.cells[0]
        if has_ended or (is_note(text) and not is_row_count(text)):
            values = 0
        else:
            values = max(0, len(blank) - may_be_note(text))
        has_ended = has_ended or is_row_count(text)
        yield from (empty._replace(cells=[""]) for empty in blank[:values])
        yield from (*blank[values:], row)
        blank = []
    yield from blank
