"""What tables in text files share, whether a delimiter or a width parts their cells."""

from abc import abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter

from nlscore.files.document import Batch, Document, Row, Settings, warn
from nlscore.files.tabular.columns import folded, listed
from nlscore.files.tabular.table import BATCH_ROWS, Table
from nlscore.files.text.lines import TextDocument

# Long rows make a batch of fewer.
_BATCH_CHARACTERS = 1 << 16


class TextTable(TextDocument):
    _table: Table

    def adopt(self, other: Document) -> None:
        assert isinstance(other, TextTable)
        ours, theirs = self._table.headings, other._table.headings
        if list(map(folded, ours)) != list(map(folded, theirs)):
            raise self.mismatch(other, f"their headers differ ({listed(ours)} and {listed(theirs)})")
        if other._table.titles not in ([], self._table.titles):
            warn(f"{other.name}: the rows above its header are left out")
        super().adopt(other)

    @abstractmethod
    def _is_empty(self, row: Row) -> bool:
        """Whether a row below the header holds no value."""

    @abstractmethod
    def _check(self, row: Row) -> None:
        """Refuse or point out a row of data that may have been misread."""

    def _find_header(self, sample: Sequence[Row], settings: Settings, may_end: bool) -> list[Row]:
        """Set the titles and the header apart, and give the rest of the sample."""
        self._table = Table(self.name, self.unit, sample, settings, may_end)
        self.columns = self._table.columns
        self.preamble += [row.record for row in sample if row.line <= self._table.header_line]
        return [row for row in sample if row.line > self._table.header_line]

    def _batches(self, parts: Iterable[Row | Batch], as_json: bool) -> Iterator[Batch]:
        """Gather the rows of data. A batch among `parts` holds nothing else, and is passed on."""
        rows: list[Row] = []
        room = _BATCH_CHARACTERS
        empty: deque[Row] = deque()
        for part in self._table.data(self._filled(parts, empty)):
            if isinstance(part, Row):
                self._check(part)
                rows.append(part)
                room -= len(part.record)
                if len(rows) < BATCH_ROWS and room > 0:
                    continue
            if rows:
                yield self._table.batch(rows, as_json)
                rows, room = [], _BATCH_CHARACTERS
            if isinstance(part, Batch):
                yield part
        yield self._table.batch(rows, as_json)
        self._settle(empty)
        self.footer = [row.record for row in sorted((*self._table.footer, *empty), key=attrgetter("line"))]

    def _filled(self, parts: Iterable[Row | Batch], empty: deque[Row]) -> Iterator[Row | Batch]:
        for part in parts:
            if isinstance(part, Row) and self._is_empty(part):
                empty.append(part)
                self._settle(empty)
            else:
                yield part

    def _settle(self, empty: deque[Row]) -> None:
        """Empty rows above the footer will follow the data. Those within it keep their places."""
        held = next(self._table.footer, None)
        while empty and not (held and held.line < empty[0].line):
            self.empty_rows[empty.popleft().record] += 1
