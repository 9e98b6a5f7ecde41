"""One sheet of a workbook as a document."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import BinaryIO, cast

from attrs import evolve

from nlscore.errors import InputError
from nlscore.files.document import Batch, Document, Settings, check_lengths, warn
from nlscore.files.source import Source
from nlscore.files.tabular.columns import find, holds_names, listed, names_among
from nlscore.files.tabular.header import SAMPLE_ROWS, Row
from nlscore.files.tabular.table import BATCH_ROWS, Table
from nlscore.files.xlsx.areas import LAST_COLUMN, Area
from nlscore.files.xlsx.cells import CellReader, Uncalculated, check_row_count, sheet_rows
from nlscore.files.xlsx.extent import Extent
from nlscore.files.xlsx.package import Package
from nlscore.files.xlsx.sheets import ExcelTable, Sheet, choose_table, list_sheets, list_tables


class Workbook(Document):
    """A record is the number of its row."""

    kind = "a workbook"
    unit = "row"

    def __init__(self, source: Source, settings: Settings) -> None:
        self.name = source.name
        self._package = Package(source)
        self._filled: set[int] = set()
        with self._package.reading():
            self._part = next(iter(self._package.related("", "officeDocument").values()), "xl/workbook.xml")
            self._check_kind()
            self._sheets = list_sheets(self._package, self._part)
            for sheet in self._sheets:
                check_row_count(self._package, sheet.part)
            self._cells = CellReader(self._package, self._part)
            self._sheet = self._choose_sheet(settings)
            self._place = f"{self.name}, sheet {self._sheet.name!r}" if len(self._sheets) > 1 else self.name
            rows = self._filled_rows(self._sheet)
            sample = list(islice(rows, SAMPLE_ROWS + (settings.header_row or 0)))
            self._tables = list_tables(self._package, self._sheet)
            self._excel_table = choose_table(self._place, self._tables, sample, settings)
            if self._excel_table:
                rows = self._within(self._excel_table, chain(sample, rows), settings)
                settings = self._settings_within(self._excel_table, settings)
                sample = list(islice(rows, SAMPLE_ROWS))
        self._table = Table(self._place, self.unit, sample, settings, may_end=not self._excel_table)
        self.columns = self._table.columns
        self._extent = Extent(self._table, self._merged_cells)
        rows = chain((row for row in sample if row.line > self._table.header_line), rows)
        data = self._table.data(rows if self._excel_table else self._extent.rows_within(rows))
        self._rows = cast("Iterator[Row]", data)

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        with self._package.reading():
            while rows := list(islice(self._rows, BATCH_ROWS)):
                batch = self._table.batch(rows, as_json)
                self._check_values(batch)
                self._filled.update(batch.lines)
                yield batch
        if as_json and self._extent.skips_rows:
            warn(f"{self._place}: rows that have cells only beyond an empty column are left out")

    def write(self, records: Iterable[list[str]], stream: BinaryIO) -> None:
        order = list(map(int, chain.from_iterable(records)))
        changes: dict[str, bytes | None] = {}
        if order:
            with self._package.reading():
                changes = self._changes(order)
        self._package.write(changes, stream)

    def _changes(self, order: list[int]) -> dict[str, bytes | None]:
        from nlscore.files.xlsx.formulas.book import Book
        from nlscore.files.xlsx.formulas.move import Move
        from nlscore.files.xlsx.moving.rearranging import rearranged

        across, apart = self._extent.down_to(max(self._filled))
        if not apart:
            across = self._excel_table.area if self._excel_table else Area(1, 1, 1, LAST_COLUMN)
        block = across.on_rows(min(self._filled), max(self._filled))
        order = order + [number for number in block.rows if number not in self._filled]
        if order == list(block.rows):
            return {}
        move = Move(self._sheet, block, dict(zip(order, block.rows, strict=False)))
        changes = rearranged(Book(self._package, self._part, self._sheets, self._cells), move)
        if apart:
            warn(
                f"{self._place}: only {block} is sorted, and cells beyond an empty column, such as {apart}, "
                "stay where they are; if they belong to the rows, give the empty column a heading"
            )
        return changes

    def _merged_cells(self) -> list[Area]:
        return [
            Area.parse(cells.attrib["ref"]) for cells in self._package.find(self._sheet.part, "mergeCell")
        ]

    def _settings_within(self, table: ExcelTable, settings: Settings) -> Settings:
        """A footer counts from the end of the sheet, so what lies below the table's rows is part of it."""
        footer = settings.footer_rows
        if footer:
            below = sum(row.line > table.body.bottom for row in self._filled_rows(self._sheet))
            footer = max(0, footer - below)
        elif table.body.bottom < table.area.bottom:
            footer = 0
        return evolve(settings, header_row=table.header_row, footer_rows=footer)

    def _within(self, table: ExcelTable, rows: Iterable[Row], settings: Settings) -> Iterator[Row]:
        """The header and data of a table. Its columns keep the numbers that they have on the sheet."""
        area, stray = table.area, None
        # Names single out a table. Numbers do not, so with them even what is above it may have been meant.
        start = area.top if names_among(settings.columns) or settings.header_row else 1
        for row in rows:
            if not stray and row.line >= start:
                stray = self._stray_cell(row, area)
            cells = row.cells[area.left - 1 : area.right]
            if area.top <= row.line <= table.body.bottom and any(cells):
                while not cells[-1]:
                    cells.pop()
                yield row._replace(cells=[""] * (area.left - 1) + cells)
        if stray:
            warn(f"{self._place}: only the table {table.name} ({area}) is taken; {stray} is outside it")

    def _stray_cell(self, row: Row, area: Area) -> Area | None:
        """A cell in no table that could pass for part of this one: next to it, or in its columns."""
        columns = (area.left - 1, area.right + 1) if row.line in area.rows else area.columns
        filled = [column for column in columns if 0 < column <= len(row.cells) and row.cells[column - 1]]
        loose = [c for c in filled if not any(table.area.holds(row.line, c) for table in self._tables)]
        is_title = row.line < area.top and len(loose) == 1
        return Area.cell(row.line, loose[0]) if loose and not is_title else None

    def _check_kind(self) -> None:
        if "content.xml" in self._package:
            raise InputError(f"{self.name} is an OpenDocument file; save it as .xlsx or CSV")
        if self._part.endswith(".bin"):
            raise InputError(f"{self.name} is a binary .xlsb workbook; save it as .xlsx or CSV")
        if self._part not in self._package:
            raise InputError(f"{self.name} is a zip archive with no workbook in it; unpack it first")

    def _choose_sheet(self, settings: Settings) -> Sheet:
        """The one that was named, or the only one on show that has data, or has the named columns."""
        if settings.sheet is not None:
            titles = [sheet.name for sheet in self._sheets]
            return self._sheets[find(self.name, "sheet", settings.sheet, titles, len(titles))]
        shown = [sheet for sheet in self._sheets if not sheet.hidden] or self._sheets
        if len(shown) == 1:
            return shown[0]
        names = names_among(settings.columns)
        samples = {sheet: list(islice(self._filled_rows(sheet), SAMPLE_ROWS)) for sheet in shown}
        filled = [sheet for sheet in shown if samples[sheet]] or shown[:1]
        fitting = [sheet for sheet in filled if any(holds_names(row.cells, names) for row in samples[sheet])]
        first, *others = fitting or filled
        if others:
            titles = [sheet.name for sheet in (first, *others)]
            raise InputError(f"{self.name} has data on the sheets {listed(titles)}; choose one with --sheet")
        return first

    def _filled_rows(self, sheet: Sheet) -> Iterator[Row]:
        """The rows that hold something."""
        characters = 0
        for row in sheet_rows(self._package, sheet.part):
            if texts := self._cells.texts(row):
                # A shared string is stored once, and so unpacks again in each cell that has it.
                characters += sum(map(len, filter(None, texts)))
                self._package.check_size(characters)
                yield Row(row.number, texts, str(row.number))

    def _check_values(self, batch: Batch) -> None:
        for column in batch.columns:
            check_lengths(self._place, batch.lines, column)
            for number, text in zip(batch.lines, column, strict=True):
                if isinstance(text, Uncalculated):
                    raise InputError(
                        f"{self._place}, row {number}: the formula {text[:60]} was saved without its result; "
                        "open the workbook in a spreadsheet program and save it again"
                    )
