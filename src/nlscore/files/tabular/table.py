"""What CSV and xlsx share: a header, rows of data, a footer, and the columns that were asked for."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from nlscore.files.document import Batch, Row, Settings, warn, with_nulls
from nlscore.files.tabular.columns import choose, names_among
from nlscore.files.tabular.ending import Ending
from nlscore.files.tabular.footer import Footer, is_note, only_cell
from nlscore.files.tabular.header import HeaderSearch

# Few enough that rows are freed before the garbage collector takes them for long-lived.
BATCH_ROWS = 256


class Table:
    """Built from a `sample` of the first rows. `unit` is `line` or `row`, for messages.

    `may_end` says that an empty row may end the list, and that the file does not mark its end.
    """

    def __init__(
        self, place: str, unit: str, sample: Sequence[Row], settings: Settings, may_end: bool
    ) -> None:
        self._place, self._unit, self._null = place, unit, settings.null
        self._stated_footer = settings.footer_rows or 0
        self._may_end = may_end and settings.footer_rows != 0
        rows = [row for row in sample if any(row.cells) and not is_note(only_cell(row))]
        search = HeaderSearch(place, unit, rows, settings.null)
        header = search.find(settings.header_row, names_among(settings.columns))
        self.header_line = search.last_line(header) if header else 0
        self.headings = header.cells if header else []
        self.titles = [row.cells for row in rows if header and row.line < header.line]
        rows = [row for row in rows if row.line >= self.header_line]
        self.indices = self._choose(rows if header else sample, settings)
        self.columns = tuple(self._heading(index) or str(index + 1) for index in self.indices)
        self.is_underlined = header is not None and self.header_line > header.line
        notes_stand_out = self.is_underlined or any(len(row.cells) > 1 for row in rows)
        self.ending = Ending(self.headings, rows[1:], settings.null)
        self._footer = Footer(place, unit, settings.footer_rows, notes_stand_out, self.ending.rest)
        self.look_behind = self._footer.look_behind
        for doubt in search.doubts:
            warn(doubt)

    @property
    def footer(self) -> Iterator[Row]:
        """The rows that are held back. Once `data` has ended, they are all that follows the data."""
        return chain(self._footer.rows, self.ending.rest)

    def data(self, parts: Iterable[Row | Batch]) -> Iterator[Row | Batch]:
        """The rows of data. Some may come in batches, if `look_behind` single rows follow each."""
        headings = self.headings if len(self.headings) > 1 else None
        for part in self._footer.data(self.ending.rows_of_list(parts) if self._may_end else parts):
            if isinstance(part, Row) and part.cells == headings:
                warn(f"{self._place}: {self._unit} {part.line} repeats the header, and is taken as data")
                headings = None
            yield part
        if len(rest := self.ending.rest) > self._stated_footer:
            warn(
                f"{self._place}: the list ends at {self._unit} {self.ending.last_line}, and what follows "
                f"from {self._unit} {rest[0].line} on is not taken as data; pass --footer-rows {len(rest)} "
                "to confirm, or --footer-rows 0 if it belongs to the list"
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
            return [json.dumps(with_nulls(row.cells, self._null)) for row in rows]
        keys: dict[str, int] = {}
        for index in range(max([len(self.headings), *(len(row.cells) for row in rows)])):
            key = self._heading(index)
            while not key or key in keys:
                key += f"#{index + 1}"
            keys[key] = index
        padded = (with_nulls(row.cells, self._null) + [""] * (len(keys) - len(row.cells)) for row in rows)
        return [
            json.dumps({key: cells[i] for key, i in keys.items() if cells[i] or self._heading(i)})
            for cells in padded
        ]

    def _heading(self, index: int) -> str:
        return self.headings[index] if index < len(self.headings) else ""

    def _choose(self, rows: Sequence[Row], settings: Settings) -> list[int]:
        used = {index for row in rows for index, cell in enumerate(row.cells) if cell}
        if settings.columns and not self.headings:
            # A column may be empty in all the first rows.
            used = set(range(max((len(row.cells) for row in rows), default=0)))
        if not used:
            return [0] * max(1, len(settings.columns))
        if not settings.columns and len(used) == 1:
            return list(used)
        width = max(used) + 1
        return choose(self._place, settings.columns, self.headings[:width], width)
