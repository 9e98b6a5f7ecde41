"""Reports as CSV, with nothing that a spreadsheet would run or hide."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice

from nlscore._support.display import code_points, visible
from nlscore.flags import flag_names
from nlscore.reports.diff.findings import Diff
from nlscore.reports.duplicates import Duplicates
from nlscore.reports.identify.key_origins import Identification
from nlscore.reports.render.wording import NULL, shown
from nlscore.reports.rows.table import Value, cells_of

Row = Sequence[str | int | None]
"""Any text in it that is not our own has been through `inert`."""

# A spreadsheet that splits at semicolons alone does not heed our quotes, so a cell may begin after any
# semicolon. An apostrophe gets one too, so that taking one off always gives the text back.
_FORMULA = re.compile(r"""^(?= *[=+\-@＝＋－＠]|')|(?<=;)(?=[ "]*[=+\-@＝＋－＠]|')""")
_MAY_HOLD_A_FORMULA = re.compile(r"[=+\-@＝＋－＠']")
_NEEDS_QUOTES = re.compile('[,;"]')
_ROWS_AT_A_TIME = 4096


def inert(text: str | None) -> str:
    """A cell: control and invisible characters spelt out, and an apostrophe before any formula."""
    text = visible(text or "")
    if _MAY_HOLD_A_FORMULA.search(text):
        text = _FORMULA.sub("'", text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _cells(value: Value) -> list[str]:
    """A null is spelt out, and a text that is spelt alike gets an apostrophe."""
    return [NULL if cell is None else "'" * (cell == NULL) + inert(cell) for cell in cells_of(value)]


def _headings(name: str, value: Value) -> list[str]:
    return [f"{name}_{n}" for n in range(1, len(value) + 1)] if isinstance(value, tuple) else [name]


def _result(result: Value) -> str:
    return inert(shown(result, longest=None) if isinstance(result, tuple) else result)


def csv_pieces(report: Diff | Duplicates | Identification) -> Iterator[str]:
    match report:
        case Diff():
            rows = _diff(report)
        case Duplicates():
            rows = _duplicates(report)
        case Identification():
            rows = _identification(report)
    header = ("kind", *next(rows), "description")
    notes: Iterable[Row] = (("note", *[None] * (len(header) - 2), inert(note)) for note in report.notes)
    rows = chain([header], notes, rows)
    while batch := list(islice(rows, _ROWS_AT_A_TIME)):
        yield "".join(",".join(["" if cell is None else f"{cell}" for cell in row]) + "\n" for row in batch)


def _diff(report: Diff) -> Iterator[Row]:
    first = next((group.findings[0].value for each in report.comparisons for group in each.groups), "")
    values, others = _headings("value", first), _headings("other", first)
    yield (
        *("before_side", "after_side", *values, "line", *others, "other_line", "before", "after"),
        *("characters", "reason", "level_before", "level_after"),
    )
    recurring = lru_cache(1024)(_result)
    for comparison in report.comparisons:
        sides = inert(comparison.before.label), inert(comparison.after.label)
        for group in comparison.groups:
            kind, description = group.change.value, inert(group.description)
            for _, value, line, other, other_line, before, after, cause in group.findings:
                against = [""] * len(others) if other is None else _cells(other)
                pair = *_cells(value), line, *against, other_line, recurring(before), recurring(after)
                why = code_points(cause.characters), cause.reason.value, *map(recurring, cause.levels)
                yield kind, *sides, *pair, *why, description


def _duplicates(report: Duplicates) -> Iterator[Row]:
    first = report.groups[0][0].value if report.groups else ""
    yield "group", "line", *_headings("value", first)
    for number, group in enumerate(report.groups, 1):
        kind, description = "first", None
        for value, line in group:
            yield kind, number, line, *_cells(value), description
            kind, description = "duplicate", description or f"equals line {line}"


def _identification(report: Identification) -> Iterator[Row]:
    yield "releases", "locales", "required", "forbidden", "optional"
    for origin in report.origins:
        locales = " ".join(name or '""' for name in chain.from_iterable(origin.orders))
        for pattern in origin.flags:
            flags = (" ".join(flag_names(part)) for part in pattern)
            yield "origin", inert(" ".join(origin.releases)), inert(locales), *flags, None
