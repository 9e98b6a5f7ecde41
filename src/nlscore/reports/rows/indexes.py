"""Loops over arrays of row indexes. The kernel has each of them too."""

from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import chain, pairwise, repeat
from typing import TYPE_CHECKING

from nlscore._support.engine import has_kernel

if TYPE_CHECKING:
    Indexes = array[int]
else:
    Indexes = array

_USE_KERNEL = has_kernel("reports")
if _USE_KERNEL:
    from nlscore.reports import _kernel


def zeros(count: int) -> Indexes:
    return array("I", [0]) * count


def gathered(values: Indexes, places: Indexes) -> Indexes:
    """The value at each of the places."""
    if not _USE_KERNEL:
        return array("I", map(values.__getitem__, places))
    _kernel.gather(values, places, result := zeros(len(places)))
    return result


def placed_by_rank(ranks: Indexes, rows: Indexes) -> Indexes:
    """All the rows, sorted by their ranks. A rank is the number of lesser rows. Equals keep their order."""
    result = zeros(len(rows))
    if _USE_KERNEL:
        _kernel.place_by_rank(ranks, rows, result)
        return result
    taken = zeros(len(rows))
    for row in rows:
        rank = ranks[row]
        result[rank + taken[rank]] = row
        taken[rank] += 1
    return result


def moves(order: Indexes, ranks: Indexes) -> tuple[bytearray, Indexes]:
    """The fewest rows that must move to put `order` in the order of `ranks`, as a byte for each row.

    The array has, for each of those, a row that it passes: the nearest that stays, on the side it moves to.
    """
    is_moved, passed = bytearray(len(ranks)), zeros(len(ranks))
    if _USE_KERNEL:
        _kernel.mark_displaced(order, ranks, is_moved, passed)
        return is_moved, passed
    in_order = gathered(ranks, order)
    for left, right in pairwise(chain([-1], _longest_rising_run(in_order), [len(order)])):
        if right - left > 1:
            for place in range(left + 1, right):
                moves_up = left >= 0 and in_order[place] < in_order[left]
                row = order[place]
                is_moved[row], passed[row] = True, order[left if moves_up else right]
    return is_moved, passed


def band_edges(count: int, bands: int) -> list[int]:
    """Where each of some equal bands of an order starts, and where the last one ends."""
    return [band * count // bands for band in range(bands + 1)]


def traffic(before: Indexes, after: Indexes, marks: bytearray, bands: int) -> list[tuple[int, int, int, int]]:
    """A band of one order, a band of the other, a mark, and the number of rows that have all three.

    There are at most 64 bands, and a row's mark is below 16.
    """
    if _USE_KERNEL:
        return _kernel.traffic(before, after, marks, bands)
    sizes = (end - start for start, end in pairwise(band_edges(len(before), bands)))
    band_at = bytes(chain.from_iterable(map(repeat, range(bands), sizes)))
    sources = bytearray(len(before))
    for row, band in zip(before, band_at, strict=True):
        sources[row] = band
    kinds = zip(map(sources.__getitem__, after), band_at, map(marks.__getitem__, after), strict=True)
    return [(*kind, rows) for kind, rows in Counter(kinds).items()]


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
