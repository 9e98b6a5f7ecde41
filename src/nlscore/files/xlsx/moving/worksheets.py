"""Every element of a sheet: what stays, what follows its row, and what stands in the way."""

import re
from collections.abc import Iterable
from pathlib import PureWindowsPath
from urllib.parse import unquote

from nlscore.files.xlsx.areas import Area
from nlscore.files.xlsx.formulas.proof import Site
from nlscore.files.xlsx.formulas.syntax import Name, NotUnderstoodError, Reference, copied, parse
from nlscore.files.xlsx.moving import drawings, rules
from nlscore.files.xlsx.moving.job import Job
from nlscore.files.xlsx.moving.markup import Markup, Node
from nlscore.files.xlsx.moving.rows import Rows, SortedRows
from nlscore.files.xlsx.sheets import Sheet

# These say nothing of what a cell holds, or only point to a part, which is looked at by itself.
_INERT = frozenset(
    """colBreaks cols customProperties customSheetViews dimension drawing drawingHF headerFooter ignoredErrors
    legacyDrawing legacyDrawingHF pageMargins pageSetup phoneticPr picture printOptions rowBreaks sheetCalcPr
    sheetFormatPr sheetPr sheetProtection sheetViews slicerList sortState tableParts timelineRefs
    webPublishItems PLV""".split()  # noqa: SIM905
)
_CONTAINERS = frozenset(
    """AlternateContent Choice Fallback conditionalFormattings dataValidations ext extLst protectedRanges
    sheetData sparklineGroups""".split()  # noqa: SIM905
)
_CELL_LISTS = {"scenarios": "a scenario", "cellWatches": "a watch", "smartTags": "a smart tag"}
_ANY_FORMULA = re.compile(rb"<(?:[\w.-]+:)?f[\s>/]")
_ROWS = re.compile(rb"<((?:[\w.-]+:)?sheetData)>(.*)</\1>", re.DOTALL)


class Worksheet:
    def __init__(self, job: Job, sheet: Sheet) -> None:
        self._job, self._sheet, self._markup = job, sheet, job.markup(sheet.part)

    def rearrange(self) -> None:
        job, sheet, markup = self._job, self._sheet, self._markup
        if sheet == job.move.sheet:
            rows = SortedRows(job, sheet, markup)
            root = markup.parse(rows.add)
            for layout in root.walk("sheetFormatPr"):
                job.usual_row_height = float(layout.attributes.get("defaultRowHeight", job.usual_row_height))
            self._visit(root.children)
            rows.finish()
        else:
            self._visit(Markup(_without_plain_rows(markup.xml)).parse(Rows(job, sheet, markup).add).children)
        job.keep(sheet.part, markup)

    def _visit(self, nodes: Iterable[Node]) -> None:
        job, sheet = self._job, self._sheet
        for node in nodes:
            if node.name in _CONTAINERS:
                self._visit(node.children)
            elif node.name in rules.TITLES:
                rules.move_rule(job, sheet, self._markup, node)
            elif node.name in ("mergeCells", "hyperlinks"):
                self._move_list(node)
            elif node.name == "sparklineGroup":
                self._move_sparklines(node)
            elif node.name == "autoFilter":
                self._check_filter(node)
            elif node.name in ("controls", "oleObjects"):
                drawings.check_objects(job, sheet, node)
            elif node.name == "dataConsolidate":
                for source in node.walk("dataRef"):
                    check_data_source(job, f"the consolidation on {sheet.name!r}", source, sheet)
            elif node.name in _CELL_LISTS:
                for cell in (inner.attributes["r"] for inner in node.walk() if "r" in inner.attributes):
                    if job.touches(sheet, Area.parse(cell)):
                        raise job.refusal(f"{cell} is in {_CELL_LISTS[node.name]}", "remove that")
            elif node.name not in _INERT:
                job.check_unknown(node, sheet.part, sheet)

    def _check_filter(self, node: Node) -> None:
        job, area = self._job, Area.parse(node.attributes.get("ref", "A1"))
        # Excel stretches an idle filter over rows that were added below it.
        is_partial = node.child("filterColumn") and not area.has_rows_of(job.block)
        if job.touches(self._sheet, area) and (is_partial or area.top >= job.block.top):
            raise job.refusal(f"the filter on {area} has only some of them below its header", "remove it")

    def _move_list(self, parent: Node) -> None:
        job, markup, kept = self._job, self._markup, 0
        files = job.package.related(self._sheet.part, "hyperlink")
        for node in parent.children:
            area = Area.parse(node.attributes["ref"])
            if job.touches(self._sheet, area):
                if not job.is_in_one_row(area):
                    raise job.refusal(f"the cells {area} are merged or linked as one", "part them")
                if not (row := job.move.places.get(area.top)):
                    markup.remove(node)
                    continue
                markup.set(node, "ref", str(area.on_rows(row, row)))
            kept += 1
            if location := node.attributes.get("location"):
                what, file = f"the link in {self._sheet.name}!{area}", files.get(node.link or "", "")
                if (target := followed(job, what, file, location, self._sheet)) != location:
                    markup.set(node, "location", target)
        if parent.children and not kept:
            # Excel refuses an empty list.
            markup.remove(parent)
        elif kept < len(parent.children) and "count" in parent.attributes:
            markup.set(parent, "count", str(kept))

    def _move_sparklines(self, group: Node) -> None:
        job, sheet = self._job, self._sheet
        if dates := group.child("f"):
            job.source(f"the dates of sparklines on {sheet.name!r}", dates.text, sheet)
        for line in group.walk("sparkline"):
            source, place = line.child("f"), line.child("sqref")
            if not place:
                raise ValueError("a sparkline has no cell")
            cell, text = Area.parse(place.text), source.text if source else ""
            what, moves = f"the sparkline in {sheet.name}!{cell}", job.touches(sheet, cell)
            with job.proving(what, text):
                job.proof.check_range(text, Site(sheet.name.lower(), cell, (cell.top, cell.left), moves))
            if moves:
                if not (row := job.move.places.get(cell.top)):
                    raise job.refusal(f"{what} is in a row that would be dropped", "omit --unique")
                self._markup.set_text(place, str(cell.on_rows(row, row)))
                if source and text:
                    self._markup.set_text(source, copied(text, row - cell.top))


