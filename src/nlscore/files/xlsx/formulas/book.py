"""What formulas can refer to: sheets, names, tables and the values of cells."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from nlscore.files.xlsx.areas import LAST_ROW, Area
from nlscore.files.xlsx.cells import CellReader, Uncalculated, sheet_rows, unescaped
from nlscore.files.xlsx.formulas.syntax import Line, Name, NotUnderstoodError, Reference, TableReference
from nlscore.files.xlsx.package import Package
from nlscore.files.xlsx.sheets import ExcelTable, Sheet, list_tables

_THIS_WORKBOOK = "[0]"
_AT_LEAST_ONE = re.compile(r"[1-9][0-9.]*")


class Book:
    """Excel ignores case in names of every kind, so they are all held in lower case."""

    def __init__(self, package: Package, part: str, sheets: Sequence[Sheet], cells: CellReader) -> None:
        self.package, self.part, self.sheets, self._cells = package, part, sheets, cells
        self._parts = {sheet.name.lower(): sheet.part for sheet in sheets}
        # Chart sheets count too, in a name's scope and at the ends of a run of sheets.
        self._tabs = [unescaped(tab.attrib["name"]).lower() for tab in package.find(part, "sheet")]
        self.tables = {table.name.lower(): table for sheet in sheets for table in list_tables(package, sheet)}
        self.names: dict[tuple[str, str], tuple[str, str]] = {}
        """By scope and name: the name as it is spelled, and its formula."""
        for defined in package.find(part, "definedName"):
            tab, name = defined.get("localSheetId"), defined.attrib["name"]
            scope = "" if tab is None else self._tabs[int(tab)]
            self.names[scope, name.lower()] = name, defined.text or ""
        self.has_macros = bool(package.related(part, "vbaProject"))
        self._values: dict[str, dict[int, dict[int, str]]] = {}
        self._matches: dict[tuple[str, re.Pattern[str]], dict[int, list[int]]] = {}

    def sheets_in(self, prefix: str, home: str) -> list[str]:
        """The sheets that a reference on `home` means. One to another workbook means none."""
        prefix = prefix.removeprefix(_THIS_WORKBOOK).lower() or home
        first, _, last = prefix.partition(":")
        if "[" in prefix or not last:
            return [prefix] if prefix in self._parts else []
        if first not in self._tabs or last not in self._tabs:
            raise NotUnderstoodError(f"refers to the sheets {prefix[:70]}, which are not both there")
        start, end = sorted((self._tabs.index(first), self._tabs.index(last)))
        return [tab for tab in self._tabs[start : end + 1] if tab in self._parts]

    def definition(self, name: Name, home: str) -> str | None:
        """A sheet's own name hides the workbook's."""
        scope = "" if name.sheets == _THIS_WORKBOOK else name.sheets.lower() or home
        for key in (scope, name.name.lower()), ("", name.name.lower()):
            if key in self.names:
                return self.names[key][1]
        return f"{name.name}[]" if name.name.lower() in self.tables else None

    def cells_of(self, reference: TableReference, home: str, cell: Area) -> Reference:
        """A reference to a table as plain cells. `#This Row` becomes an unanchored row 1."""
        table = self._table(reference.table, home, cell)
        headings = [heading.lower() for heading in table.headings]
        if not all(heading.lower() in headings for heading in reference.headings):
            raise NotUnderstoodError(f"refers to a column that {table.name} lacks")
        columns = [table.area.left + headings.index(heading.lower()) for heading in reference.headings]
        left, right = min(columns, default=table.area.left), max(columns, default=table.area.right)
        ends = {
            "#all": (table.area.top, table.area.bottom),
            "#headers": (table.area.top, table.area.top),
            "#data": (table.body.top, table.body.bottom),
            "#totals": (table.area.bottom, table.body.bottom + 1),
        }
        if reference.regions == {"#this row"}:
            rows = Line(1, False), Line(1, False)
        elif reference.regions <= ends.keys():
            numbers = [row for region in reference.regions or ["#data"] for row in ends[region]]
            rows = Line(min(numbers), True), Line(min(max(numbers), LAST_ROW), True)
        else:
            raise NotUnderstoodError(f"refers to an unknown part of {table.name}")
        return Reference(table.sheet, rows, (Line(left, True), Line(right, True)))

    def _table(self, name: str, home: str, cell: Area) -> ExcelTable:
        around = (t for t in self.tables.values() if t.sheet.lower() == home and t.area.overlap(cell))
        if table := self.tables.get(name.lower()) if name else next(around, None):
            return table
        raise NotUnderstoodError("refers to a table that is not there")

    def values(self, sheet: str) -> dict[int, dict[int, str]]:
        """The text of each cell that is not blank, by column and row."""
        if sheet not in self._values:
            columns = self._values[sheet] = defaultdict(dict)
            for row in sheet_rows(self.package, self._parts[sheet]):
                for column, cell in row.cells:
                    if len(cell):
                        columns[column][row.number] = self._cells.text(cell)
        return self._values[sheet]

    def counts_from_one(self, sheet: str, area: Area) -> bool:
        """Whether each cell there is sure to hold a number of at least 1."""
        columns = (self.values(sheet).get(column, {}) for column in area.columns)
        return all(_AT_LEAST_ONE.fullmatch(texts.get(row, "")) for texts in columns for row in area.rows)

    def may_hold(self, sheet: str, area: Area, pattern: re.Pattern[str]) -> bool:
        """Whether a cell there matches, or is a formula whose result is unknown."""
        if (sheet, pattern) not in self._matches:
            self._matches[sheet, pattern] = {
                column: [
                    row
                    for row, text in texts.items()
                    if isinstance(text, Uncalculated) or pattern.search(text)
                ]
                for column, texts in self.values(sheet).items()
            }
        return any(
            bisect_left(rows, area.top) < bisect_left(rows, area.bottom + 1)
            for column, rows in self._matches[sheet, pattern].items()
            if column in area.columns
        )
