"""LIKE. Each item carries forward every place that the pattern can have reached, so nothing backtracks."""

from bisect import bisect_left
from collections.abc import Callable, Collection
from itertools import dropwhile
from typing import TYPE_CHECKING

from nlscore._support.utf16 import to_units
from nlscore.sqlserver.characters import Alphabet, Characters
from nlscore.sqlserver.column import Column
from nlscore.sqlserver.patterns import CharacterClass, Item, Wildcard

if TYPE_CHECKING:
    from nlscore.collation._kernel import Kernel, Matcher

_Weighed = Wildcard | CharacterClass | Characters


def _for_kernel(item: _Weighed) -> object:
    if isinstance(item, Wildcard):
        return ... if item is Wildcard.ANY_NUMBER else None
    return item.units if isinstance(item, Characters) else item


class Like:
    """One pattern, as a test of texts."""

    def __init__(
        self, items: list[Item], alphabet: Alphabet, column: Column, vouched: Callable[[str], str]
    ) -> None:
        self._vouched = vouched
        self._alphabet = alphabet
        self._column = column
        # In varchar, the text may have spaces left over at its end.
        self._spare_spaces = column.varchar is not None
        weighed = (Characters(alphabet, item) if isinstance(item, str) else item for item in items)
        # A weightless literal takes no character.
        self._items = [item for item in weighed if not isinstance(item, Characters) or len(item)]

    def accelerated(self, kernel: "Kernel | None") -> "Like | Matcher":
        if kernel is None:
            return self
        items = tuple(map(_for_kernel, self._items))
        return kernel.like_matcher(self, items, self._column.collation.joins_pairs, self._spare_spaces)

    def __call__(self, text: str) -> bool:
        return self._matches(self._items, self._characters(text), {0})

    def locate(self, text: str) -> int | None:
        """If the text matches, the first unit from which what follows the leading `%` does."""
        characters = self._characters(text)
        if not self._matches(self._items, characters, {0}):
            return None
        rest = list(dropwhile(lambda item: item is Wildcard.ANY_NUMBER, self._items))
        if len(rest) in (0, len(self._items)):
            return 0

        def matches_by(start: int) -> bool:
            return self._matches(rest, characters, range(start + 1))

        return characters.bounds[bisect_left(range(len(characters)), True, key=matches_by)]

    def _characters(self, text: str) -> Characters:
        return Characters(self._alphabet, to_units(self._column.stored(self._vouched(text))))

    def _matches(self, items: list[_Weighed], text: Characters, reached: Collection[int]) -> bool:
        for item in items:
            if not (reached := self._after(item, text, reached)):
                return False
        furthest = max(reached)
        left_over = text.units[text.bounds[furthest] :]
        return furthest == len(text) or (self._spare_spaces and not left_over.strip(" "))

    def _after(self, item: _Weighed, text: Characters, reached: Collection[int]) -> Collection[int]:
        if item is Wildcard.ANY_NUMBER:
            return range(min(reached), len(text) + 1)
        if isinstance(item, Characters):
            return {end for start, end in text.spans(item) if start in reached}
        before_one = (at for at in reached if at < len(text))
        if isinstance(item, CharacterClass):
            return {at + 1 for at in before_one if item.holds(self._alphabet.key(text[at]))}
        return {at + 1 for at in before_one}
