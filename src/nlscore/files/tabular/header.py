"""Finding a table's header among its first rows."""

from collections.abc import Sequence

from nlscore.errors import InputError
from nlscore.files.document import Row as Row
from nlscore.files.tabular.columns import holds_names
from nlscore.files.tabular.evidence import Evidence, Verdict, is_typed

SAMPLE_ROWS = 200
LEAST_DASHES = 3
"""Fewer dashes than this may stand for a missing value."""

# Fewer numbers than this say little about a column.
_LEAST_NUMBERS = 2


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _heads_numbered(above: Row, row: Row) -> bool:
    """pandas and R number the rows in a first column that has no heading."""
    only_first_is_empty = not above.cells[0] and _filled(above) == len(row.cells) - 1
    return only_first_is_empty and above.line == row.line - 1 and row.cells[0].isdecimal()


class HeaderSearch:
    """`rows` are those that are not empty. `unit` is `line` or `row`, for messages."""

    def __init__(self, place: str, unit: str, rows: Sequence[Row], null: str | None) -> None:
        self._place, self._unit, self._rows, self._null = place, unit, rows, null
        self.doubts: list[str] = []

    def find(self, line: int | None, names: Sequence[str]) -> Row | None:
        """The header on the stated line, or the one with these names, or the likeliest."""
        if line == 0 or not self._rows:
            return None
        if line is not None:
            return self._at(line)
        # Where no row has the names, the likeliest header tells the user which there are.
        header = (self._with_names(names) or self._first_full_row()) if names else self._by_shape()
        if self.last_line(header) == header.line:
            self._check_below(header)
        return header

    def last_line(self, header: Row) -> int:
        """The header's line, or that of the dashes with which sqlcmd underlines each heading."""
        below = next((row.cells for row in self._rows if row.line == header.line + 1), [])
        underlined = len(below) == len(header.cells) and all(
            not dashes.strip("-") and len(dashes) >= len(heading)
            for dashes, heading in zip(below, header.cells, strict=True)
        )
        return header.line + (underlined and sum(map(len, below)) >= LEAST_DASHES)

    def _at(self, line: int) -> Row:
        for row in self._rows:
            if row.line == line:
                return row
        raise InputError(f"{self._place}: no header starts on {self._unit} {line}; check --header-row")

    def _with_names(self, names: Sequence[str]) -> Row | None:
        matches = (row for row in self._rows if holds_names(row.cells, names))
        header = next(matches, None)
        # A title may be the very word that heads a column.
        if header and _filled(header) == 1 and header.line < self._first_full_row().line:
            header = next((row for row in matches if row is self._first_full_row()), header)
        if header:
            self._check_above(header, most_cells=max(1, _filled(header) - 1))
        return header

    def _first_full_row(self) -> Row:
        """The first row that is as full as most are."""
        counts = sorted(map(_filled, self._rows))
        usual = max(counts[len(counts) // 2], min(2, counts[-1]))
        index, full = next((i, row) for i, row in enumerate(self._rows) if _filled(row) >= usual)
        above = self._rows[max(0, index - 1)]
        # Dashes are fuller than the header that they underline, if a column has no name.
        return above if _heads_numbered(above, full) or self.last_line(above) == full.line else full

    def _by_shape(self) -> Row:
        header = self._first_full_row()
        self._check_above(header, most_cells=1)
        where = f"{self._place}: {self._unit} {header.line}"
        if self.last_line(header) > header.line:
            return header
        verdict = self._evidence(header).verdict()
        if verdict is Verdict.DATA:
            raise InputError(
                f"{where} looks like data, not like a header; "
                f"settle it with --no-header or --header-row {header.line}"
            )
        # Several full rows above it may be a list of their own.
        if verdict is Verdict.UNSURE or sum(_filled(r) > 1 for r in self._rows if r.line < header.line) > 2:
            self.doubts.append(
                f"{where} is taken as the header; "
                f"pass --no-header if it is data, or --header-row {header.line} to confirm"
            )
        return header

    def _evidence(self, top: Row) -> Evidence:
        return Evidence(top.cells, [row.cells for row in self._rows if row.line > top.line], self._null)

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

    def _check_below(self, header: Row) -> None:
        """Text above numbers, in the row after the header, may be units or more of the header."""
        second = next((row for row in self._rows if row.line > header.line), None)
        cells = self._evidence(second).above_numbers(_LEAST_NUMBERS) if second else []
        if second and cells and not any(map(is_typed, cells)):
            self.doubts.append(
                f"{self._place}: {self._unit} {second.line} has text above numbers, and is taken as data; "
                f"pass --header-row {header.line} to confirm, "
                f"or --header-row {second.line} and columns by number if it belongs to the header"
            )
