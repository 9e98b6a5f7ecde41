"""Forming sort keys (UTS #10, section 7.3).

A key is its levels in turn. A level is non-zero 16-bit weights, big-endian, and then 0000. So no key
is the start of another.
"""

import re
import sys
from array import array
from collections.abc import Callable, Iterable
from itertools import chain
from operator import itemgetter
from typing import Any

from nlscore import limits
from nlscore._support.engine import has_kernel
from nlscore.errors import TableError
from nlscore.uca.context import needs_context
from nlscore.uca.data.table import ElementTable, split_large
from nlscore.uca.matching import pieces
from nlscore.uca.memo import Memo
from nlscore.uca.settings import LEVELS
from nlscore.uca.weighting import Weighting

FORMAT = 1
"""Raise this with any change to the bytes of keys."""

_END = b"\0\0"
_FIELD = b"\0\1"
_LEVEL = re.compile(rb"(?:..)*?\0\0", re.DOTALL)

# The shortcut holds several objects for each character, which a long text cannot afford.
_LONGEST_SHORTCUT = 4096


def level_bytes(weights: Iterable[int]) -> bytes:
    packed = array("H", filter(None, weights))
    if sys.byteorder == "little":
        packed.byteswap()
    return packed.tobytes()


def identical_level(nfd: str) -> bytes:
    """S3.10: the code points themselves."""
    return level_bytes(chain.from_iterable(map(split_large, map(ord, nfd))))


class KeyMaker:
    """The reference for the C kernel."""

    def __init__(self, table: ElementTable, weighting: Weighting) -> None:
        self._table = table
        self._weighting = weighting
        self._settings = weighting.settings
        self._ends = (_END,) * len(self._settings.levels())
        self._longest_shortcut = 0 if self._settings.backwards else _LONGEST_SHORTCUT
        self._alone: Callable[[str], Any] = Memo(self._levels_alone).__getitem__

    def sort_key(self, text: str) -> bytes:
        limits.check_value(text)
        if len(text) <= self._longest_shortcut:
            try:
                # Section 9.5: most text needs no normalizing or matching, and weighs as its characters do.
                return b"".join(sum(zip(*map(self._alone, text), self._ends), ()))  # noqa: B905
            except TypeError:  # a character gave None
                pass
        return _END.join(self.levels(text)) + _END

    def levels(self, text: str) -> tuple[bytes, ...]:
        """The whole algorithm, S1.1 to S3.10."""
        nfd = self._table.characters.nfd(text)
        elements = (piece.elements for piece in pieces(nfd, self._table, self._settings.numeric))
        rows, _ = self._weighting.weigh(chain.from_iterable(elements))
        levels = [
            level_bytes(map(itemgetter(index), self._settings.in_key_order(rows, level)))
            for index, level in enumerate(self._weighting.levels)
        ]
        return (*levels, identical_level(nfd)) if self._settings.strength == "identical" else tuple(levels)

    def _levels_alone(self, character: str) -> tuple[bytes, ...] | None:
        return None if needs_context(character, self._table, self._weighting) else self.levels(character)


def key_function(table: ElementTable, weighting: Weighting) -> Callable[[str], bytes]:
    """The fastest `sort_key` at hand."""
    return kernel_function(table, weighting) if has_kernel("uca") else KeyMaker(table, weighting).sort_key


def kernel_function(table: ElementTable, weighting: Weighting) -> Callable[[str], bytes]:
    from nlscore.uca import _kernel

    settings, characters = weighting.settings, table.characters
    mappings = (table.trie.index, table.trie.values, table.elements, table.implicit_rules)
    try:
        return _kernel.KeyMaker(
            characters=(characters.trie.index, characters.trie.values, characters.decompositions),
            table=(*mappings, table.contraction_rows, table.longest),
            levels=tuple(level in settings.levels() for level in LEVELS),
            options=(weighting.shifts, settings.backwards, table.number_primary if settings.numeric else 0),
            weights=(bytes(weighting.case_weights), bytes(weighting.tertiary_weights)),
            limit=(limits.VALUE_LENGTH, limits.check_value),
        ).sort_key
    except ValueError as error:
        raise TableError(f"the collation element table is corrupt ({error})") from error


def merge_keys(keys: Iterable[bytes], level_count: int) -> bytes:
    """Section 1.6: each level of all the fields, before the next level of any.

    0001 opens a field and 0000 closes the level, so that records of any length compare and concatenate.
    """
    fields = [_LEVEL.findall(key) for key in keys]
    return b"".join(
        b"".join(_FIELD + field[level] for field in fields) + _END for level in range(level_count)
    )
