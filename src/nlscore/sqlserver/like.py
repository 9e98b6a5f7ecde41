"""LIKE. Each item carries forward every place that the pattern can have reached, so nothing backtracks."""

from collections.abc import Collection

from nlscore.sqlserver.characters import Alphabet, Characters
from nlscore.sqlserver.patterns import CharacterClass, Item, Wildcard


class Like:
    """One pattern. With `spare_spaces`, as in varchar, the text may have spaces left over at its end."""

    def __init__(self, items: list[Item], alphabet: Alphabet, spare_spaces: bool) -> None:
        self._alphabet = alphabet
        self._spare_spaces = spare_spaces
        weighed = (Characters(alphabet, item) if isinstance(item, str) else item for item in items)
        # A weightless literal takes no character.
        self.items = [item for item in weighed if not isinstance(item, Characters) or len(item)]

    def matches(self, units: str) -> bool:
        text = Characters(self._alphabet, units)
        reached: Collection[int] = {0}
        for item in self.items:
            if not (reached := self._after(item, text, reached)):
                return False
        furthest = max(reached)
        return furthest == len(text) or (self._spare_spaces and not units[text.bounds[furthest] :].strip(" "))

    def _after(
        self, item: Wildcard | CharacterClass | Characters, text: Characters, reached: Collection[int]
    ) -> Collection[int]:
        if item is Wildcard.ANY_NUMBER:
            return range(min(reached), len(text) + 1)
        if isinstance(item, Characters):
            return {end for start, end in text.spans(item).items() if start in reached}
        before_one = (at for at in reached if at < len(text))
        if isinstance(item, CharacterClass):
            return {at + 1 for at in before_one if item.holds(self._alphabet.key(text[at]))}
        return {at + 1 for at in before_one}
