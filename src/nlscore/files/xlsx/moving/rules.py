"""Conditional formats, validations and protected ranges, which follow the cells that they apply to."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from nlscore.files.xlsx.areas import Area
from nlscore.files.xlsx.formulas.move import Move
from nlscore.files.xlsx.formulas.proof import Site
from nlscore.files.xlsx.formulas.syntax import copied
from nlscore.files.xlsx.moving.job import Job
from nlscore.files.xlsx.moving.markup import Markup, Node
from nlscore.files.xlsx.sheets import Sheet

TITLES = {
    "conditionalFormatting": "the conditional format",
    "dataValidation": "the validation",
    "protectedRange": "the protected range",
}
# Excel cannot select more separate areas than this.
_MOST_AREAS = 8192


def move_rule(job: Job, sheet: Sheet, markup: Markup, rule: Node) -> None:
    # The extensions of Excel 2010 have an element where the standard has an attribute.
    holder = rule.child("sqref")
    areas = list(map(Area.parse, (holder.text if holder else rule.attributes.get("sqref", "")).split()))
    if not areas:
        return
    what = f"{TITLES[rule.name]} on {sheet.name}!{areas[0]}"
    formulas = [node for node in rule.walk("formula", "formula1", "formula2", "f") if node.text.strip()]
    bounds = [node.attributes["val"] for node in rule.walk("cfvo") if "val" in node.attributes]
    is_list = rule.attributes.get("type") == "list"
    is_relative = False
    for text in [node.text for node in formulas] + bounds:
        text = text.strip().removeprefix("=")
        with job.proving(what, text):
            is_relative |= copied(text, 1, 1) != copied(text, 0, 0)
            for site in _sites(job, sheet, areas):
                (job.proof.check_range if is_list else job.proof.check_value)(text, site)
    if not any(job.touches(sheet, area) for area in areas):
        return
    moved = _moved(areas, job.move)
    # Programs disagree on the cell for which a formula is written, if no area starts at the common corner.
    if is_relative and not all(
        _corner(some) in {area[:2] for area in some} for some in (areas, moved) if some
    ):
        raise job.refusal(f"{what} has a formula for scattered cells", "apply it to whole columns")
    if moved is None:
        return
    if not 0 < len(moved) <= _MOST_AREAS:
        raise job.refusal(f"{what} would be left with {len(moved):,} areas", "apply it to whole columns")
    if holder:
        markup.set_text(holder, " ".join(map(str, moved)))
    else:
        markup.set(rule, "sqref", " ".join(map(str, moved)))
    (old_row, old_column), (row, column) = _corner(areas), _corner(moved)
    for node in formulas if is_relative else ():
        markup.set_text(node, copied(node.text, row - old_row, column - old_column))


def _corner(areas: Sequence[Area]) -> tuple[int, int]:
    return min(area.top for area in areas), min(area.left for area in areas)


def _sites(job: Job, sheet: Sheet, areas: Sequence[Area]) -> Iterator[Site]:
    name, origin = sheet.name.lower(), _corner(areas)
    for area in areas:
        inside = area.overlap(job.block) if sheet == job.move.sheet else None
        if inside:
            yield Site(name, inside, origin, moves=True, is_rule=True)
        for outside in area.without(job.block) if inside else [area]:
            # A rule that runs on past a table, over empty cells, is one for whole rows.
            if not (inside and outside.rows == job.block.rows and not job.has_cells_beside):
                yield Site(name, outside, origin, is_rule=True)


def _moved(areas: Sequence[Area], move: Move) -> list[Area] | None:
    """The same cells after the move, or None if the areas will do as they are."""
    inside = [shared for area in areas if (shared := area.overlap(move.block))]
    if all(area.has_rows_of(move.block) for area in inside):
        return None
    moved = [piece for area in areas for piece in area.without(move.block)]
    is_changed = False
    edges = sorted({edge for area in inside for edge in (area.left, area.right + 1)})
    for left, after in pairwise(edges):
        old = {row for area in inside if left in area.columns for row in area.rows}
        new = (
            old
            if len(old) == len(move.block.rows)
            else {move.places[row] for row in old & move.places.keys()}
        )
        is_changed |= new != old
        for _, pairs in groupby(enumerate(sorted(new)), lambda pair: pair[1] - pair[0]):
            run = [row for _, row in pairs]
            moved.append(Area(run[0], left, run[-1], after - 1))
    return sorted(moved) if is_changed else None
