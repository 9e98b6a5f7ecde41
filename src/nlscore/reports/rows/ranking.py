"""Sorts rows without holding all their keys as objects."""

import marshal
import random
import zlib
from array import array
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import compress, count, islice, pairwise
from operator import eq

from nlscore.reports.rows.keys import Key, KeysOf
from nlscore.reports.rows.table import Table, cells_of

_RUN_BLOCKS = 16
_BUCKET_ROWS = 1 << 16
_SAMPLES_A_BUCKET = 16
_MOST_UNCOMPRESSED_BYTES = 1 << 28
_WITHOUT_REFERENCES = 2  # marshal's later versions look for shared objects, which takes longer

_Piece = tuple[bytes, "array[int]"]
"""Some sorted keys, marshalled and deflated, and the indexes of their rows."""


class Ranking:
    """The order of a table's rows. After this, comparing two rows is comparing their ranks."""

    def __init__(self, table: Table, keys_of: KeysOf) -> None:
        self.order = array("I")
        """The indexes of the rows, sorted. Equal rows keep their order."""
        self.ranks = array("I", [0]) * len(table)
        """For each row, the place in `order` at which its equals begin."""
        self._ties = array("I"), array("I")
        for keys, indexes in _sorted_buckets(table, keys_of):
            self._add(keys, indexes)

    def _add(self, keys: list[Key], indexes: list[int]) -> None:
        ranks, (starts, ends), done = self.ranks, self._ties, len(self.order)
        self.order.fromlist(indexes)
        for place, index in enumerate(indexes, done):
            ranks[index] = place
        for place in compress(count(1), map(eq, keys, islice(keys, 1, None))):
            ranks[indexes[place]] = rank = ranks[indexes[place - 1]]
            if starts and starts[-1] == rank:
                ends[-1] += 1
            else:
                starts.append(rank)
                ends.append(rank + 2)

    def first_equals(self) -> Sequence[int]:
        """For each row, the index of the first row that it equals."""
        firsts = array("I", range(len(self.order)))
        for start, end in zip(*self._ties, strict=True):
            for index in self.order[start + 1 : end]:
                firsts[index] = self.order[start]
        return firsts

    def equals_of(self, index: int) -> Sequence[int]:
        """The rows that equal this one, itself included."""
        start, (starts, ends) = self.ranks[index], self._ties
        tie = bisect_left(starts, start)
        return self.order[start : ends[tie] if tie < len(starts) and starts[tie] == start else start + 1]

    def then_by(self, other: "Ranking") -> "array[int]":
        """`order`, with its ties broken by another ranking."""
        order = self.order[:]
        for start, end in zip(*self._ties, strict=True):
            order[start:end] = array("I", sorted(order[start:end], key=other.ranks.__getitem__))
        return order


def _sorted_buckets(table: Table, keys_of: KeysOf) -> Iterator[tuple[list[Key], list[int]]]:
    """A sample sort: sorted runs are cut at the same keys, and the pieces between two cuts are merged."""
    cuts = _cuts(table, keys_of)
    buckets: list[list[_Piece]] = [[] for _ in range(len(cuts) + 1)]
    held = 0
    for keys, indexes in _sorted_runs(table, keys_of):
        edges = pairwise([0, *(bisect_left(keys, cut) for cut in cuts), len(keys)])
        for bucket, (start, end) in zip(buckets, edges, strict=True):
            packed = marshal.dumps(keys[start:end], _WITHOUT_REFERENCES)
            held += len(packed)
            level = zlib.Z_NO_COMPRESSION if held <= _MOST_UNCOMPRESSED_BYTES else zlib.Z_BEST_SPEED
            bucket.append((zlib.compress(packed, level), array("I", indexes[start:end])))
    for bucket in buckets:
        keys, indexes = [], []
        for packed, more in bucket:
            keys += marshal.loads(zlib.decompress(packed))
            indexes += more
        bucket.clear()
        yield _sorted(keys, indexes)


def _cuts(table: Table, keys_of: KeysOf) -> list[Key]:
    sample = random.Random(0).choices(range(len(table)), k=len(table) // _BUCKET_ROWS * _SAMPLES_A_BUCKET)
    columns = list(zip(*(cells_of(table.value(index)) for index in sample), strict=True))
    return sorted(keys_of(columns))[_SAMPLES_A_BUCKET::_SAMPLES_A_BUCKET] if sample else []


def _sorted_runs(table: Table, keys_of: KeysOf) -> Iterator[tuple[list[Key], list[int]]]:
    blocks = table.blocks()
    while run := list(islice(blocks, _RUN_BLOCKS)):
        keys: list[Key] = []
        indexes: list[int] = []
        for more, columns in run:
            keys += keys_of(columns)
            indexes += more
        yield _sorted(keys, indexes)


def _sorted(keys: list[Key], indexes: list[int]) -> tuple[list[Key], list[int]]:
    places = sorted(range(len(keys)), key=keys.__getitem__)
    return [keys[place] for place in places], [indexes[place] for place in places]
