"""The sheets of a workbook, and the Excel tables on them."""

from collections.abc import Sequence
from typing import NamedTuple

from nlscore.errors import InputError
from nlscore.files.document import Settings
from nlscore.files.tabular.columns import as_number, holds_names, listed, names_among
from nlscore.files.tabular.header import Row
from nlscore.files.xlsx.areas import Area
from nlscore.files.xlsx.cells import unescaped
from nlscore.files.xlsx.package import Package


class Sheet(NamedTuple):
    name: str
    part: str
    hidden: bool


class ExcelTable(NamedTuple):
    name: str
    sheet: str
    area: Area
    body: Area
    """The area without the header and the total row."""
    headings: tuple[str, ...]

    @property
    def header_row(self) -> int:
        """0 if the header is switched off."""
        return self.area.top if self.area.top < self.body.top else 0


def list_sheets(package: Package, workbook: str) -> list[Sheet]:
    """The sheets of cells, in the order of their tabs."""
    parts = package.related(workbook, "worksheet")
    sheets = [
        Sheet(unescaped(sheet.attrib["name"]), parts[link], sheet.get("state", "visible") != "visible")
        for sheet in package.find(workbook, "sheet")
        for name, link in sheet.items()
        if name.endswith(":id") and link in parts
    ]
    if not sheets:
        raise ValueError("it has no sheet of cells")
    return sheets


def list_tables(package: Package, sheet: Sheet) -> list[ExcelTable]:
    tables = []
    for part in package.related(sheet.part, "table").values():
        for table in package.find(part, "table"):
            area = Area.parse(table.attrib["ref"])
            above, below = int(table.get("headerRowCount", 1)), int(table.get("totalsRowCount", 0))
            headings = tuple(unescaped(column.attrib["name"]) for column in table.iter("tableColumn"))
            name = table.get("displayName") or table.attrib["name"]
            body = area.on_rows(area.top + above, area.bottom - below)
            tables.append(ExcelTable(name, sheet.name, area, body, headings))
    return tables


def choose_table(
    place: str, tables: Sequence[ExcelTable], sample: Sequence[Row], settings: Settings
) -> ExcelTable | None:
    """The table that has the chosen columns and header. None stands for the sheet as a whole."""
    names = names_among(settings.columns)
    numbers = [number for column in settings.columns if (number := as_number(column)) is not None]
    fitting = [
        table
        for table in tables
        if settings.header_row in (None, table.header_row)
        and (not names or (table.header_row and holds_names(table.headings, names)))
        and all(
            number in table.area.columns or holds_names(table.headings, [str(number)]) for number in numbers
        )
    ]
    if len(fitting) > 1:
        raise InputError(
            f"{place} has the tables {listed([f'{table.name} ({table.area})' for table in fitting])}; "
            "choose one with --header-row, or with a column by its number on the sheet"
        )
    if fitting and names and settings.header_row is None:
        # A plain list further up, with the same headings, comes first as it does in any file.
        above = (row for row in sample if row.line < fitting[0].area.top)
        if any(holds_names(row.cells, names) and sum(map(bool, row.cells)) > 1 for row in above):
            return None
    return fitting[0] if fitting else None
