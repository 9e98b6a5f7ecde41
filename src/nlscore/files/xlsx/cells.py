"""The rows of a sheet, and the text that each cell is collated by."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from nlscore.errors import InputError, LimitError
from nlscore.files.document import Bold, Number
from nlscore.files.xlsx.areas import LAST_ROW
from nlscore.files.xlsx.package import Package, elements

_ESCAPED_UNITS = re.compile("(?:_x[0-9A-Fa-f]{4}_)+")
# The anchor of a control has a `row` too, which holds a number.
_ROW_TAG = re.compile(rb'<(?:\w{1,20}:)?row(?: r="([0-9]{1,9})"|[ /]|>\s*<)')
# Dates in East Asian locales, which have a number and no fixed pattern (ECMA-376 part 1, 18.8.30).
_LOCAL_DATE_FORMATS = (*range(27, 37), *range(50, 59))


class Uncalculated(str):
    """A formula that was saved without its result."""


class TooManyRowsError(LimitError, InputError):
    """Excel would not open such a sheet either."""

    def __init__(self, name: str) -> None:
        super().__init__(f"{name} has too many rows: a sheet ends at row {LAST_ROW:,}; save it as CSV")


def check_row_count(package: Package, part: str) -> None:
    """Count a sheet's rows by their tags alone, which is many times as quick as parsing them."""
    if package.size(part) < LAST_ROW * len("<row/>"):
        return
    xml, count = package.open(part), 0
    while chunk := xml.read(1 << 20):
        # A tag that two chunks share is missed, but the next one's number tells as much.
        numbers = _ROW_TAG.findall(chunk)
        count = max(count + len(numbers), int(numbers[-1] or 0) if numbers else 0)
        if count > LAST_ROW:
            raise TooManyRowsError(package.name)


class SheetRow(NamedTuple):
    number: int
    cells: list[tuple[int, Element]]
    """Each cell after its column's number, from 1."""


def sheet_rows(package: Package, part: str) -> Iterator[SheetRow]:
    """A row or cell without a reference follows the one before it."""
    number = 0
    for row in elements(package.open(part), "row"):
        if len(row) == 0 and row.text and row.text.strip():
            continue  # The anchor of a control, which has an element of the same name.
        previous, number = number, int(row.get("r", number + 1))
        if number <= previous:
            raise ValueError(f"row {number} follows row {previous}")
        if number > LAST_ROW:
            raise TooManyRowsError(package.name)
        cells, column = [], 0
        for cell in row.iterfind("c"):
            column = column_of(cell.get("r", ""), column)
            cells.append((column, cell))
        yield SheetRow(number, cells)


def column_of(reference: str, previous: int) -> int:
    letters = reference.rstrip("0123456789")
    return column_index_from_string(letters) if letters else previous + 1


class CellReader:
    """Holds what a workbook's cells refer to: its strings, its date styles and its epoch."""

    def __init__(self, package: Package, workbook: str) -> None:
        parts = package.related(workbook, "sharedStrings").values()
        self._strings = [_string(item) for part in parts for item in elements(package.open(part), "si")]
        styles = next(iter(package.related(workbook, "styles").values()), None)
        self._date_styles, self._bold_styles = _styles(package, styles) if styles else (set(), set())
        in_1904 = any(item.get("date1904") in ("1", "true") for item in package.find(workbook, "workbookPr"))
        self._epoch = MAC_EPOCH if in_1904 else WINDOWS_EPOCH

    def texts(self, row: SheetRow) -> list[str]:
        filled = {column: (text, cell) for column, cell in row.cells if (text := self.text(cell))}
        texts = [""] * max(filled, default=0)
        for column, (text, cell) in filled.items():
            texts[column - 1] = (
                Bold(text) if cell.get("s") in self._bold_styles and type(text) is str else text
            )
        return texts

    def text(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("v")
        if kind == "inlineStr":
            return "".join(map(_string, cell.iterfind("is")))
        if not value:
            formula = cell.findtext("f")
            has_result = formula is None or (kind == "str" and value is not None)
            return "" if has_result else Uncalculated(f"={formula}")
        if kind == "s":
            if not 0 <= int(value) < len(self._strings):
                raise ValueError(f"it has no shared string {value}")
            return self._strings[int(value)]
        if kind == "b":
            return "FALSE" if value in ("0", "false") else "TRUE"
        if kind == "d":
            return _date(from_ISO8601(value))  # type: ignore[no-untyped-call,unused-ignore]
        if kind != "n":
            return unescaped(value)
        if cell.get("s", "0") in self._date_styles:
            with suppress(OverflowError, ValueError):
                return _date(from_excel(float(value), self._epoch))
        # Excel shows 15 digits; a program that saved more in an integer meant them all.
        return Number(value if re.fullmatch("-?[0-9]+", value) else f"{float(value):.15G}")


def _string(item: Element) -> str:
    """Plain or rich text, without the phonetic guides that Japanese Excel keeps beside it."""
    runs = (run.text if run.tag == "t" else run.findtext("t") for run in item if run.tag in ("t", "r"))
    return "".join(unescaped(text) for text in runs if text)


def unescaped(text: str) -> str:
    """`_x000D_` is CR: XML cannot hold every character (ECMA-376 part 1, 22.9.2.19)."""
    return _ESCAPED_UNITS.sub(
        lambda run: bytes.fromhex(re.sub("[_x]", "", run[0])).decode("utf-16-be", "surrogatepass"), text
    )


def _date(moment: object) -> str:
    if isinstance(moment, datetime.datetime) and moment.time() == datetime.time():
        return str(moment.date())
    return str(moment)


def _styles(package: Package, part: str) -> tuple[set[str], set[str]]:
    """The styles of dates, and those in bold."""
    patterns = {**dict.fromkeys(_LOCAL_DATE_FORMATS, "yyyy"), **BUILTIN_FORMATS}
    for formats in package.find(part, "numFmts"):
        patterns |= {int(item.attrib["numFmtId"]): item.attrib["formatCode"] for item in formats}
    styles = [style for styles in package.find(part, "cellXfs") for style in styles]
    used = (patterns.get(int(style.get("numFmtId", 0)), "") for style in styles)
    dates = {str(i) for i, code in enumerate(used) if is_date_format(code) and not is_timedelta_format(code)}
    fonts = [font for fonts in package.find(part, "fonts") for font in fonts]
    bold = {
        str(i) for i, font in enumerate(fonts) for b in font.iter("b") if b.get("val") not in ("0", "false")
    }
    return dates, {str(i) for i, style in enumerate(styles) if style.get("fontId") in bold}
