"""The columns of a list on a sheet. As in Excel, it reaches up to an empty column on either side."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain

from nlscore.files.document import Row
from nlscore.files.tabular.table import Table
from nlscore.files.xlsx.areas import LAST_ROW, Area


class Extent:
    """Grows from the chosen columns as rows are read. `merged` is asked only if cells stand apart."""

    def __init__(self, table: Table, merged: Callable[[], list[Area]]) -> None:
        self._table, self._merged = table, cache(merged)
        self._first_rows: dict[int, int] = {}
        """For each column, the first row that fills it."""
        self.skips_rows = False

    def rows_within(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Those with a cell in the list. The others are as good as empty."""
        table, first_rows, left, right = self._table, self._first_rows, 0, 0
        for row in chain([Row(table.header_line, table.headings, "")], rows):
            cells = row.cells
            new = [c for c, cell in enumerate(cells, 1) if cell and c not in first_rows]
            if new or not right:
                first_rows |= dict.fromkeys(new, row.line)
                _, left, _, right = self.down_to(LAST_ROW)[0]
                table.ending.columns = range(left - 1, right)
            if row.record and any(cells[left - 1 : right]):
                yield row
            elif row.record:
                self.skips_rows = True

    def down_to(self, bottom: int) -> tuple[Area, Area | None]:
        """The list with its header, if it ends at this row, and the first cell that stands apart from it."""
        filled = {column: row for column, row in self._first_rows.items() if row <= bottom}
        chosen, top = self._table.indices, max(1, self._table.header_line)
        area = _widened(Area(top, min(chosen) + 1, bottom, max(chosen) + 1), set(filled))
        if any(column not in area.columns for column in filled):
            # A merged cell has its value in its first column, and leaves none of the others empty.
            merged = (cells for cells in self._merged() if cells.top in area.rows and cells.left in filled)
            area = _widened(area, set(filled).union(*{cells.columns for cells in merged}))
        apart = (Area.cell(row, column) for column, row in filled.items() if column not in area.columns)
        return area, min(apart, default=None)


def _widened(area: Area, filled: set[int]) -> Area:
    left, right = area.left, area.right
    while left - 1 in filled:
        left -= 1
    while right + 1 in filled:
        right += 1
    return area._replace(left=left, right=right)
