"""Compares the orders that collators give to the same values."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, compress, count, pairwise, repeat

from nlscore.protocol import BaseCollator
from nlscore.reports.diff.causes import Signs, explainer_for
from nlscore.reports.diff.changes import displaced, newly_equal
from nlscore.reports.diff.findings import RELATIONS, Cause, Change, Finding, Flow, Ribbon
from nlscore.reports.diff.ledger import Ledger
from nlscore.reports.rows.keys import sort_keys_in
from nlscore.reports.rows.ranking import Ranking
from nlscore.reports.rows.table import Table

_BANDS = 24
_MOST_DRAWN_SINGLY = 40
_MARKS: list[Change | None] = [None, *Change]

_Ranks = tuple[Sequence[int], Sequence[int]]


def compare_orders(table: Table, collators: Sequence[BaseCollator]) -> Iterator[tuple[Ledger, Flow | None]]:
    """What changes from each collator to the next. The table gains a last row, of empty strings.

    That row is what a weightless value is shown against, and is otherwise left out.
    """
    blank = len(table)
    table.extend([[""]] * table.width, [0])
    rankings = (Ranking(table, sort_keys_in(table, collator)) for collator in collators)
    drawn = None
    for (before, after), sides in zip(pairwise(rankings), pairwise(collators), strict=True):
        ranks = before.ranks, after.ranks
        ledger, explain = Ledger(partial(_finding, table, ranks)), explainer_for(*sides)
        gravest = bytearray(blank)
        for change, pairs in order_changes(before, after, blank):
            mark = _MARKS.index(change)
            for index, other in pairs:
                cause = explain(table.value(index), table.value(other), _signs(ranks, index, other))
                ledger.add(change, index, other, cause)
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


def _finding(table: Table, ranks: _Ranks, change: Change, index: int, other: int, cause: Cause) -> Finding:
    old, new = _signs(ranks, index, other)
    other_line = None if other == len(table) - 1 else table.lines[other]
    pair = table.value(index), table.lines[index], table.value(other), other_line
    return Finding(change, *pair, RELATIONS[old], RELATIONS[new], cause)


def order_changes(
    before: Ranking, after: Ranking, blank: int
) -> Iterator[tuple[Change, Iterable[tuple[int, int]]]]:
    """Each kind of change, with its pairs of indexes in the order of the file."""
    old_firsts, new_firsts = before.first_equals()[:blank], after.first_equals()[:blank]
    # 1 for a value that loses all its weight, and 2 for one that gains it.
    reweighed = bytearray(blank + 1)
    for mark, one, other in (1, after, before), (2, before, after):
        for index in one.equals_of(blank):
            if other.ranks[index] != other.ranks[blank]:
                reweighed[index] = mark
    yield Change.MERGE, newly_equal(old_firsts, new_firsts)
    yield Change.LOST_WEIGHT, zip(compress(count(), reweighed.replace(b"\2", b"\0")), repeat(blank))
    yield Change.SPLIT, newly_equal(new_firsts, old_firsts)
    yield Change.GAINED_WEIGHT, zip(compress(count(), reweighed.replace(b"\1", b"\0")), repeat(blank))
    # Such a value passes nearly every other, which is no further news.
    weighed = before.then_by(after)
    weighed.remove(blank)
    if any(reweighed):
        weighed = array("I", (index for index in weighed if not reweighed[index]))
    yield Change.REORDER, displaced(weighed, after.ranks)


def _flow(table: Table, before: Sequence[int], after: Sequence[int], marks: bytearray) -> Flow:
    bands = len(before) if len(before) <= _MOST_DRAWN_SINGLY else _BANDS
    edges = [band * len(before) // bands for band in range(bands + 1)]
    band_at = bytes(chain.from_iterable(repeat(band, edges[band + 1] - edges[band]) for band in range(bands)))
    sources = bytearray(len(before))
    for index, band in zip(before, band_at, strict=True):
        sources[index] = band
    traffic = Counter(
        zip(map(sources.__getitem__, after), band_at, map(marks.__getitem__, after), strict=True)
    )
    return Flow(
        tuple(table.value(before[edge]) for edge in edges[:-1]),
        tuple(table.value(after[edge]) for edge in edges[:-1]),
        tuple(Ribbon(source, target, _MARKS[mark], n) for (source, target, mark), n in traffic.items()),
    )
