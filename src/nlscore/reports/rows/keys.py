"""The keys of rows, and which rows have the same one."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, count, repeat
from operator import and_, eq, ne
from typing import Any

from nlscore.protocol import BaseCollator
from nlscore.reports.rows.table import Cell, Columns, Table

Key = Any
KeysOf = Callable[[Columns], Sequence[Key]]

_MOST_KEYS_HELD = 1 << 21
_HASH_VALUES = 256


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


def first_equals(table: Table, keys_of: KeysOf) -> Sequence[int]:
    """For each row, the index of the first row with its key."""
    if len(table) <= _MOST_KEYS_HELD:
        firsts = array("I")
        for _, found in _firsts_by_block(table, keys_of, None):
            firsts.fromlist(found)
        return firsts
    firsts = array("I", range(len(table)))
    for share in _shares(table, keys_of):
        for indexes, found in _firsts_by_block(table, keys_of, share):
            for index, first in compress(zip(indexes, found, strict=True), map(ne, indexes, found)):
                firsts[index] = first
    return firsts


def _firsts_by_block(
    table: Table, keys_of: KeysOf, chosen: bytes | None
) -> Iterator[tuple[Sequence[int], list[int]]]:
    seen: dict[Key, int] = {}
    for indexes, columns in table.blocks(chosen):
        yield indexes, list(map(seen.setdefault, keys_of(columns), indexes))


def _shares(table: Table, keys_of: KeysOf) -> Iterator[bytes]:
    """Parts the rows by the hash of their keys, so that equal ones stay together and few keys are held."""
    hashes = b"".join(
        bytes(map(and_, map(hash, keys_of(columns)), repeat(_HASH_VALUES - 1)))
        for _, columns in table.blocks()
    )
    shares = min(len(table) // _MOST_KEYS_HELD + 1, _HASH_VALUES)
    for share in range(shares):
        yield hashes.translate(bytes(value % shares == share for value in range(_HASH_VALUES)))


def repeated(firsts: Sequence[int]) -> Iterator[int]:
    """The indexes of the rows that equal an earlier one."""
    return compress(count(), map(ne, firsts, count()))


def distinct(table: Table) -> Table:
    """Each different value once, at its first line."""
    firsts = first_equals(table, spellings)
    return table.only(bytes(map(eq, firsts, count())))
