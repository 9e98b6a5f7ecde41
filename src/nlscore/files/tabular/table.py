"""What CSV and xlsx share: a header, rows of data, a footer, and the columns that were asked for."""

import json
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence

from nlscore.files.document import Batch, Settings, warn, with_nulls
from nlscore.files.tabular.columns import choose, names_among
from nlscore.files.tabular.header import HeaderSearch, Row

# Few enough that rows are freed before the garbage collector takes them for long-lived.
BATCH_ROWS = 256

_TOTAL = re.compile(
    r"\W*((grand |sub)?total(s|e|es|t)?|sum(me|a|ma)?|gesamt(summe)?|totaal|razem|celkem"
    r"|итого|всего|合計|合计)\W*",
    re.IGNORECASE,
)
# What sqlcmd and psql print after a result.
_ROW_COUNT = re.compile(r"\([0-9]+ (rows?|row\(s\))( affected)?\)")


class Table:
    """Built from a `sample` of the first rows. `unit` is `line` or `row`, for messages."""

    def __init__(self, place: str, unit: str, sample: Sequence[Row], settings: Settings) -> None:
        self._place, self._unit, self._footer_rows = place, unit, settings.footer_rows
        self._null = settings.null
        rows = [row for row in sample if any(row.cells)]
        search = HeaderSearch(place, unit, rows)
        header = search.find(settings.header_row, names_among(settings.columns))
        self.header_line = search.last_line(header) if header else 0
        self.headings = header.cells if header else []
        self.titles = [row.cells for row in rows if header and row.line < header.line]
        self.footer: deque[Row] = deque()
        self.indices = self._choose([row for row in rows if row.line >= self.header_line], settings)
        self.columns = tuple(self._heading(index) or str(index + 1) for index in self.indices)
        for doubt in search.doubts:
            warn(doubt)

    def without_footer(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows of data. Those that are left over are then in `footer`."""
        held, last = self._footer_rows or 0, None
        headings = self.headings if len(self.headings) > 1 else None
        for last in rows:
            if last.cells == headings:
                warn(f"{self._place}: {self._unit} {last.line} repeats the header, and is taken as data")
                headings = None
            self.footer.append(last)
            if len(self.footer) > held:
                yield self.footer.popleft()
        if last and self._footer_rows is None and _is_total(last):
            warn(
                f"{self._place}: {self._unit} {last.line} looks like a total, and is taken as data; "
                "pass --footer-rows 1 to set it apart, or --footer-rows 0 to confirm"
            )

    def batch(self, rows: Sequence[Row], as_json: bool) -> Batch:
        """The chosen cells of these rows. A row that stops short has empty ones."""
        columns = [[row.cells[i] if i < len(row.cells) else "" for row in rows] for i in self.indices]
        columns = [with_nulls(column, self._null) for column in columns]
        records = self._as_json(rows) if as_json else [row.record for row in rows]
        return Batch(columns, [row.line for row in rows], records)

    def _as_json(self, rows: Sequence[Row]) -> list[str]:
        """Objects, in which a heading that is missing or repeated gets its column's number."""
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

    def _choose(self, rows: Sequence[Row], settings: Settings) -> list[int]:
        used = {index for row in rows for index, cell in enumerate(row.cells) if cell}
        if not used:
            return [0] * max(1, len(settings.columns))
        if not settings.columns and len(used) == 1:
            return list(used)
        width = max(used) + 1
        return choose(self._place, settings.columns, self.headings[:width], width)


def _is_total(row: Row) -> bool:
    filled = list(filter(None, row.cells))
    label = _TOTAL if len(filled) > 1 else _ROW_COUNT
    return bool(filled and label.fullmatch(filled[0][:40]))
