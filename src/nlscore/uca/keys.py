"""Forming sort keys (UTS #10, section 7.3).

A key is its levels in turn. A level is non-zero 16-bit weights, big-endian, and then 0000. So no key
is the start of another. Here a level is a `str` with one character for each weight.
"""

from codecs import utf_16_be_decode, utf_16_be_encode
from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

from nlscore import limits
from nlscore._engine import has_kernel
from nlscore.errors import TableError
from nlscore.uca.matching import pieces
from nlscore.uca.memo import Memo
from nlscore.uca.settings import LEVELS
from nlscore.uca.table import ElementTable, split_large
from nlscore.uca.weighting import Weighting

FORMAT = 1
"""Raise this with any change to the bytes of keys."""


class _NeedsContextError(Exception):
    """A character's weights can depend on what comes before it."""


def level_bytes(weights: str) -> bytes:
    return utf_16_be_encode(weights, "surrogatepass")[0]


def identical_weights(nfd: str) -> str:
    """S3.10: the code points themselves."""
    return "".join(chr(weight) for character in nfd for weight in split_large(ord(character)))


class KeyMaker:
    """The reference for the C kernel."""

    def __init__(self, table: ElementTable, weighting: Weighting) -> None:
        self._table = table
        self._weighting = weighting
        self._settings = weighting.settings
        levels = self._settings.levels()
        self._backwards = self._settings.backwards and "secondary" in levels
        self._alone = Memo(self._levels_alone)
        self._by_level = [Memo(partial(self._level_alone, level)) for level in range(len(levels))]

    def sort_key(self, text: str) -> bytes:
        limits.check_value(text)
        try:
            # Section 9.5: most text needs no normalizing or matching, and weighs as its characters do.
            levels = [*map(text.translate, self._by_level), ""]
        except _NeedsContextError:
            levels = [*self.levels(text), ""]
        if self._backwards:  # S3.6
            levels[1] = levels[1][::-1]
        return utf_16_be_encode("\0".join(levels), "surrogatepass")[0]

    def levels(self, text: str) -> list[str]:
        """The whole algorithm, S1.1 to S3.10, with each level forwards."""
        nfd = self._table.characters.nfd(text)
        elements = (piece.elements for piece in pieces(nfd, self._table, self._settings.numeric))
        rows, _ = self._weighting.weigh(chain.from_iterable(elements))
        levels = [
            "".join([chr(row[level]) for row in rows if row[level]])
            for level in range(len(self._weighting.levels))
        ]
        return [*levels, identical_weights(nfd)] if self._settings.strength == "identical" else levels

    def _level_alone(self, level: int, code_point: int) -> str:
        levels = self._alone[chr(code_point)]
        if levels is None:
            raise _NeedsContextError
        return levels[level]

    def _levels_alone(self, character: str) -> list[str] | None:
        """The levels of a character that nothing before it can affect, or else None."""
        characters = self._table.characters
        first = characters.nfd(character)[0]
        needs_context = (
            any(characters.combining_classes(first))
            or self._table.continues_contraction(first)
            or (self._settings.numeric and characters.digit(first) is not None)
            or (self._weighting.shifts and not self._opens_with_primary(character))
        )
        return None if needs_context else self.levels(character)

    def _opens_with_primary(self, character: str) -> bool:
        return next(pieces(self._table.characters.nfd(character), self._table)).elements[0].primary != 0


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
    fields = [utf_16_be_decode(key, "surrogatepass", True)[0].split("\0") for key in keys]
    levels = ("".join(f"\1{field[level]}\0" for field in fields) + "\0" for level in range(level_count))
    return level_bytes("".join(levels))
