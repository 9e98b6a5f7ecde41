"""Workbooks written as Excel writes them, with what openpyxl cannot: saved results and shared formulas."""

import tempfile
import warnings
import zipfile
from dataclasses import dataclass, field
from io import BytesIO
from itertools import groupby
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from openpyxl.utils.cell import coordinate_to_tuple

from nlscore.cli.text.sort import command
from nlscore.files import InputWarning

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml"


class Formula(NamedTuple):
    text: str
    attributes: str = ""


@dataclass
class Page:
    """A sheet. A cell that starts with `=` is a formula."""

    name: str
    cells: dict = field(default_factory=dict)
    rows: dict = field(default_factory=dict)
    """The attributes of rows."""
    tail: str = ""
    """The elements after the rows."""
    parts: list = field(default_factory=list)
    """The kind of relationship and the XML of each part that the sheet links to, and then its own parts."""


def people(**more):
    rows = [("name", "n", "kind"), ("Zoe", 1, "x"), ("Anna", 2, "y"), ("Mia", 3, "X")]
    cells = {
        f"{column}{i}": value
        for i, row in enumerate(rows, 1)
        for column, value in zip("ABC", row, strict=True)
    }
    return Page("Data", cells, **more)


def table(name, area, headings, totals=0, headers=1):
    columns = "".join(f'<tableColumn id="{i}" name="{heading}"/>' for i, heading in enumerate(headings, 1))
    return "table", (
        f'<table xmlns="{MAIN}" id="{sum(name.encode())}" name="{name}" displayName="{name}" ref="{area}" '
        f'headerRowCount="{headers}" totalsRowCount="{totals}"><tableColumns>{columns}</tableColumns></table>'
    )


def cell_xml(place, value, result=None):
    if isinstance(value, str) and value.startswith("="):
        value = Formula(value[1:])
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    if not isinstance(value, Formula):
        return f'<c r="{place}"><v>{value}</v></c>'
    kind = {str: "e" if str(result).startswith("#") else "str", bool: "b"}.get(type(result), "n")
    saved = "" if result is None else f"<v>{escape(str(int(result) if kind == 'b' else result))}</v>"
    return f'<c r="{place}" t="{kind}"><f {value.attributes}>{escape(value.text)}</f>{saved}</c>'


def _sheet_xml(page, results):
    rows = ""
    places = sorted(page.cells, key=coordinate_to_tuple)
    for number, row in groupby(places, lambda place: coordinate_to_tuple(place)[0]):
        cells = "".join(cell_xml(at, page.cells[at], results.get((page.name, at))) for at in row)
        rows += f'<row r="{number}" {page.rows.get(number, "")}>{cells}</row>'
    tables = "".join(f'<tablePart r:id="r{i}"/>' for i, part in enumerate(page.parts) if part[0] == "table")
    tail = page.tail + (tables and f"<tableParts>{tables}</tableParts>")
    return f'<worksheet xmlns="{MAIN}" xmlns:r="{LINKS}"><sheetData>{rows}</sheetData>{tail}</worksheet>'


def build(*pages, names=(), results=None, parts=()):
    """`names` holds a name, its formula and perhaps a sheet's index. `results` goes by sheet and cell."""
    members, types = {}, []

    def add(index, linked):
        links = ""
        for i, (kind, xml, *own) in enumerate(linked):
            if kind == "hyperlink":
                links += f'<Relationship Id="r{i}" Type="{LINKS}/{kind}" Target={quoteattr(xml)}/>'
                continue
            name = f"{kind}{sum(member.startswith(f'xl/{kind}') for member in members) + 1}.xml"
            members[f"xl/{name}"] = xml
            content = "sheet.main" if kind == "officeDocument" else kind
            types.append(f'<Override PartName="/xl/{name}" ContentType="{TYPES}.{content}+xml"/>')
            links += f'<Relationship Id="r{i}" Type="{LINKS}/{kind}" Target="/xl/{name}"/>'
            add(f"xl/_rels/{name}.rels", own)
        if links:
            members[index] = f'<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>'

    tabs = "".join(
        f'<sheet name={quoteattr(page.name)} sheetId="{i + 1}" r:id="r{i}"/>' for i, page in enumerate(pages)
    )
    defined = ""
    for name, formula, *scope in names:
        local = f' localSheetId="{scope[0]}"' if scope else ""
        defined += f'<definedName name="{name}"{local}>{escape(formula)}</definedName>'
    workbook = (
        f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><sheets>{tabs}</sheets>'
        f'{defined and f"<definedNames>{defined}</definedNames>"}<calcPr calcId="191029"/></workbook>'
    )
    sheets = [("worksheet", _sheet_xml(page, results or {}), *page.parts) for page in pages]
    add("_rels/.rels", [("officeDocument", workbook, *sheets, *parts)])
    default = (
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    )
    members["[Content_Types].xml"] = (
        f'<Types xmlns="{PACKAGE}/content-types">{default}{"".join(types)}</Types>'
    )
    return zipped(members)


def parts(data):
    with zipfile.ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members):
    stream = BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


class Outcome(NamedTuple):
    data: bytes
    warnings: str

    def xml(self, part="worksheet1"):
        return parts(self.data)[f"xl/{part}.xml"].decode()


def sort_workbook(data, *arguments):
    """`nlscore sort` in this process, by the column `name` unless others are given. A refusal is raised."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        path = Path(folder, "book.xlsx")
        path.write_bytes(data)
        key = [] if "-k" in arguments else ["-k", "name"]
        command.main([*key, *map(str, arguments), str(path), "-o", str(path)], standalone_mode=False)
        return Outcome(path.read_bytes(), "\n".join(str(warning.message) for warning in caught))
