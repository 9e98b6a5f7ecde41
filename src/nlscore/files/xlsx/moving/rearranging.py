"""The changes to a package that put the rows of one sheet in another order."""

from collections.abc import Iterator

from nlscore.files.document import warn
from nlscore.files.xlsx.formulas.book import Book
from nlscore.files.xlsx.formulas.move import Move
from nlscore.files.xlsx.formulas.syntax import Call, Expression, NotUnderstoodError, Reference, parse
from nlscore.files.xlsx.moving.job import Job
from nlscore.files.xlsx.moving.parts import check_parts
from nlscore.files.xlsx.moving.worksheets import Worksheet
from nlscore.files.xlsx.package import links_part

# Elements of the workbook that may name a sheet, or by chance a folder or view of the same name.
_UNDERSTOOD = ("AlternateContent", "customWorkbookViews", "definedNames", "sheets")


def rearranged(book: Book, move: Move) -> dict[str, bytes | None]:
    """The new content of each part that changes, or None for one that goes."""
    job = Job(book, move)
    _check_tables(job)
    for sheet in sorted(book.sheets, key=lambda sheet: sheet != move.sheet):
        Worksheet(job, sheet).rearrange()
    _check_names(job)
    check_parts(job)
    _update_workbook(job)
    changes: dict[str, bytes | None] = dict.fromkeys(_drop_calculation_chain(job))
    for note in job.notes.values():
        warn(f"{book.package.name}: {note}")
    return changes | {part: markup.edited() for part, markup in job.edited.items()}


def _check_tables(job: Job) -> None:
    block = job.block
    for table in job.book.tables.values():
        is_sorted = table.body.has_rows_of(block) and table.body.columns == block.columns
        if table.sheet == job.move.sheet.name and table.area.overlap(block) and not is_sorted:
            cause = f"they run through the table {table.name} ({table.area})"
            raise job.refusal(cause, "choose columns of that table, make the other list a table too")


def _check_names(job: Job) -> None:
    """A name for some of the rows would come to mean others, even if no formula uses it."""
    block, sheet = job.block, job.move.sheet.name.lower()
    for (scope, key), (name, formula) in job.book.names.items():
        # Excel's own names, and those of custom views, are print areas and filters.
        if key.startswith("_xlnm.") or ".wvu." in key:
            continue
        try:
            on_sheet = [
                r for r in _references(parse(formula)) if sheet in job.book.sheets_in(r.sheets, scope)
            ]
        except NotUnderstoodError:
            if job.mentions_sheet(formula):
                raise job.refusal(f"the name {name} (={formula[:60]}) cannot be read", "mend it") from None
            continue
        # Rows without an anchor mean something only where the name is used.
        for area in (r.area for r in on_sheet if all(line.anchored for line in r.rows)):
            if area.overlap(block) and not area.has_rows_of(block):
                cause = f"the name {name} (={formula[:60]}) has only some of them"
                raise job.refusal(cause, "give it all of the rows")


def _references(part: Expression) -> Iterator[Reference]:
    if isinstance(part, Reference):
        yield part
    elif isinstance(part, Call):
        for argument in part.arguments:
            yield from _references(argument)


def _update_workbook(job: Job) -> None:
    part = job.book.part
    markup = job.markup(part)
    for node in markup.parse().children:
        if node.name == "calcPr" and job.recalculates:
            # Without this element, a workbook counts as never calculated anyway.
            markup.set(node, "fullCalcOnLoad", "1")
        elif node.name not in _UNDERSTOOD:
            job.check_unknown(node, part, None)
    job.keep(part, markup)


def _drop_calculation_chain(job: Job) -> list[str]:
    """The chain lists the cells with formulas. Excel rebuilds a missing one, and balks at a wrong one."""
    chains = job.package.related(job.book.part, "calcChain") if job.moves_formulas else {}
    listed = {f"/{part.lower()}" for part in chains.values()}
    for index in (links_part(job.book.part), "[Content_Types].xml") if chains else ():
        markup = job.edited.get(index) or job.markup(index)
        for node in markup.parse().children:
            if node.attributes.get("Id") in chains or node.attributes.get("PartName", "").lower() in listed:
                markup.remove(node)
        job.keep(index, markup)
    return list(chains.values())