def followed(job: Job, what: str, file: str, location: str, sheet: Sheet | None) -> str:
    """Where a link must lead after the move. `file` is empty for one within the workbook."""
    if not file:
        return _followed(job, what, location, sheet)
    is_own = PureWindowsPath(unquote(file)).name.lower() == PureWindowsPath(job.package.name).name.lower()
    if is_own and _followed(job, what, location, sheet) != location:
        raise job.refusal(f"{what} leads to one of them through the file's name", "take the name out of it")
    return location


def _followed(job: Job, what: str, location: str, sheet: Sheet | None) -> str:
    text, home = location.removeprefix("#"), sheet.name.lower() if sheet else ""
    try:
        target = parse(text)
        if isinstance(target, Name) and job.book.definition(target, home) is not None:
            job.source(what, text, sheet)
            return location
        sheets = job.book.sheets_in(target.sheets, home) if isinstance(target, Reference) else None
    except NotUnderstoodError:
        sheets = None
    if sheets is None:
        if job.mentions_sheet(text) or (sheet == job.move.sheet and "!" not in text):
            raise job.refusal(f"{what} leads to {text[:60]!r}, which is not understood", "remove it")
        return location
    prefix, mark, cells = location.rpartition("!" if "!" in location else "#")
    area = Area.parse(cells.strip())
    if (
        job.move.sheet.name.lower() not in sheets
        or not area.overlap(job.block)
        or area.has_rows_of(job.block)
    ):
        return location
    # A link to a whole row of the sheet follows the table's part of it.
    if area.top != area.bottom or not (row := job.move.places.get(area.top)):
        raise job.refusal(f"{what} leads to {area}, which would be parted or dropped", "remove it")
    return prefix + mark + re.sub("[0-9]+", str(row), cells)


def check_data_source(job: Job, what: str, source: Node, home: Sheet | None) -> Area | None:
    """For cells that are named by attributes. Gives them if they have the sorted rows."""
    attributes = source.attributes
    if source.link:
        return None
    prefix = "'{}'!".format(attributes["sheet"].replace("'", "''")) if "sheet" in attributes else ""
    shape = job.source(what, prefix + attributes.get("ref", attributes.get("name", "#REF!")), home)
    if not shape.is_shuffled:
        return None
    if not shape.rows or not shape.area:
        raise job.refusal(f"{what} reads them with cells that stay", "give it the table alone")
    return shape.area


def _without_plain_rows(xml: bytes) -> bytes:
    """Rows without formulas need no parsing. Blanks in their place keep the offsets of all else."""
    rows = _ROWS.search(xml)
    if not rows or b"<!" in xml or _ANY_FORMULA.search(xml, *rows.span(2)):
        return xml
    return xml[: rows.start(2)].ljust(rows.end(2)) + xml[rows.end(2) :]
