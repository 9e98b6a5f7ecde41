"""`diff` and `diff_tables`: each side against the next."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

from nlscore.collation import Collator
from nlscore.errors import UnsupportedError
from nlscore.profile import WindowsProfile, as_profile
from nlscore.protocol import BaseCollator
from nlscore.reports.diff.conversions import compare_conversions, conversions_for
from nlscore.reports.diff.findings import Comparison, Diff, Finding, Flow
from nlscore.reports.diff.grouping import by_block, by_cause
from nlscore.reports.diff.orders import compare_orders
from nlscore.reports.distinct import Distinct, distinct
from nlscore.reports.provenance import Side, notes_on, side_of, told_apart
from nlscore.sides import collator_for
from nlscore.uca.data.blocks import NO_BLOCK, block_of

Party = str | BaseCollator | WindowsProfile
Steps = Iterator[tuple[list[Finding], Flow | None]]

_FIRST_PRIVATE_PLANE = 0xF0000
_ROW = 16  # every block is made of whole rows
_SINGLE_CHARACTERS = (
    "Tables are compared one character at a time. "
    "What depends on a character's neighbours, such as a contraction, shows only on values."
)


def diff(
    values: Iterable[str],
    sides: Iterable[Party],
    *,
    what: str | int = "order",
    lines: Sequence[int] | None = None,
) -> Diff:
    """What changes in `values` from each side to the next, grouped by cause.

    `what` is `order`, whose sides are collators or their names, or else `upper`, `idn` or a code page,
    whose sides are releases. `lines` numbers the values in the findings; by default they count from 1.
    """
    return _diff(lambda: distinct(values, lines), sides, what, of_tables=False)


def diff_tables(sides: Iterable[Party], *, what: str | int = "order") -> Diff:
    """As `diff`, on every character that lies in a Unicode block, and grouped by block."""
    return _diff(_every_character, sides, what, of_tables=True)


def _every_character() -> Distinct:
    rows = (row for row in range(0, _FIRST_PRIVATE_PLANE, _ROW) if block_of(chr(row)) != NO_BLOCK)
    characters = [chr(code_point) for row in rows for code_point in range(row, row + _ROW)]
    return Distinct(characters, [None] * len(characters), len(characters))


def _diff(read: Callable[[], Distinct], parties: Iterable[Party], what: str | int, of_tables: bool) -> Diff:
    what = str(what).lower()
    sides, compare = _plan(parties.split(",") if isinstance(parties, str) else parties, what)
    if len(sides) < 2:
        raise UnsupportedError("a diff needs two sides or more, such as the releases xp,10")
    values = read()
    comparisons = tuple(
        Comparison(
            before,
            after,
            by_block(findings) if of_tables else by_cause(findings, (before.label, after.label)),
            flow,
        )
        for (before, after), (findings, flow) in zip(pairwise(sides), compare(values), strict=True)
    )
    notes = notes_on(sides) + (_SINGLE_CHARACTERS,) * of_tables
    return Diff(what, of_tables, values.total, len(values.texts), sides, notes, comparisons)


def _plan(parties: Iterable[Party], what: str) -> tuple[tuple[Side, ...], Callable[[Distinct], Steps]]:
    if what == "order":
        collators = [_collator(party) for party in parties]
        return told_apart(map(side_of, collators)), lambda values: compare_orders(values, collators)
    conversions = conversions_for(what, [_profile(party) for party in parties])
    sides = told_apart(Side(conversion.label) for conversion in conversions)
    return sides, lambda values: compare_conversions(values, conversions)


def _collator(party: Party) -> BaseCollator:
    return Collator(party) if isinstance(party, WindowsProfile) else collator_for(party)


def _profile(party: Party) -> WindowsProfile:
    if isinstance(party, BaseCollator):
        raise UnsupportedError(
            f"only the order depends on a collator; name a release in place of {party.label}"
        )
    return as_profile(party)
