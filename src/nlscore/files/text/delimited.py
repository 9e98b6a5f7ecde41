"""CSV and TSV, with whatever delimiter."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from io import StringIO
from itertools import chain, islice

from nlscore import limits
from nlscore.errors import InputError, LimitError
from nlscore.files.document import Batch, Document, Settings, warn
from nlscore.files.source import Source
from nlscore.files.tabular.columns import folded, holds_names, listed, names_among
from nlscore.files.tabular.header import SAMPLE_ROWS, Row
from nlscore.files.tabular.table import BATCH_ROWS, Table
from nlscore.files.text.lines import Block, TextDocument

_DELIMITERS = {",": "','", ";": "';'", "\t": "tab", "|": "'|'"}
_DELIMITER_WORDS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " "}
_SEP_LINE = re.compile(r'("?)sep=([^\r\n"])\1\2*(?=[\r\n]|\Z)', re.IGNORECASE)


def _lines_with_ends(text: str) -> list[str]:
    return StringIO(text, newline="").readlines()


def _cells(lines: Iterable[str], delimiter: str, quotes: bool) -> Iterator[list[str]]:
    quoting = csv.QUOTE_MINIMAL if quotes else csv.QUOTE_NONE
    return csv.reader(lines, delimiter=delimiter, quoting=quoting, strict=True)  # type: ignore[arg-type]


class Delimited(TextDocument):
    kind = "CSV or TSV"

    def __init__(self, source: Source, settings: Settings, delimiter: str | None) -> None:
        super().__init__(source, settings)
        # The csv module has one limit for the whole process, so it is only ever raised.
        csv.field_size_limit(max(csv.field_size_limit(), limits.VALUE_LENGTH))
        self._quotes = settings.quotes
        self._blocks_begun = 0
        self._met_short_row = self._met_swallowed_row = False
        blocks = self.file.blocks()
        sample_size = SAMPLE_ROWS + (settings.header_row or 0)
        first_blocks = _take_lines(blocks, sample_size)
        first_lines = _lines_with_ends("".join(block.text for block in first_blocks))[:sample_size]
        stated = _SEP_LINE.match(first_lines[0]) if first_lines else None
        delimiter = settings.delimiter or (stated[2] if stated else delimiter)
        self._delimiter = _checked(delimiter or _find_delimiter(self.name, first_lines, settings))
        rows = self._parse(chain(first_blocks, blocks))
        if stated:
            self.preamble.append(next(rows).record)
        sample = list(islice(rows, sample_size))
        self._table = Table(self.name, "line", sample, settings)
        self.columns = self._table.columns
        self.preamble += [row.record for row in sample if row.line <= self._table.header_line]
        self._rows = chain((row for row in sample if row.line > self._table.header_line), rows)
        self._check_padding()

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        rows: list[Row] = []
        block, width = self._blocks_begun, len(self._table.headings)
        for row in self._table.without_footer(self._filled_rows()):
            if len(row.cells) != width:
                self._check_width(row, width)
            if self._delimiter == "\t" and '"' in row.record:
                self._check_quotes(row)
            rows.append(row)
            if len(rows) == BATCH_ROWS or block != self._blocks_begun:
                yield self._table.batch(rows, as_json)
                rows, block = [], self._blocks_begun
        yield self._table.batch(rows, as_json)
        self.footer = [row.record for row in self._table.footer]

    def adopt(self, other: Document) -> None:
        assert isinstance(other, Delimited)
        ours, theirs = self._table.headings, other._table.headings
        if list(map(folded, ours)) != list(map(folded, theirs)):
            raise self.mismatch(other, f"their headers differ ({listed(ours)} and {listed(theirs)})")
        if other._delimiter != self._delimiter:
            raise self.mismatch(other, f"their delimiters are {self._delimiter!r} and {other._delimiter!r}")
        if other._table.titles not in ([], self._table.titles):
            warn(f"{other.name}: the rows above its header are left out")
        super().adopt(other)

    def _filled_rows(self) -> Iterator[Row]:
        several_columns = len(self._table.headings) > 1
        for row in self._rows:
            # Spaces are a value in a cell, but a line of them without a delimiter has no cells.
            only_spaces = several_columns and len(row.cells) == 1 and row.cells[0].isspace()
            # With one column, writers put "" for an empty value, to tell it from an empty line.
            empty_value = not several_columns and row.cells == [""]
            if empty_value or (any(row.cells) and not only_spaces):
                yield row
            else:
                self.empty_rows[row.record] += 1

    def _check_padding(self) -> None:
        later = self._table.headings[1:]
        if later and any(self._table.indices) and all(heading.startswith(" ") for heading in later):
            warn(f"{self.name}: a space follows each delimiter, and counts as a part of the next value")

    def _check_width(self, row: Row, width: int) -> None:
        if width and any(row.cells[width:]):
            raise InputError(
                f"{self.name}, line {row.line}: {len(row.cells)} cells, but the header has {width}; "
                f"quote values that hold {self._delimiter!r}, or check --delimiter and --header-row"
            )
        if len(row.cells) <= max(self._table.indices) and not self._met_short_row:
            self._met_short_row = True
            warn(
                f"{self.name}, line {row.line}: the row ends before the chosen column, "
                "which counts as empty; --footer-rows sets notes at the end apart"
            )

    def _check_quotes(self, row: Row) -> None:
        """Many programs write TSV without quoting, and there two stray quotes enclose the rows between."""
        spanning = (cell for cell in row.cells if "\t" in cell and ("\n" in cell or "\r" in cell))
        if not self._met_swallowed_row and any(spanning):
            self._met_swallowed_row = True
            warn(
                f"{self.name}, line {row.line}: a quoted cell holds tabs and line ends, and is taken as one "
                "value; if quotes are ordinary characters here, pass --no-quotes"
            )

    def _parse(self, blocks: Iterable[Block]) -> Iterator[Row]:
        stored: list[str] = []
        line = 1

        def feed() -> Iterator[str]:
            for block in blocks:
                self._blocks_begun += 1
                texts = _lines_with_ends(block.text)
                originals = texts if block.stored is block.text else _lines_with_ends(block.stored)
                for text, original in zip(texts, originals, strict=True):
                    stored.append(original)
                    yield text

        try:
            for cells in _cells(feed(), self._delimiter, self._quotes):
                yield Row(line, cells, "".join(stored).removesuffix("\n").removesuffix("\r"))
                line += len(stored)
                stored.clear()
        except csv.Error as error:
            raise _malformed(f"{self.name}, line {line}", str(error)) from None


def _malformed(place: str, complaint: str) -> InputError | LimitError:
    if "field limit" in complaint:
        return LimitError(f"{place}: a cell is past the limit of {limits.VALUE_LENGTH:,} characters")
    if "end of data" in complaint:
        complaint = "a quote is never closed"
    elif "expected after" in complaint:
        complaint = "text follows a closing quote"
    else:
        return InputError(f"{place}: {complaint}")
    return InputError(f"{place}: {complaint}; if quotes are ordinary characters here, pass --no-quotes")


def _take_lines(blocks: Iterator[Block], count: int) -> list[Block]:
    taken = []
    for block in blocks:
        taken.append(block)
        if block.first > count:
            break
    return taken


def _checked(delimiter: str) -> str:
    character = _DELIMITER_WORDS.get(delimiter.lower(), delimiter)
    if len(character) != 1 or character in '"\r\n\0':
        raise InputError(
            f"a delimiter is one character, or `tab`, and no quote or line end: not {delimiter!r}"
        )
    return character


def _find_delimiter(name: str, lines: list[str], settings: Settings) -> str:
    """The delimiter that shows the named columns, or else the one that cuts most rows alike."""
    lines = lines[max(0, (settings.header_row or 0) - 1) :]
    tables = {delimiter: _trial(lines, delimiter, settings.quotes) for delimiter in _DELIMITERS}
    names = names_among(settings.columns)
    scores = {delimiter: _score(rows, names) for delimiter, rows in tables.items()}
    top = max(scores.values())
    best = [delimiter for delimiter, score in scores.items() if score == top]
    if not any(top):
        # One column, so the delimiter is one that cuts nothing.
        return min(tables, key=lambda d: (-len(tables[d]), sum(map(len, tables[d]))))
    if len(best) > 1:
        options = " or ".join(f"--delimiter {_DELIMITERS[delimiter]}" for delimiter in best)
        raise InputError(f"{name} splits into columns in more than one way; settle it with {options}")
    return best[0]


def _trial(lines: list[str], delimiter: str, quotes: bool) -> list[list[str]]:
    """The rows up to the first that makes no sense with this delimiter."""
    rows: list[list[str]] = []
    try:
        for cells in filter(None, _cells(lines, delimiter, quotes)):
            rows.append(cells)
    except csv.Error:
        pass
    return rows


def _score(rows: list[list[str]], names: list[str]) -> tuple[bool, int]:
    """Whether there is a header of several cells with these names, and how many rows agree on a width."""
    headers = [cells for cells in rows if names and holds_names(cells, names)]
    if headers and all(len(cells) == 1 for cells in headers):
        return False, 0
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    agreeing = max(widths.values(), default=0)
    return bool(headers), agreeing if headers or widths.total() * 2 >= len(rows) else 0
