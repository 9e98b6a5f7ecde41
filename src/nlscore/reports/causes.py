"""Names the character and level behind a change, quickly enough for a million findings.

Keys are cheap and traces are dear. So each suspicion is tested with keys, and only single characters
and the few characters around a difference are traced. Those recur, and are remembered.
"""

import string
import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from typing import Generic, NamedTuple, TypeVar

from nlscore.protocol import BaseCollator, Difference, Step, first_difference
from nlscore.reports.findings import Cause, Reason

T = TypeVar("T")
Signs = tuple[int, int]

# A character is weighed with this after it, because some collators ignore what ends a text.
_FOLLOWER = "!"
_LANDMARKS = string.digits + string.ascii_lowercase
_WIDEST_WINDOW = 1 << 14
_REMEMBERED = 1 << 16

# How unevenly the sides weigh a character.
_EVEN, _MINOR, _PRIMARY = "0", "1", "2"


class _Weight(NamedTuple):
    """The first level at which a character counts, and its primary weights if that is the first of all."""

    level: str | None
    primary: bytes | None


class _Translation(dict[int, T], Generic[T]):
    """A table for `str.translate` that fills itself."""

    def __init__(self, answer: Callable[[str], T]) -> None:
        self._answer = answer

    def __missing__(self, code_point: int) -> T:
        self[code_point] = answer = self._answer(chr(code_point))
        return answer


class _Scales:
    """One collator, with what it has said so far."""

    def __init__(self, collator: BaseCollator) -> None:
        self.key = collator.sort_key
        self._trace = lru_cache(_REMEMBERED >> 6)(collator.trace)
        self._follower = collator.trace(_FOLLOWER)
        self._landmarks = sorted(collator.sort_keys(_LANDMARKS))
        self.depth = {level.name: depth for depth, level in enumerate(self._follower.levels)}
        self.weight = cache(self._weight)

    def _weight(self, character: str) -> _Weight:
        levels = self._trace(character + _FOLLOWER).levels
        for level, without in zip(levels, self._follower.levels, strict=True):
            if level.weights != without.weights:
                return _Weight(level.name, level.weights if level is levels[0] else None)
        return _Weight(None, None)

    def difference(self, a: str, b: str) -> Difference | None:
        return first_difference(self._trace(a), self._trace(b))

    def place(self, text: str) -> int:
        """Where the text falls among the digits and basic letters, which nearly all orders agree on."""
        return bisect_left(self._landmarks, self.key(text))


