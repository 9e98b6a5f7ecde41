"""Compares the orders that collators give to the same values."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, filterfalse, pairwise, repeat

from nlscore.protocol import BaseCollator
from nlscore.reports.diff.causes import Signs, explainer_for
from nlscore.reports.diff.changes import displaced, newly_equal
from nlscore.reports.diff.findings import RELATIONS, Cause, Change, Finding, Flow, Ribbon
from nlscore.reports.diff.ledger import Ledger
from nlscore.reports.rows.indexes import Indexes, band_edges, traffic
from nlscore.reports.rows.keys import sort_keys_in
from nlscore.reports.rows.ranking import Ranking, rankings
from nlscore.reports.rows.table import Table

_BANDS = 24
_MOST_DRAWN_SINGLY = 40
_MARKS: list[Change | None] = [None, *Change]

_Ranks = tuple[Sequence[int], Sequence[int]]


def compare_orders(
    table: Table, collators: Sequence[BaseCollator], samples: bool = False
) -> Iterator[tuple[Ledger, Flow | None]]:
    """What changes from each collator to the next. The table gains a last row, of empty strings.

    That row is what a weightless value is shown against, and is otherwise left out. With `samples`,
    the causes of a very common kind of change are looked for in a sample.
    """
    blank = len(table)
    table.extend([[""]] * table.width, [0])
    ranked = rankings(table, [sort_keys_in(table, collator) for collator in collators])
    drawn = None
    for (before, after), sides in zip(pairwise(ranked), pairwise(collators), strict=True):
        ranks = before.ranks, after.ranks
        ledger, explain = Ledger(partial(_finding, table, ranks)), explainer_for(*sides)
        gravest = bytearray(blank)
        for change, pairs in order_changes(before, after, blank):
            mark, both = _MARKS.index(change), array("I", chain.from_iterable(pairs))
            rows, others = both[::2], both[1::2]
            ledger.add_all(change, rows, others, partial(_cause, explain, table, ranks), samples)
            for index in rows:
                gravest[index] = gravest[index] or mark
        # Ties go as on the side before, which keeps equal values from crossing in the picture.
        earlier, drawn = drawn or before.order[:], after.then_by(before)
        for order in earlier, drawn:
            if len(order) > blank:
                order.remove(blank)
        yield ledger, _flow(table, earlier, drawn, gravest) if blank else None


def _signs(ranks: _Ranks, index: int, other: int) -> Signs:
    a, b, c, d = ranks[0][index], ranks[0][other], ranks[1][index], ranks[1][other]
    return (a > b) - (a < b), (c > d) - (c < d)


def _cause(explain: Callable[..., Cause], table: Table, ranks: _Ranks, index: int, other: int) -> Cause:
    return explain(table.value(index), table.value(other), _signs(ranks, index, other))


def _finding(table: Table, ranks: _Ranks, change: Change, index: int, other: int, cause: Cause) -> Finding:
    old, new = _signs(ranks, index, other)
    other_line = None if other == len(table) - 1 else table.lines[other]
    pair = table.value(index), table.lines[index], table.value(other), other_line
    return Finding(change, *pair, RELATIONS[old], RELATIONS[new], cause)


def order_changes(
    before: Ranking, after: Ranking, blank: int
) -> Iterator[tuple[Change, Iterable[tuple[int, int]]]]:
    """Each kind of change, with its pairs of indexes in the order of the file."""
    if before is after:
        return
    old_firsts, new_firsts = before.first_equals()[:blank], after.first_equals()[:blank]
    lost, gained = (
        [index for index in one.equals_of(blank) if other.ranks[index] != other.ranks[blank]]
        for one, other in ((after, before), (before, after))
    )
    yield Change.MERGE, newly_equal(old_firsts, new_firsts)
    yield Change.LOST_WEIGHT, zip(lost, repeat(blank))
    yield Change.SPLIT, newly_equal(new_firsts, old_firsts)
    yield Change.GAINED_WEIGHT, zip(gained, repeat(blank))
    # Such a value passes nearly every other, which is no further news.
    weighed = before.then_by(after)
    weighed.remove(blank)
    if reweighed := {*lost, *gained}:
        weighed = array("I", filterfalse(reweighed.__contains__, weighed))
    yield Change.REORDER, displaced(weighed, after.ranks)


def _flow(table: Table, before: Indexes, after: Indexes, marks: bytearray) -> Flow:
    bands = len(before) if len(before) <= _MOST_DRAWN_SINGLY else _BANDS
    edges, ribbons = band_edges(len(before), bands), traffic(before, after, marks, bands)
    return Flow(
        tuple(table.value(before[edge]) for edge in edges[:-1]),
        tuple(table.value(after[edge]) for edge in edges[:-1]),
        tuple(Ribbon(source, target, _MARKS[mark], n) for source, target, mark, n in ribbons),
    )
