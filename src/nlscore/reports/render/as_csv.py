"""Reports as CSV, with nothing that a spreadsheet would run or hide."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice

from nlscore._support.display import code_points, visible
from nlscore.flags import flag_names
from nlscore.reports.diff.findings import Diff
from nlscore.reports.duplicates import Duplicates
from nlscore.reports.identify.key_origins import Identification

Row = Sequence[str | int | None]

# An apostrophe gets one too, so that taking one off always gives the text back.
_FORMULA = re.compile(r" *[=+\-@＝＋－＠]|'")
_ROWS_AT_A_TIME = 4096


def inert(text: str | None) -> str:
    """Spell out control and invisible characters, and put an apostrophe before what looks like a formula."""
    text = visible(text or "")
    return f"'{text}" if _FORMULA.match(text) else text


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
        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerows(batch)
        yield buffer.getvalue()


def _diff(report: Diff) -> Iterator[Row]:
    yield (
        *("before_side", "after_side", "value", "line", "other", "other_line", "before", "after"),
        *("characters", "reason", "level_before", "level_after"),
    )
    recurring = lru_cache(1024)(inert)
    for comparison in report.comparisons:
        sides = inert(comparison.before.label), inert(comparison.after.label)
        for group in comparison.groups:
            kind, description = group.change.value, inert(group.description)
            for _, value, line, other, other_line, before, after, cause in group.findings:
                pair = inert(value), line, inert(other), other_line, recurring(before), recurring(after)
                why = code_points(cause.characters), cause.reason.value, *map(recurring, cause.levels)
                yield kind, *sides, *pair, *why, description


def _duplicates(report: Duplicates) -> Iterator[Row]:
    first = report.groups[0][0].value if report.groups else ""
    columns = ["value"] if isinstance(first, str) else [f"value_{n}" for n in range(1, len(first) + 1)]
    yield "group", "line", *columns
    for number, group in enumerate(report.groups, 1):
        for index, (value, line) in enumerate(group):
            cells = map(inert, (value,) if isinstance(value, str) else value)
            description = f"equals line {group[0].line}" if index else None
            yield "duplicate" if index else "first", number, line, *cells, description


def _identification(report: Identification) -> Iterator[Row]:
    yield "releases", "locales", "required", "forbidden", "optional"
    for origin in report.origins:
        locales = " ".join(name or '""' for name in chain.from_iterable(origin.orders))
        for pattern in origin.flags:
            flags = (" ".join(flag_names(part)) for part in pattern)
            yield "origin", inert(" ".join(origin.releases)), inert(locales), *flags, None
