"""Names the character and level behind a change, quickly enough for a million findings.

Keys are cheap and traces are dear. So each suspicion is tested with keys, and at most the few characters
around a difference are traced. Those recur, and are remembered.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from nlscore.protocol import BaseCollator, Difference
from nlscore.reports.diff.findings import Cause, Reason
from nlscore.reports.diff.scales import Scales
from nlscore.reports.rows.table import Value

Signs = tuple[int, int]

_WIDEST_WINDOW = 1 << 14
_SPARE_LENGTH = 64
_WINDOWS_KEPT = 1 << 16
_LONGEST_SHORT_PAIR = 4
_DIGITS = re.compile("[0-9]+")

# A character is uneven if it has a primary weight on one side only, or any weight on one side only.
_EVEN, _MINOR, _PRIMARY = "0", "1", "2"


class _Verdict(NamedTuple):
    """The level that decides a pair on each side, and the piece of each text at which the sides part ways."""

    levels: tuple[str | None, str | None]
    pieces: tuple[str, str]
    heavier: int | None = None
    """The index of the heavier piece, where a primary weight does not decide on both sides."""


class _Translation(dict[int, str]):
    """A table for `str.translate` that fills itself."""

    def __init__(self, answer: Callable[[str], str]) -> None:
        self._answer = answer

    def __missing__(self, code_point: int) -> str:
        self[code_point] = answer = self._answer(chr(code_point))
        return answer


class Explainer:
    """Finds causes for one pair of collators."""

    def __init__(self, before: BaseCollator, after: BaseCollator) -> None:
        self._before, self._after = old, new = Scales(before), Scales(after)
        self._blame_weight = cache(lambda c: Cause(c, Reason.WEIGHT, (old.level(c), new.level(c))))
        self._unevenness = _Translation(self._grade)
        self._even_only = _Translation(lambda c: "" if self._is_uneven(c) else c)
        self._strays = cache(lambda text: old.place(text) != new.place(text))
        self._blame_window = lru_cache(_WINDOWS_KEPT)(self._blame)
        self._short_signs = lru_cache(_WINDOWS_KEPT)(self._signs)
        self._parted = lru_cache(_WINDOWS_KEPT)(lambda x, y: (old.parts(x, y), new.parts(x, y)))
        self._top_levels = old.top_level, new.top_level
        self._blame_number = cache(lambda digit: Cause(digit, Reason.NUMBER, self._top_levels))

    def cause(self, value: Value, other: Value, signs: Signs | None = None) -> Cause:
        """Why `value` compares with `other` as `signs[0]` before and as `signs[1]` after."""
        if isinstance(value, str) and isinstance(other, str):
            return self._in_texts(value, other, signs or self._signs(value, other))
        # The first column that either side sees a difference in is the one that they disagree on.
        for a, b in zip(value, other, strict=True):
            if a != b and any(in_column := self._signs(a, b)):
                return self._in_texts(a, b, in_column)
        return Cause("", Reason.CONTEXT)

    def _in_texts(self, value: str, other: str, signs: Signs) -> Cause:
        # One huge value may be the other of very many, and must not be weighed again for each.
        enough = len(value) + _SPARE_LENGTH
        if len(other) > enough and self._signs(value, other[:enough]) == signs:
            other = other[:enough]
        if cause := self._padding(value, other, signs):
            return cause
        start = self._parting(value, other)
        # Numbers seldom recur, so they must not need a trace. The 1 stands for the digits that both share.
        x = _DIGITS.match(value, start)
        if x and (y := _DIGITS.match(other, start)) and self._signs(f"1{x[0]}", f"1{y[0]}") == signs:
            return self._blame_number(value[start])
        if uneven := self._uneven_character(value, other, start):
            without = value.translate(self._even_only), other.translate(self._even_only)
            before, after = self._signs(*without)
            if before == after:
                return self._blame_weight(uneven)
            if (before, after) == signs:
                value, other = without
                start = self._parting(value, other)
        if cause := self._passed_over(value, other, start, signs):
            return cause
        for a, b in _windows(value, other, start):
            if (self._short_signs if len(a) + len(b) <= _LONGEST_SHORT_PAIR else self._signs)(a, b) == signs:
                return self._blame_window(a, b, signs)
        return Cause("", Reason.CONTEXT)

    def _padding(self, value: str, other: str, signs: Signs) -> Cause | None:
        """Spaces at the end, if they alone part two values. A side that pads may well weigh other spaces."""
        if 0 not in signs or " " not in (value[-1:], other[-1:]):
            return None
        sides = self._before, self._after
        if not sides[signs.index(0)].pads or any(self._signs(value.rstrip(" "), other.rstrip(" "))):
            return None
        old, new = (scales.level(" ") if sign else None for scales, sign in zip(sides, signs, strict=True))
        return Cause(" ", Reason.DISTINCTION, (old, new)) if old or new else None

    def _passed_over(self, value: str, other: str, start: int, signs: Signs) -> Cause | None:
        """The characters at `start`, if one side decides by them and the other by a later primary weight.

        So long a window seldom recurs, so two digits stand for what decides later.
        """
        x, y = value[start : start + 1], other[start : start + 1]
        if (lenient := self._lenient_side(x, y)) is None:
            return None
        a, b = (f"{x}1", f"{y}0") if signs[lenient] > 0 else (f"{x}0", f"{y}1")
        scales = (self._before, self._after)[lenient]
        if self._short_signs(a, b) != signs or not scales.parts_texts(value, other, signs[lenient]):
            return None
        cause = self._blame_window(a, b, signs)
        return cause if cause.characters in (x, y) else None

    def _lenient_side(self, x: str, y: str) -> int | None:
        """The side that gives two characters one primary weight, if the other does not."""
        old, new = self._parted(x, y)
        return int(old) if x and y and old != new else None

    def _signs(self, a: str, b: str) -> Signs:
        if a == b:
            return 0, 0
        old, new = self._before.key, self._after.key
        old_a, old_b, new_a, new_b = old(a), old(b), new(a), new(b)
        return (old_a > old_b) - (old_a < old_b), (new_a > new_b) - (new_a < new_b)

    def _parting(self, a: str, b: str) -> int:
        """Where the texts first differ in a primary weight or, failing that, at all."""
        first = None
        for index, (x, y) in enumerate(zip(a, b, strict=False)):
            if x != y:
                if any(self._parted(x, y)):
                    return index
                first = index if first is None else first
        return min(len(a), len(b)) if first is None else first

    def _grade(self, character: str) -> str:
        old, new = self._blame_weight(character).levels
        if (old == self._before.top_level) != (new == self._after.top_level):
            return _PRIMARY
        return _MINOR if (old is None) != (new is None) else _EVEN

    def _is_uneven(self, text: str) -> bool:
        return len(text) == 1 and self._unevenness[ord(text)] != _EVEN

    def _uneven_character(self, a: str, b: str, start: int) -> str | None:
        """The uneven character that is likeliest to decide: the strongest, and then the first."""
        # Mostly it is where the texts part, and the rest need not be graded.
        for character in a[start : start + 1] + b[start : start + 1]:
            if self._unevenness[ord(character)] == _PRIMARY:
                return character
        grades_a, grades_b = a.translate(self._unevenness), b.translate(self._unevenness)
        for grade, begin in (_PRIMARY, start), (_MINOR, start), (_PRIMARY, 0), (_MINOR, 0):
            if grade in grades_a or grade in grades_b:
                in_a, in_b = grades_a.find(grade, begin), grades_b.find(grade, begin)
                if in_a >= 0 and not 0 <= in_b < in_a:
                    return a[in_a]
                if in_b >= 0:
                    return b[in_b]
        return None

    def _blame(self, a: str, b: str, signs: Signs) -> Cause:
        """The cause within two short texts that compare as the values do."""
        if len(a) == len(b) == 1 and all(self._parted(a, b)):
            levels, (x, y), heavier = _Verdict(self._top_levels, (a, b))
        else:
            levels, (x, y), heavier = self._traced(a, b, signs)
        blames_b = self._suspicion(y, x, heavier, 1) > self._suspicion(x, y, heavier, 0)
        culprit = y if blames_b else x
        if self._is_uneven(culprit):
            return self._blame_weight(culprit)
        if len(culprit) > 1 and culprit.isdecimal():
            return Cause(culprit[0], Reason.NUMBER, levels)
        if not culprit:
            reason = Reason.CONTEXT
        elif 0 in signs:
            reason = Reason.DISTINCTION
        elif x == y and heavier is not None:
            reason = Reason.POSITION
        else:
            reason = Reason.LATER if (signs[1] > 0) != blames_b else Reason.EARLIER
        return Cause(culprit, reason, levels)

    def _traced(self, a: str, b: str, signs: Signs) -> _Verdict:
        old, new = self._before.difference(a, b), self._after.difference(a, b)
        levels = old.level if old else None, new.level if new else None
        found = [
            (scales.depth.get(difference.level, len(scales.depth)), difference, sign)
            for difference, scales, sign in ((old, self._before, signs[0]), (new, self._after, signs[1]))
            if difference and (difference.a or difference.b)
        ]
        if not found:
            return _Verdict(levels, ("", ""))
        # The side that decides sooner has seen something that the other passed over.
        depth, (_, in_a, in_b), sign = min(found, key=lambda entry: (entry[0], _earliness(entry[1])))
        pieces = a[in_a.start : in_a.end] if in_a else "", b[in_b.start : in_b.end] if in_b else ""
        return _Verdict(levels, pieces, int(sign < 0) if depth or 0 in signs else None)

    def _suspicion(self, piece: str, rival: str, heavier: int | None, index: int) -> tuple[bool, ...]:
        """Two pieces changed places, or merged. This ranks them by how likely each is to blame."""
        if not piece:
            return ()
        base = _base(piece)
        is_variant = base != piece[0] and (heavier is not None or base == _base(rival))
        strays = not piece.isascii() and self._strays(piece)
        # An order of code points puts the capitals apart, and before the small letters.
        small = piece.lower()
        is_capital = piece != small and (rival == small or self._lenient_side(piece, small) is not None)
        # Swedish w, and not ṽ, is what stopped being a kind of v.
        keeps_its_letter = base != piece and not any(self._parted(piece, base))
        leaves = not keeps_its_letter and self._lenient_side(piece, _base(rival)) is not None
        return (
            self._is_uneven(piece),
            len(piece) > 1,
            leaves,
            strays,
            is_variant,
            is_capital,
            index == heavier,
        )


def explainer_for(before: BaseCollator, after: BaseCollator) -> Callable[..., Cause]:
    """`Explainer.cause`, unless a side can weigh only whole values, as that of GUIDs."""
    if any(getattr(side, "whole_values_only", False) for side in (before, after)):
        return lambda *_: Cause("", Reason.CONTEXT)
    return Explainer(before, after).cause


def _base(text: str) -> str:
    return unicodedata.normalize("NFKD", text[:1])[:1]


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


def _earliness(difference: Difference) -> tuple[int, int, int]:
    steps = [step for step in (difference.a, difference.b) if step]
    return max(step.start for step in steps), -len(steps), -max(step.end - step.start for step in steps)
