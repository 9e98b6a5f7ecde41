"""Which values merge, split or move between two lists of keys, without comparing all pairs."""

from bisect import bisect_right
from collections.abc import Hashable, Iterator, Sequence
from itertools import count


def newly_equal(before: Sequence[Hashable], after: Sequence[Hashable]) -> Iterator[tuple[int, int]]:
    """Each value that `before` tells from the first of its equals in `after`, with that first one.

    Swapping the arguments gives the splits. A value whose key is None on either side takes no part.
    """
    firsts: dict[Hashable, int] = {}
    for index, old, new in zip(count(), before, after):
        if old is not None and new is not None:
            first = firsts.setdefault(new, index)
            if first != index and before[first] != old:
                yield index, first


def displaced(order: Sequence[int], keys: Sequence[bytes]) -> Iterator[tuple[int, int]]:
    """The fewest values that must move to put `order` in the order of `keys`.

    Each comes with a value that it passes: the nearest one that stays, on the side that it moves to.
    """
    stays = _longest_rising_run([keys[index] for index in order])
    for left, right in zip([-1, *stays], [*stays, len(order)], strict=True):
        if right - left > 1:
            for index in order[left + 1 : right]:
                moves_up = left >= 0 and keys[index] < keys[order[left]]
                yield index, order[left if moves_up else right]


def _longest_rising_run(keys: Sequence[bytes]) -> list[int]:
    """The positions of a longest subsequence that never falls, by patience sorting."""
    tails: list[bytes] = []
    ends = [-1]  # ends[n] is the position at which the best run of n keys ends
    previous = []
    for position, key in enumerate(keys):
        if not tails or key >= tails[-1]:
            previous.append(ends[-1])
            tails.append(key)
            ends.append(position)
        else:
            length = bisect_right(tails, key)
            previous.append(ends[length])
            tails[length], ends[length + 1] = key, position
    run = []
    position = ends[-1]
    while position >= 0:
        run.append(position)
        position = previous[position]
    return run[::-1]
