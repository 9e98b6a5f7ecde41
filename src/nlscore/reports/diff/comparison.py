"""`diff` and its siblings: each side against the next."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from attrs import evolve

from nlscore.collation import Collator
from nlscore.collation.doubts.warning import quietly
from nlscore.errors import UnsupportedError
from nlscore.profile import WindowsProfile, as_profile
from nlscore.protocol import BaseCollator
from nlscore.reports.diff.conversions import compare_conversions, conversions_for
from nlscore.reports.diff.findings import Comparison, Diff, Flow
from nlscore.reports.diff.grouping import by_block, by_cause
from nlscore.reports.diff.joins import Join
from nlscore.reports.diff.ledger import Ledger
from nlscore.reports.diff.orders import compare_orders
from nlscore.reports.diff.patterns import compare_patterns, matcher
from nlscore.reports.provenance import (
    Side,
    counted,
    loss_notes,
    notes_on,
    sides_with_losses,
    told_apart,
    warn_of,
)
from nlscore.reports.rows.intake import Source, table_of
from nlscore.reports.rows.keys import distinct
from nlscore.reports.rows.table import Table
from nlscore.sides import collator_for
from nlscore.sides.naming import expanded, split_names
from nlscore.uca.data.blocks import NO_BLOCK, block_of

Party = str | BaseCollator | WindowsProfile
Steps = Iterable[tuple[Ledger, Flow | None]]

_FIRST_PRIVATE_PLANE = 0xF0000
_ROW = 16  # every block is made of whole rows
_SINGLE_CHARACTERS = (
    "Tables are compared one character at a time. "
    "What depends on a character's neighbours, such as a contraction, shows only on values."
)


def diff(
    values: Source,
    sides: Iterable[Party],
    *,
    what: str | int = "order",
    lines: Sequence[int] | None = None,
) -> Diff:
    """What changes in `values` from each side to the next, grouped by cause.

    The values are texts, rows of texts for a composite key, or Arrow columns. None is a null.
    `what` is `order`, whose sides are collators or their names, or else `upper`, `idn` or a code page,
    whose sides are releases. `lines` numbers the values in the findings; by default they count from 1.
    """
    return _settled(diff_of(lambda: table_of(values, lines), sides, what))


def diff_tables(sides: Iterable[Party], *, what: str | int = "order") -> Diff:
    """As `diff`, on every character that lies in a Unicode block, and grouped by block."""
    return diff_of(_every_character, sides, what, of_tables=True)


def diff_join(
    child: Source,
    parent: Source,
    sides: Iterable[Party],
    *,
    lines: Sequence[int] | None = None,
    parent_lines: Sequence[int] | None = None,
) -> Diff:
    """The values of `child` that equal other rows of `parent` from each side to the next.

    Both are as the values of `diff`, with as many columns. A row that holds a null joins nothing.
    """
    return _settled(
        join_diff_of(lambda: table_of(child, lines), lambda: table_of(parent, parent_lines), sides)
    )


def diff_like(
    values: Source,
    pattern: str,
    sides: Iterable[Party],
    *,
    escape: str | None = None,
    lines: Sequence[int] | None = None,
) -> Diff:
    """The texts that `LIKE pattern` matches on one side and not on the next."""
    return _settled(like_diff_of(lambda: table_of(values, lines), pattern, escape, sides))


# The next three read only once the sides are known to be right, and make each finding when it is asked for.
# With `samples`, the causes of a very common kind of change are looked for in a sample. Counts stay exact.


def diff_of(
    read: Callable[[], Table],
    parties: Iterable[Party],
    what: str | int,
    of_tables: bool = False,
    samples: bool = False,
) -> Diff:
    what = str(what).lower()
    steps: Steps
    if what == "order":
        collators = _collators(parties)
        table = read()
        sides, notes = sides_with_losses(collators, table, of_tables)
        notes += _on_nulls(table, "equals only a null, and sorts first")
        total, table = len(table), distinct(table)
        steps = compare_orders(table, collators, samples)
    else:
        conversions = conversions_for(what, list(map(_profile, _listed(parties))))
        _require_two(conversions)
        table = read()
        sides = told_apart(Side(conversion.label) for conversion in conversions)
        notes = _on_nulls(table, "stays a null")
        total, table = len(table), distinct(table)
        steps = compare_conversions(table, conversions)
    notes += (_SINGLE_CHARACTERS,) * of_tables
    return _report(what, total, len(table), sides, notes, steps, of_tables)


def join_diff_of(
    read: Callable[[], Table],
    read_parent: Callable[[], Table],
    parties: Iterable[Party],
    samples: bool = False,
) -> Diff:
    collators = _collators(parties)
    child, parent = read(), read_parent()
    if len(child) and len(parent) and child.width != parent.width:
        raise UnsupportedError(
            f"the child has {counted(child.width, 'column')} and the parent has {parent.width}; "
            "a join needs as many of each"
        )
    sides, notes = sides_with_losses(collators, child, parent=parent)
    notes += loss_notes(sides, collators, parent, "parent value")
    notes += _on_nulls(child, "joins nothing")
    total, child = len(child), distinct(child)
    values = len(child)
    child, parent = child.only(child.without_nulls()), parent.only(parent.without_nulls())
    join = Join(child, parent if len(child) else Table(), collators)
    if orphans := join.orphans():
        notes += (f"No side finds a row of the parent for {counted(orphans, 'distinct value')}.",)
    return _report("join", total, values, sides, notes, join.steps(samples))


def like_diff_of(
    read: Callable[[], Table], pattern: str, escape: str | None, parties: Iterable[Party]
) -> Diff:
    collators = _collators(parties)
    matchers = [matcher(collator, pattern, escape) for collator in collators]
    table = read()
    if table.of_rows:
        raise UnsupportedError("a pattern is matched against one column, and not against rows")
    sides, notes = sides_with_losses(collators, table, pattern=pattern)
    notes += _on_nulls(table, "matches nothing")
    total, table = len(table), distinct(table)
    steps = compare_patterns(table.only(table.without_nulls()), pattern, escape, matchers)
    return _report("like", total, len(table), sides, notes, steps)


def _report(
    what: str,
    total: int,
    different: int,
    sides: tuple[Side, ...],
    notes: tuple[str, ...],
    steps: Steps,
    of_tables: bool = False,
) -> Diff:
    comparisons = tuple(
        Comparison(
            old, new, by_block(ledger) if of_tables else by_cause(ledger, (old.label, new.label)), flow
        )
        for (old, new), (ledger, flow) in zip(pairwise(sides), steps, strict=True)
    )
    return Diff(what, of_tables, total, different, sides, notes_on(sides) + notes, comparisons)


def _settled(report: Diff) -> Diff:
    """The report as plain values, which compare, pickle and hold on to nothing else."""
    warn_of(report.sides)
    comparisons = (
        evolve(each, groups=tuple(evolve(group, findings=tuple(group.findings)) for group in each.groups))
        for each in report.comparisons
    )
    return evolve(report, comparisons=tuple(comparisons))


def _on_nulls(table: Table, rule: str) -> tuple[str, ...]:
    total = table.without_nulls().count(0)
    return (f"There is a null in {counted(total, 'value')}. A null {rule}.",) if total else ()


def _every_character() -> Table:
    rows = (row for row in range(0, _FIRST_PRIVATE_PLANE, _ROW) if block_of(chr(row)) != NO_BLOCK)
    return table_of(chr(code_point) for row in rows for code_point in range(row, row + _ROW))


def _listed(parties: Iterable[Party]) -> Iterable[Party]:
    typed = split_names(parties) if isinstance(parties, str) else parties
    return [each for party in typed for each in (expanded(party) if isinstance(party, str) else [party])]


def _require_two(sides: Sequence[object]) -> None:
    if len(sides) < 2:
        raise UnsupportedError("a diff needs two sides or more, such as the releases xp,10")


def _collators(parties: Iterable[Party]) -> list[BaseCollator]:
    with quietly():
        collators = [
            Collator(p) if isinstance(p, WindowsProfile) else collator_for(p) for p in _listed(parties)
        ]
    _require_two(collators)
    return collators


def _profile(party: Party) -> WindowsProfile:
    if isinstance(party, BaseCollator):
        raise UnsupportedError(
            f"only the order depends on a collator; name a release in place of {party.label}"
        )
    return as_profile(party)
