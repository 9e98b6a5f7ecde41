"""One sheet of a workbook as a document."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import BinaryIO

from nlscore import limits
from nlscore.errors import InputError, LimitError
from nlscore.files.document import Batch, Document, Settings
from nlscore.files.source import Source
from nlscore.files.tabular.columns import find, holds_names, listed, names_among
from nlscore.files.tabular.header import SAMPLE_ROWS, Row
from nlscore.files.tabular.table import BATCH_ROWS, Table
from nlscore.files.xlsx.cells import CellReader, Uncalculated, sheet_rows
from nlscore.files.xlsx.package import Package
from nlscore.files.xlsx.rearranging import Rearrangement, Sheet


class Workbook(Document):
    """A record is the number of its row."""

    kind = "a workbook"
    unit = "row"

    def __init__(self, source: Source, settings: Settings) -> None:
        self.name = source.name
        self._package = Package(source)
        self._offsets: dict[int, int] = {}
        self._filled: set[int] = set()
        with self._package.reading():
            self._part = next(iter(self._package.related("", "officeDocument").values()), "xl/workbook.xml")
            self._check_kind()
            self._sheets = self._list_sheets()
            self._cells = CellReader(self._package, self._part)
            self._sheet = self._choose_sheet(settings)
            rows = self._filled_rows(self._sheet, self._offsets)
            sample = list(islice(rows, SAMPLE_ROWS + (settings.header_row or 0)))
        self._place = f"{self.name}, sheet {self._sheet.name!r}" if len(self._sheets) > 1 else self.name
        self._table = Table(self._place, self.unit, sample, settings)
        self.columns = self._table.columns
        below = (row for row in sample if row.line > self._table.header_line)
        self._rows = self._table.without_footer(chain(below, rows))

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        with self._package.reading():
            while rows := list(islice(self._rows, BATCH_ROWS)):
                batch = self._table.batch(rows, as_json)
                self._check_values(batch)
                self._filled.update(batch.lines)
                yield batch

    def adopt(self, other: Document) -> None:
        raise self.mismatch(other, "workbooks are sorted one at a time, except with --format json")

    def write(self, records: Iterable[list[str]], stream: BinaryIO) -> None:
        order = list(map(int, chain.from_iterable(records)))
        changes: dict[str, bytes | None] = {}
        if order:
            rows = range(min(self._filled), max(self._filled) + 1)
            order += [number for number in self._offsets if number in rows and number not in self._filled]
            with self._package.reading():
                rearrangement = Rearrangement(self._package, self._part, self._sheets, self._sheet, rows)
                changes = rearrangement.changes(self._offsets, order)
        self._package.write(changes, stream)

    def _check_kind(self) -> None:
        if "content.xml" in self._package:
            raise InputError(f"{self.name} is an OpenDocument file; save it as .xlsx or CSV")
        if self._part.endswith(".bin"):
            raise InputError(f"{self.name} is a binary .xlsb workbook; save it as .xlsx or CSV")
        if self._part not in self._package:
            raise InputError(f"{self.name} is a zip archive with no workbook in it; unpack it first")

    def _list_sheets(self) -> list[Sheet]:
        parts = self._package.related(self._part, "worksheet")
        sheets = [
            Sheet(sheet.attrib["name"], parts[link], sheet.get("state", "visible") != "visible")
            for sheet in self._package.find(self._part, "sheet")
            for name, link in sheet.items()
            if name.endswith(":id") and link in parts
        ]
        if not sheets:
            raise ValueError("it has no sheet of cells")
        return sheets

    def _choose_sheet(self, settings: Settings) -> Sheet:
        """The one that was named, or the only one on show that has data, or has the named columns."""
        if settings.sheet is not None:
            titles = [sheet.name for sheet in self._sheets]
            return self._sheets[find(self.name, "sheet", settings.sheet, titles, len(titles))]
        shown = [sheet for sheet in self._sheets if not sheet.hidden] or self._sheets
        if len(shown) == 1:
            return shown[0]
        names = names_among(settings.columns)
        samples = {sheet: list(islice(self._filled_rows(sheet, {}), SAMPLE_ROWS)) for sheet in shown}
        filled = [sheet for sheet in shown if samples[sheet]] or shown[:1]
        fitting = [sheet for sheet in filled if any(holds_names(row.cells, names) for row in samples[sheet])]
        first, *others = fitting or filled
        if others:
            titles = [sheet.name for sheet in (first, *others)]
            raise InputError(f"{self.name} has data on the sheets {listed(titles)}; choose one with --sheet")
        return first

    def _filled_rows(self, sheet: Sheet, offsets: dict[int, int]) -> Iterator[Row]:
        """The rows that hold something. `offsets` gets the start of every row."""
        characters = 0
        for row in sheet_rows(self._package.open(sheet.part)):
            offsets[row.number] = row.offset
            if texts := self._cells.texts(row):
                # A shared string is stored once, and so unpacks again in each cell that has it.
                characters += sum(map(len, filter(None, texts)))
                self._package.check_size(characters)
                yield Row(row.number, texts, str(row.number))

    def _check_values(self, batch: Batch) -> None:
        for column in batch.columns:
            for number, text in zip(batch.lines, column, strict=True):
                if isinstance(text, Uncalculated):
                    raise InputError(
                        f"{self._place}, row {number}: the formula {text[:60]} was saved without its result; "
                        "open the workbook in a spreadsheet program and save it again"
                    )
                if len(text) > limits.VALUE_LENGTH:
                    raise LimitError(
                        f"{self._place}, row {number}: "
                        f"a cell is past the limit of {limits.VALUE_LENGTH:,} characters"
                    )
