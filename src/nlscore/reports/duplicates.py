"""`duplicates`: the values that one collation holds equal."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import compress, count
from typing import NamedTuple

from attrs import evolve, frozen

from nlscore.collation.doubts.warning import quietly
from nlscore.errors import UnsupportedError
from nlscore.protocol import BaseCollator
from nlscore.reports.path_collisions import collisions
from nlscore.reports.provenance import Side, counted, notes_on, sides_with_losses, warn_of
from nlscore.reports.rows.intake import Source, table_of
from nlscore.reports.rows.keys import repeats_in, sort_keys_in
from nlscore.reports.rows.lazy import Lazy
from nlscore.reports.rows.table import Table, Value
from nlscore.sides import collator_for

_NULLS_EQUAL = (
    "A null equals only a null, as in a unique index of SQL Server. "
    "With `--skip-nulls` it equals nothing, as in one of PostgreSQL."
)


class Occurrence(NamedTuple):
    value: Value
    line: int


@frozen
class Duplicates:
    """The groups of equal values, in the order in which they begin. `values` is how many were looked at."""

    values: int
    side: Side
    notes: tuple[str, ...]
    groups: Sequence[Sequence[Occurrence]]

    @cached_property
    def rejected(self) -> int:
        """How many values a unique index would refuse: all but the first of each group."""
        return sum(map(len, self.groups)) - len(self.groups)


def duplicates(
    values: Source,
    side: str | BaseCollator,
    *,
    lines: Sequence[int] | None = None,
    repeats: bool = True,
    nulls: bool = True,
    paths: bool = False,
) -> Duplicates:
    """The values that `side` holds equal. A value may be a row of texts, as in an index on several columns.

    With `repeats=False` only groups with two different spellings or more are kept. None is a null, which
    equals only a null. With `nulls=False` a value that holds one equals nothing.

    With `paths=True` each value is a path, with a slash or backslash between its names, and the groups are
    the files and folders that would collide in a checkout. A folder ends in its separator, and has the first
    line that names it. The side for that is `ntfs`.
    """
    with quietly():
        collator = collator_for(side)
    report = duplicates_in(table_of(values, lines), collator, repeats, nulls, paths)
    warn_of([report.side])
    return evolve(report, groups=tuple(map(tuple, report.groups)))


def duplicates_in(
    table: Table, collator: BaseCollator, repeats: bool, nulls: bool, paths: bool = False
) -> Duplicates:
    """As `duplicates`, with each occurrence made only when it is read."""
    sides, losses = sides_with_losses([collator], table)
    if paths:
        notes = *notes_on(sides), *losses, *_on_git_quotes(table)
        return Duplicates(len(table), sides[0], notes, _colliding(table, collator, repeats))
    without_nulls = table.without_nulls()
    notes = *notes_on(sides), *losses, *_on_nulls(without_nulls.count(0), nulls)
    rows = table if nulls else table.only(without_nulls)
    members, starts = _groups(rows, repeats_in(rows, sort_keys_in(rows, collator)), repeats)

    def occurrence(index: int) -> Occurrence:
        return Occurrence(rows.value(index), rows.lines[index])

    def group(number: int) -> Sequence[Occurrence]:
        return Lazy(occurrence, members[starts[number] : starts[number + 1]])

    return Duplicates(len(table), sides[0], notes, Lazy(group, range(len(starts) - 1)))


def _paths_in(table: Table) -> Iterator[tuple[str, int]]:
    if table.of_rows:
        raise UnsupportedError("a path is one text, so choose one column")
    for indexes, (paths,) in table.blocks():
        yield from ((path, table.lines[index]) for index, path in zip(indexes, paths, strict=True) if path)


def _colliding(table: Table, collator: BaseCollator, repeats: bool) -> list[list[Occurrence]]:
    groups = sorted(collisions(_paths_in(table), collator, repeats))
    return [[Occurrence(seen.spelling, seen.line) for seen in group] for group in groups]


def _on_git_quotes(table: Table) -> Iterator[str]:
    quoted = (
        line for path, line in _paths_in(table) if path[0] == '"' and re.search(r"\\[0-3][0-7]{2}", path)
    )
    if (line := next(quoted, None)) is not None:
        yield (
            f"Git has spelled the path on line {line} with escapes, which hide its collisions. "
            "List the paths with `git -c core.quotepath=off ls-files`."
        )


def _groups(
    table: Table, equals: Iterable[tuple[int, int]], repeats: bool
) -> tuple[Sequence[int], Sequence[int]]:
    """The indexes of every group's members in a row, and where each group starts among them."""
    # Each member points to the next, and the last to 0, which is never a later member.
    following = array("I", [0]) * len(table)
    latest = following[:]
    is_kept = bytearray(len(table))
    for index, first in equals:
        following[latest[first] or first] = latest[first] = index
        is_kept[first] = repeats or is_kept[first] or table.value(index) != table.value(first)
    members, starts = array("I"), array("I", [0])
    for index in compress(count(), is_kept):
        members.append(member := index)
        while member := following[member]:
            members.append(member)
        starts.append(len(members))
    return members, starts


def _on_nulls(total: int, are_equal: bool) -> Iterator[str]:
    if total:
        rule = _NULLS_EQUAL if are_equal else "A value with a null equals nothing."
        yield f"There is a null in {counted(total, 'value')}. {rule}"