class Explainer:
    """Finds causes for one pair of collators."""

    def __init__(self, before: BaseCollator, after: BaseCollator) -> None:
        self._before, self._after = _Scales(before), _Scales(after)
        self._unevenness = _Translation(self._grade)
        self._even_only = _Translation(lambda c: c if self._unevenness[ord(c)] == _EVEN else None)
        self._weight_cause = cache(self._blame_weight)
        self._primaries = cache(lambda c: (self._before.weight(c).primary, self._after.weight(c).primary))
        self._traced = lru_cache(_REMEMBERED)(self._blame_by_trace)

    def cause(self, value: str, other: str, signs: Signs) -> Cause:
        """Why `value` compares with `other` as `signs[0]` before and as `signs[1]` after."""
        start = self._parting(value, other)
        uneven = self._uneven_character(value, other, start)
        if uneven:
            without = value.translate(self._even_only), other.translate(self._even_only)
            before, after = self._signs(*without)
            if before == after:
                return self._weight_cause(uneven)
            if (before, after) == signs:
                value, other = without
                start = self._parting(value, other)
        for a, b in _windows(value, other, start):
            if self._signs(a, b) == signs:
                return self._traced(a, b, signs)
        return Cause("", Reason.CONTEXT)

    def _signs(self, a: str, b: str) -> Signs:
        old, new = self._before.key, self._after.key
        old_a, old_b, new_a, new_b = old(a), old(b), new(a), new(b)
        return (old_a > old_b) - (old_a < old_b), (new_a > new_b) - (new_a < new_b)

    def _parting(self, a: str, b: str) -> int:
        """Where the texts first differ in a primary weight or, failing that, at all."""
        first = None
        for index, (x, y) in enumerate(zip(a, b, strict=False)):
            if x != y:
                if self._primaries(x) != self._primaries(y):
                    return index
                first = index if first is None else first
        return min(len(a), len(b)) if first is None else first

    def _grade(self, character: str) -> str:
        old, new = self._before.weight(character), self._after.weight(character)
        if (old.primary is None) != (new.primary is None):
            return _PRIMARY
        return _MINOR if (old.level is None) != (new.level is None) else _EVEN

    def _uneven_character(self, a: str, b: str, start: int) -> str | None:
        """The unevenly weighed character that is likeliest to decide: the strongest, then the first."""
        grades_a, grades_b = a.translate(self._unevenness), b.translate(self._unevenness)
        for grade, begin in (_PRIMARY, start), (_MINOR, start), (_PRIMARY, 0), (_MINOR, 0):
            if grade in grades_a or grade in grades_b:
                in_a, in_b = grades_a.find(grade, begin), grades_b.find(grade, begin)
                if in_a >= 0 and not 0 <= in_b < in_a:
                    return a[in_a]
                if in_b >= 0:
                    return b[in_b]
        return None

    def _blame_weight(self, character: str) -> Cause:
        levels = self._before.weight(character).level, self._after.weight(character).level
        return Cause(character, Reason.WEIGHT, levels)

    def _blame_by_trace(self, a: str, b: str, signs: Signs) -> Cause:
        old, new = self._before.difference(a, b), self._after.difference(a, b)
        found = [
            (difference, scales, sign)
            for difference, scales, sign in ((old, self._before, signs[0]), (new, self._after, signs[1]))
            if difference and (difference.a or difference.b)
        ]
        if not found:
            return Cause("", Reason.CONTEXT, _levels(old, new))
        difference, scales, sign = min(found, key=lambda entry: _precedence(*entry[:2]))
        texts = _covered(a, difference.a), _covered(b, difference.b)
        # Below the first level, or where one side sees no difference, the heavier text is the marked one.
        marked = scales.depth[difference.level] > 0 or 0 in signs
        index = max((0, 1), key=partial(self._suspicion, texts, int(sign < 0) if marked else None))
        culprit = texts[index]
        if len(culprit) == 1 and self._unevenness[ord(culprit)] != _EVEN:
            return self._weight_cause(culprit)
        if 0 in signs:
            return Cause(culprit, Reason.DISTINCTION, _levels(old, new))
        if texts[0] == texts[1] and difference.a != difference.b and marked:
            return Cause(culprit, Reason.POSITION, _levels(old, new))
        later = (signs[1] > 0) == (index == 0)
        return Cause(culprit, Reason.LATER if later else Reason.EARLIER, _levels(old, new))

    def _suspicion(self, texts: tuple[str, str], heavier: int | None, index: int) -> tuple[bool, ...]:
        """Two texts changed places, or merged. This ranks them by how likely each is the one that changed."""
        text = texts[index]
        if not text:
            return (False,)
        uneven = len(text) == 1 and self._unevenness[ord(text)] != _EVEN
        strayed = not text.isascii() and self._before.place(text) != self._after.place(text)
        base, rival = (unicodedata.normalize("NFKD", each)[:1] for each in (text, texts[1 - index]))
        variant = base != text[0] and (base == rival or heavier is not None)
        return True, uneven, len(text) > 1, strayed, variant, index == (heavier or 0)


def _windows(a: str, b: str, start: int) -> Iterator[tuple[str, str]]:
    """Ever wider pieces of both texts around `start`, up to the whole."""
    width, back = 1, 0
    while width <= _WIDEST_WINDOW:
        yield a[max(start - back, 0) : start + width], b[max(start - back, 0) : start + width]
        if back < min(start, width):
            back = width
        elif start + width < max(len(a), len(b)) or back < start:
            width *= 2
        else:
            return


def _precedence(difference: Difference, scales: _Scales) -> tuple[int, ...]:
    """The side that decides sooner has seen something that the other passed over."""
    steps = [step for step in (difference.a, difference.b) if step]
    return (
        scales.depth[difference.level],
        max(step.start for step in steps),
        -len(steps),
        -max(step.end - step.start for step in steps),
    )


def _covered(text: str, step: Step | None) -> str:
    return text[step.start : step.end] if step else ""


def _levels(old: Difference | None, new: Difference | None) -> tuple[str | None, str | None]:
    return old.level if old else None, new.level if new else None
