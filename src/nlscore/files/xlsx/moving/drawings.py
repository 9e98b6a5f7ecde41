"""What floats above the cells: charts, pictures, shapes and controls."""

import html
import re

from nlscore.files.xlsx.areas import Area
from nlscore.files.xlsx.formulas.proof import Kind
from nlscore.files.xlsx.moving.job import Job
from nlscore.files.xlsx.moving.markup import Markup, Node
from nlscore.files.xlsx.sheets import Sheet

_EMU_A_POINT = 12_700
# An object within so many rows may be meant for one of them, as a photo or a check box is.
_FEW_ROWS = 2
_CELL_ATTRIBUTES = ("textlink", "cellRange", "linkedCell", "listFillRange")
_CACHES = ("numCache", "strCache", "multiLvlStrCache", "dlblRangeCache")
# Excel's VML need not be well-formed XML.
_VML_OBJECT = re.compile(r"<(?:\w+:)?ClientData\b(.*?)</(?:\w+:)?ClientData>", re.DOTALL)
_VML_FIELD = re.compile(r"<(?:\w+:)?(Anchor|Fmla(?!Macro)\w+)>([^<]*)")


def check_objects(job: Job, sheet: Sheet | None, root: Node) -> None:
    """A drawing, a sheet's list of controls, or the settings of one."""
    for node in root.walk():
        for name, formula in node.attributes.items():
            if formula and (name in _CELL_ATTRIBUTES or name.startswith("fmla")) and name != "fmla":
                _check_link(job, sheet, formula)
        start = node.child("from") if sheet == job.move.sheet else None
        if start and start.child("row") and not any(node.walk("graphicFrame")):
            top, left = _number(start, "row") + 1, _number(start, "col") + 1
            if end := node.child("to"):
                rows = _number(end, "row") + bool(_number(end, "rowOff")) + 1 - top
            else:
                size = node.child("ext")
                points = int(size.attributes["cy"]) / _EMU_A_POINT if size else 0
                rows = int(points / max(1, job.row_heights.get(top, job.usual_row_height))) + 1
            _check_anchor(job, Area.cell(top, left), rows)


def check_vml(job: Job, sheet: Sheet | None, part: str) -> None:
    for body in _VML_OBJECT.findall(job.package.read(part).decode(errors="replace")):
        for name, text in _VML_FIELD.findall(body):
            if name != "Anchor":
                _check_link(job, sheet, html.unescape(text))
            elif sheet == job.move.sheet and not re.search("""ObjectType=["']Note""", body):
                left, _, top, _, _, _, bottom, offset = map(int, text.split(","))
                _check_anchor(job, Area.cell(top + 1, left + 1), bottom + bool(offset) - top)


def _number(corner: Node, name: str) -> int:
    return int(node.text) if (node := corner.child(name)) else 0


def _check_link(job: Job, sheet: Sheet | None, formula: str) -> None:
    what = f"a shape or control on {sheet.name!r}" if sheet else "a shape or control"
    # A list box remembers its choice by position, and a picture of cells keeps their old look.
    if job.source(what, formula, sheet).is_shuffled:
        raise job.refusal(f"{what} (={formula[:60]}) depends on their order", "remove it")


def _check_anchor(job: Job, cell: Area, rows: int) -> None:
    if cell.overlap(job.block):
        if rows <= _FEW_ROWS:
            raise job.refusal(f"the picture, shape or control at {cell} would stay behind", "remove it")
        job.notes.setdefault(
            "shapes", f"the pictures and shapes on {job.move.sheet.name!r} stay where they are"
        )


def redraw_chart(job: Job, sheet: Sheet | None, part: str) -> None:
    """A series of all the rows is drawn afresh in their new order."""
    markup, what = job.markup(part), f"the chart {part}"
    root = markup.parse()
    shapes = {node: job.source(what, node.text, sheet) for node in root.walk("f", "sqref") if node.text}
    shuffled = {node for node, shape in shapes.items() if shape.is_shuffled}
    if not shuffled:
        return
    job.keep_result(what)
    all_rows: set[range | None] = set()
    for series in root.walk("ser"):
        points = [child for child in series.children if child.name != "tx"]
        sources = [node for child in points for node in child.walk("f", "sqref") if node in shapes]
        if shuffled.isdisjoint(sources):
            # A series with its own x values stands by itself.
            all_rows.update([] if series.child("xVal") else [None])
            continue
        rows = {shapes[node].rows for node in sources if shapes[node].kind is not Kind.ONE_ROW}
        is_typed_in = any(len(list(typed.walk("pt"))) > 1 for typed in series.walk("strLit", "numLit"))
        if is_typed_in or len(rows) > 1 or not (common := rows.pop()):
            raise job.refusal(f"{what} pairs them with values that do not move in step", "remove it")
        all_rows.add(common)
        shuffled.difference_update(sources)
        _move_points(job, markup, what, series, common)
    # Series share the categories of the first, so all must move or none.
    if shuffled or len(all_rows) > 1:
        raise job.refusal(f"{what} depends on their order", "remove it")
    for holder in root.walk():
        if any(child in shapes and shapes[child].is_shuffled for child in holder.children):
            for cache in holder.walk(*_CACHES):
                markup.remove(cache)
    job.notes.setdefault("charts", f"{what} shows the rows in their new order")
    job.keep(part, markup)


def _move_points(job: Job, markup: Markup, what: str, series: Node, rows: range) -> None:
    """A point's own colour or label goes by its index, and follows its row."""
    for kind in ("dPt", "dLbl"):
        points, moved = list(series.walk(kind)), []
        for point in points:
            # Hidden rows are not drawn, and so have no index.
            if job.has_hidden_rows or not (index := point.child("idx")):
                raise job.refusal(f"{what} has points with a look of their own", "show all the rows")
            row = rows.start + int(index.attributes["val"])
            new = job.move.places.get(row, row) - rows.start
            edit = markup.attribute(index, "val", str(new))
            moved.append((new, markup.spliced(point.start, markup.end(point), [edit])))
        for point, (_, xml) in zip(points, sorted(moved), strict=True):
            markup.edits.append((point.start, markup.end(point), xml))
