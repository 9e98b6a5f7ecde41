"""Sorts rows without holding all their keys as objects."""

import marshal
import zlib
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress, count, islice, pairwise, repeat
from operator import eq

from nlscore._support.engine import has_kernel
from nlscore.reports.rows.indexes import Indexes, gathered, placed_by_rank, zeros
from nlscore.reports.rows.keys import Key, KeysOf
from nlscore.reports.rows.table import Columns, Table

_USE_KERNEL = has_kernel("collation")
_RUN_BLOCKS = 16
_BUCKET_ROWS = 1 << 16
_SAMPLES_A_BUCKET = 16
_MOST_UNCOMPRESSED_BYTES = 1 << 28
_WITHOUT_REFERENCES = 2  # marshal's later versions look for shared objects, which takes longer

_Piece = tuple[bytes, "array[int]"]
"""Some sorted keys, marshalled and deflated, and the indexes of their rows."""


class Ranking:
    """The order of a table's rows. After this, comparing two rows is comparing their ranks.

    The keys are bytes, or tuples of bytes.
    """

    def __init__(self, table: Table, keys_of: KeysOf) -> None:
        self.order = zeros(len(table))
        """The indexes of the rows, sorted. Equal rows keep their order."""
        self.ranks = zeros(len(table))
        """For each row, the place in `order` at which its equals begin."""
        if _USE_KERNEL:
            from nlscore.collation._kernel import rank_keys

            blocks = (keys_of(columns) for _, columns in table.blocks())
            rank_keys(blocks, tuple(_cuts(table, keys_of)), self.order, self.ranks)
            return
        done = 0
        for keys, indexes in _sorted_buckets(table, keys_of):
            self._add(keys, indexes, done)
            done += len(indexes)

    def _add(self, keys: list[Key], indexes: list[int], done: int) -> None:
        ranks = self.ranks
        self.order[done : done + len(indexes)] = array("I", indexes)
        for place, index in enumerate(indexes, done):
            ranks[index] = place
        for place in compress(count(1), map(eq, keys, islice(keys, 1, None))):
            ranks[indexes[place]] = ranks[indexes[place - 1]]

    def first_equals(self) -> Indexes:
        """For each row, the index of the first row that it equals."""
        return gathered(self.order, self.ranks)

    def equals_of(self, index: int) -> Indexes:
        """The rows that equal this one, itself included."""
        start = self.ranks[index]
        return self.order[start : bisect_right(self.order, start, start, key=self.ranks.__getitem__)]

    def then_by(self, other: "Ranking") -> Indexes:
        """`order`, with its ties broken by another ranking."""
        return self.order[:] if other is self else placed_by_rank(self.ranks, other.order)


def rankings(table: Table, sides: Sequence[KeysOf]) -> Iterator[Ranking]:
    """The ranking of each side. Neighbours that give every row the same key share one."""
    while sides:
        alike = list(sides)
        ranking = Ranking(table, partial(_keys_while_alike, alike))
        yield from repeat(ranking, len(alike))
        sides = sides[len(alike) :]


def _keys_while_alike(alike: list[KeysOf], columns: Columns) -> Sequence[Key]:
    """The keys of the first side. The list ends before the first side whose keys differ."""
    keys = alike[0](columns)
    del alike[next((at for at in range(1, len(alike)) if alike[at](columns) != keys), len(alike)) :]
    return keys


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
    """Keys that part the rows about evenly. Samples come in runs, so that few blocks are unpacked."""
    chosen = bytearray(len(table))
    for start in range(_BUCKET_ROWS // 2, len(table) - _BUCKET_ROWS // 2, _BUCKET_ROWS):
        chosen[start : start + _SAMPLES_A_BUCKET] = b"\1" * _SAMPLES_A_BUCKET
    sample = sorted(key for _, columns in table.blocks(bytes(chosen)) for key in keys_of(columns))
    return sample[_SAMPLES_A_BUCKET::_SAMPLES_A_BUCKET]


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
