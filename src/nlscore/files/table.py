"""What CSV and xlsx share: finding the header among the first rows, and taking columns from the rest."""

import json
import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from nlscore.errors import InputError
from nlscore.files.columns import choose, holds_names, names_among
from nlscore.files.document import Batch, InputWarning, Settings

SAMPLE_ROWS = 200

_NUMBER_OR_DATE = re.compile(r"\s*[-+(]?[$€£]?\s*\d[\d\s.,:/'T-]*[%)$€£]?\s*")


class Row(NamedTuple):
    line: int
    cells: list[str]
    record: str


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _extent(row: Row) -> int:
    return max((index + 1 for index, cell in enumerate(row.cells) if cell), default=0)


class Table:
    """Where the data starts, and which columns are wanted. `unit` is `line` or `row`, for messages."""

    def __init__(self, place: str, unit: str, sample: Sequence[Row], settings: Settings) -> None:
        self._place, self._unit = place, unit
        self._rows = [row for row in sample if any(row.cells)]
        self._names = names_among(settings.columns)
        self._doubt = ""
        header = self._find_header(settings.header_row)
        self.header_line = header.line if header else 0
        self.headings = header.cells if header else []
        self.titles = [row.cells for row in self._rows if row.line < self.header_line]
        self._indices = self._choose(settings) if self._rows else [0] * max(1, len(settings.columns))
        self.columns = tuple(self._heading(index) or str(index + 1) for index in self._indices)
        if self._doubt:
            warnings.warn(self._doubt, InputWarning, stacklevel=2)

    def batch(self, rows: Sequence[Row], as_json: bool) -> Batch:
        """The chosen cells of these rows. A row that stops short has empty ones."""
        columns = [[row.cells[i] if i < len(row.cells) else "" for row in rows] for i in self._indices]
        records = self._as_json(rows) if as_json else [row.record for row in rows]
        return Batch(columns, [row.line for row in rows], records)

    def _as_json(self, rows: Sequence[Row]) -> list[str]:
        if not self.headings:
            return [json.dumps(row.cells) for row in rows]
        keys: dict[str, int] = {}
        for index in range(max([len(self.headings), *(len(row.cells) for row in rows)])):
            key = self._heading(index)
            while not key or key in keys:
                key += f"#{index + 1}"
            keys[key] = index
        padded = (row.cells + [""] * (len(keys) - len(row.cells)) for row in rows)
        return [
            json.dumps({key: cells[i] for key, i in keys.items() if cells[i] or self._heading(i)})
            for cells in padded
        ]

    def _heading(self, index: int) -> str:
        return self.headings[index] if index < len(self.headings) else ""

    def _choose(self, settings: Settings) -> list[int]:
        rows = [row for row in self._rows if row.line >= self.header_line]
        used = {index for row in rows for index, cell in enumerate(row.cells) if cell}
        if not settings.columns and len(used) == 1:
            return list(used)
        width = max(map(_extent, rows))
        return choose(self._place, settings.columns, self.headings[:width], width)

    def _find_header(self, line: int | None) -> Row | None:
        if line == 0 or not self._rows:
            return None
        if line is None:
            return self._header_with_names() or self._header_by_shape()
        for row in self._rows:
            if row.line == line:
                return row
        raise InputError(f"{self._place}: no header starts on {self._unit} {line}; check --header-row")

    def _header_with_names(self) -> Row | None:
        matches = [row for row in self._rows if self._names and holds_names(row.cells, self._names)]
        if not matches:
            return None
        # A title may be the very word that heads a column.
        header = next((row for row in matches[:2] if _filled(row) > 1), matches[0])
        self._check_above(header, most_cells=max(1, _filled(header) - 1))
        return header

    def _header_by_shape(self) -> Row:
        """The first row that is as full as most are."""
        counts = sorted(map(_filled, self._rows))
        usual = max(counts[len(counts) // 2], min(2, counts[-1]))
        header = next(row for row in self._rows if _filled(row) >= usual)
        if self._names:
            return header  # It lacks the names, and `choose` will list those that it has.
        self._check_above(header, most_cells=1)
        numeric = self._numeric_cells(header)
        if numeric and all(numeric):
            raise InputError(
                f"{self._place}: {self._unit} {header.line} looks like data, not like a header; "
                f"settle it with --no-header or --header-row {header.line}"
            )
        if not numeric:
            self._doubt = (
                f"{self._place}: {self._unit} {header.line} is taken as the header; "
                f"pass --no-header if it is data, or --header-row {header.line} to confirm"
            )
        return header

    def _numeric_cells(self, header: Row) -> list[bool]:
        """For each column of numbers or dates, whether its cell in `header` is one as well."""
        below = [row.cells for row in self._rows if row.line > header.line]
        verdicts = []
        for index, heading in enumerate(header.cells):
            cells = [cells[index] for cells in below if index < len(cells) and cells[index]]
            if heading and cells and all(_NUMBER_OR_DATE.fullmatch(cell[:40]) for cell in cells):
                verdicts.append(bool(_NUMBER_OR_DATE.fullmatch(heading[:40])))
        return verdicts

    def _check_above(self, header: Row, most_cells: int) -> None:
        """Rows above a header are titles if they are short, or if an empty row sets them off."""
        line = header.line
        for row in reversed([row for row in self._rows if row.line < header.line]):
            if row.line + sum(cell.count("\n") for cell in row.cells) < line - 1:
                return
            if _filled(row) > most_cells:
                raise InputError(
                    f"{self._place}: the header could be {self._unit} {row.line} or {header.line}; "
                    "settle it with --header-row, or --no-header"
                )
            line = row.line
