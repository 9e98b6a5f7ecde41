"""What one collator makes of single characters, learnt from keys wherever a trace can be spared."""

import string
from bisect import bisect_left
from functools import cache, lru_cache

from nlscore.collation.accelerated import without_guard
from nlscore.protocol import BaseCollator, Difference, first_difference

_LANDMARKS = string.digits + string.ascii_lowercase
_TRACES_KEPT = 1024
_LONGEST_KEPT = 32


class Scales:
    """One collator, with what it has said so far.

    A character is always weighed with a digit after it. That keeps it from the end of the text, where
    some collators ignore spaces. And the digit's primary weight outranks every lower level, so the keys
    with `0` and with `9` enclose exactly the texts whose primary weights are the character's and a digit's.
    """

    def __init__(self, collator: BaseCollator) -> None:
        collator = without_guard(collator)
        self.key = collator.sort_key
        self._trace = collator.trace
        self._short_trace = lru_cache(_TRACES_KEPT)(collator.trace)
        self._digit_alone = collator.trace("0").levels
        self._landmarks = sorted(collator.sort_keys(_LANDMARKS))
        self._one, self._eight = collator.sort_keys("18")
        self._bounds = cache(lambda character: (self.key(f"{character}0"), self.key(f"{character}9")))
        self.depth = {level.name: depth for depth, level in enumerate(self._digit_alone)}
        self.pads = self.key("0 ") == self.key("0") != self.key(" 0")
        self.top_level = self._digit_alone[0].name

    def level(self, character: str) -> str | None:
        """The first level at which the character counts, if it does."""
        low, high = self._bounds(character)
        if low > self._one or high < self._eight:
            return self.top_level
        levels = zip(self._trace(f"{character}0").levels, self._digit_alone, strict=True)
        return next((level.name for level, without in levels if level.weights != without.weights), None)

    def parts(self, a: str, b: str) -> bool:
        """Whether two characters differ in their primary weights."""
        (low_a, high_a), (low_b, high_b) = self._bounds(a), self._bounds(b)
        return high_a < low_b or high_b < low_a

    def parts_texts(self, a: str, b: str, sign: int) -> bool:
        """Whether it is by their primary weights that two texts compare as `sign`."""
        low, high = (b, a) if sign > 0 else (a, b)
        return bool(sign) and self.key(f"{low}9") < self.key(f"{high}0")

    def difference(self, a: str, b: str) -> Difference | None:
        trace = self._short_trace if len(a) + len(b) <= _LONGEST_KEPT else self._trace
        return first_difference(trace(a), trace(b))

    def place(self, text: str) -> int:
        """Where the text falls among the digits and basic letters, which nearly all orders agree on."""
        return bisect_left(self._landmarks, self.key(text))
