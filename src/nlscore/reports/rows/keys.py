"""The keys of rows, and which rows have the same one."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import compress
from operator import ne
from typing import Any

from nlscore.protocol import BaseCollator
from nlscore.reports.rows.hashing import hashes, recurring
from nlscore.reports.rows.table import Cell, Columns, Table

Key = Any
KeysOf = Callable[[Columns], Sequence[Key]]

_MOST_KEYS_HELD = 1 << 21


def spellings(columns: Columns) -> Sequence[Key]:
    """Keys that are equal only for rows that are spelt alike."""
    return columns[0] if len(columns) == 1 else list(zip(*columns, strict=True))


def sort_keys_in(table: Table, collator: BaseCollator) -> KeysOf:
    """Rows compare column by column. A null equals a null, and comes before every text."""

    def with_nulls(cells: Sequence[Cell]) -> list[bytes]:
        keys = iter(collator.sort_keys([cell for cell in cells if cell is not None]))
        return [b"" if cell is None else b"\1" + next(keys) for cell in cells]

    weighers = [with_nulls if has_nulls else collator.sort_keys for has_nulls in table.nullable]
    return lambda columns: spellings([weigh(cells) for weigh, cells in zip(weighers, columns, strict=True)])


def repeats_in(table: Table, keys_of: KeysOf) -> Iterator[tuple[int, int]]:
    """The index of each row with an earlier row's key, and of the first such row. Equals come in order."""
    for share in _suspects(table, keys_of):
        seen: dict[Key, int] = {}
        for indexes, columns in table.blocks(share):
            firsts = list(map(seen.setdefault, keys_of(columns), indexes))
            yield from compress(zip(indexes, firsts, strict=True), map(ne, indexes, firsts))


def first_equals(table: Table, keys_of: KeysOf) -> Sequence[int]:
    """For each row, the index of the first row with its key."""
    firsts = array("I", range(len(table)))
    for index, first in repeats_in(table, keys_of):
        firsts[index] = first
    return firsts


def distinct(table: Table) -> Table:
    """Each different value once, at its first line."""
    is_first = bytearray(b"\1") * len(table)
    for index, _ in repeats_in(table, spellings):
        is_first[index] = False
    return table.only(bytes(is_first))


def _suspects(table: Table, keys_of: KeysOf) -> Iterator[bytes]:
    """The rows that may equal another, since their keys have one hash, as a byte for each row.

    Where there are too many to hold their keys at once, they come in shares that keep equal ones together.
    """
    codes = bytearray()
    for _, columns in table.blocks():
        codes += hashes(keys_of(columns))
    suspects = recurring(codes)
    shares = suspects.count(1) // _MOST_KEYS_HELD + 1
    if shares == 1:
        yield suspects
        return
    for share in range(shares):
        pairs = zip(suspects, memoryview(codes).cast("q"), strict=True)
        yield bytes(suspect and code % shares == share for suspect, code in pairs)
