"""Which values merge, split or move between two sides, without comparing all pairs."""

from collections.abc import Iterator, Sequence
from itertools import compress, count
from operator import ne

from nlscore.reports.rows.indexes import Indexes, moves

_STRETCH = 64


def newly_equal(before: Sequence[int], after: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Each value that `before` tells from the first of its equals in `after`, with that first one.

    Both give each value's first equal. Swapping them gives the splits.
    """
    for index in differences(before, after):
        first = after[index]
        if before[first] != before[index]:
            yield index, first


def differences(a: Sequence[int], b: Sequence[int]) -> Iterator[int]:
    """The places at which two sequences differ. Most stretches of them are equal, which is quick to see."""
    for start in range(0, len(a) * (a != b), _STRETCH):
        if (in_a := a[start : start + _STRETCH]) != (in_b := b[start : start + _STRETCH]):
            yield from compress(count(start), map(ne, in_a, in_b))


def displaced(order: Indexes, ranks: Indexes) -> Iterator[tuple[int, int]]:
    """The fewest values that must move to put `order` in the order of `ranks`, each with one it passes."""
    is_moved, passed = moves(order, ranks)
    return compress(enumerate(passed), is_moved if 1 in is_moved else b"")
