"""Which values merge, split or move between two sides, without comparing all pairs."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain, compress, count, pairwise
from operator import ne


def newly_equal(before: Sequence[int], after: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Each value that `before` tells from the first of its equals in `after`, with that first one.

    Both give each value's first equal. Swapping them gives the splits.
    """
    for index in compress(count(), map(ne, before, after)):
        first = after[index]
        if before[first] != before[index]:
            yield index, first


def displaced(order: Sequence[int], ranks: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The fewest values that must move to put `order` in the order of `ranks`, by their index.

    Each comes with a value that it passes: the nearest one that stays, on the side that it moves to.
    """
    in_order = array("I", map(ranks.__getitem__, order))
    moves, passed = bytearray(len(ranks)), array("I", [0]) * len(ranks)
    for left, right in pairwise(chain([-1], _longest_rising_run(in_order), [len(order)])):
        if right - left > 1:
            for place in range(left + 1, right):
                moves_up = left >= 0 and in_order[place] < in_order[left]
                index = order[place]
                moves[index], passed[index] = True, order[left if moves_up else right]
    return compress(enumerate(passed), moves)


def _longest_rising_run(ranks: Sequence[int]) -> Sequence[int]:
    """The positions of a longest subsequence that never falls, by patience sorting."""
    tails = array("I")
    ends = array("i", [-1])  # ends[n] is the position at which the best run of n ranks ends
    previous = array("i")
    for position, rank in enumerate(ranks):
        if not tails or rank >= tails[-1]:
            previous.append(ends[-1])
            tails.append(rank)
            ends.append(position)
        else:
            length = bisect_right(tails, rank)
            previous.append(ends[length])
            tails[length], ends[length + 1] = rank, position
    run = array("i")
    position = ends[-1]
    while position >= 0:
        run.append(position)
        position = previous[position]
    return run[::-1]
