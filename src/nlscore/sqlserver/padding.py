"""The Unicode rules: Windows' order, with the shorter value padded with spaces.

No letter weighs less than the space, so padding comes to dropping the spaces that end the first level.
What they give the other levels stays: a wide space under `_WS`, a mark on a space, a hyphen's position.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from nlscore._support.utf16 import to_units
from nlscore.collation.composition import Treatment
from nlscore.collation.engine import LinguisticEngine
from nlscore.collation.reference import kana, keys
from nlscore.collation.reference.elements import Element
from nlscore.collation.reference.scanner import Scanner
from nlscore.collation.reference.shortcut import Shortcut
from nlscore.collation.settings import Settings
from nlscore.limits import checked
from nlscore.protocol import Level, Step, Trace, sign
from nlscore.tables.weights import NONSPACE_MARK

_LOW_WEIGHT = re.compile(b"[\0\1]")
# Above a separator and whatever can follow one, and below the weight 2.
_ESCAPES = {b"\0": b"\1\xff\xfe", b"\1": b"\1\xff\xff"}


def _key(levels: Sequence[bytes]) -> bytes:
    """As Windows' key, but the rare weights 0 and 1 cannot be taken for the end of their level."""
    escaped = (_LOW_WEIGHT.sub(lambda low: _ESCAPES[low[0]], level) for level in levels[1:3])
    return keys.join([levels[0], *escaped, *levels[3:]])


def unpadded_key(settings: Settings, units: str) -> bytes:
    return _key(keys.levels(settings, Scanner(settings, units, comparing=True)))


def trailing_spaces(text: str, level_count: int) -> Iterable[Step]:
    """A step for each space that ends the text."""
    spaces = range(len(text.rstrip(" ")), len(text))
    return (Step(at, at + 1, "trailing space", (b"",) * level_count) for at in spaces)


class Padded(Treatment):
    """Keys follow the rules of comparison, and comparison goes by keys, so the two cannot disagree."""

    inner: LinguisticEngine

    @cached_property
    def _shortcut(self) -> Shortcut:
        return Shortcut(self.inner.settings, comparing=True)

    @cached_property
    def _expanding_to_marks(self) -> set[str]:
        """In comparison these change the weight before them, which the shortcut does not see."""
        order = self.inner.settings.order
        expansions = ((units, order.expanded(weight)) for units, weight in order.expanding())
        return {units for units, members in expansions if any(m.script == NONSPACE_MARK for m in members)}

    @cached_property
    def _space(self) -> bytes:
        return next(iter(Scanner(self.inner.settings, " "))).primary

    def _spaces_at_end(self, elements: list[Element]) -> int:
        primaries = [element.primary for element in reversed(elements) if element.primary]
        return next((at for at, primary in enumerate(primaries) if primary != self._space), len(primaries))

    def _levels(self, text: str) -> tuple[bytes, ...]:
        settings = self.inner.settings
        elements = list(Scanner(settings, to_units(text), comparing=True))
        primaries, diacritics, cases, kana_entries, punctuation = keys.untrimmed(settings, elements)
        spaces = self._spaces_at_end(elements)
        if settings.order.reverse_diacritics and settings.has_diacritics:
            # Read from the right, a mark on a trailing space outweighs all else, as keeping the space does.
            spaces = min(spaces, len(diacritics) - len(diacritics.lstrip(keys.TRIMMED)))
            diacritics = diacritics[spaces:]
        return (
            primaries[: len(primaries) - spaces * len(self._space)],
            diacritics.rstrip(keys.TRIMMED),
            cases.rstrip(keys.TRIMMED),
            kana.level(kana_entries),
            punctuation,
        )

    def sort_key(self, text: str) -> bytes:
        text = checked(text).rstrip(" ")
        key = self._expanding_to_marks.isdisjoint(text) and self._shortcut.sort_key(text)
        is_plain = key and key.count(0) == 1 and key.count(1) == 4 and self._space + keys.SEPARATOR not in key
        return key if key and is_plain else _key(self._levels(text))

    def compare(self, a: str, b: str) -> int:
        return sign(self.sort_key(a), self.sort_key(b))

    def trace(self, text: str) -> Trace:
        weighed = self.inner.reference.trace(checked(text).rstrip(" "), comparing=True)
        primary, diacritic, *others = weighed.levels
        primaries, diacritics, *_ = self._levels(weighed.text)
        dropped = (len(primary.weights) - len(primaries)) // max(len(self._space), 1)
        skipped = dropped if self.inner.settings.order.reverse_diacritics else 0
        levels = (
            Level(primary.name, primaries, primary.steps[: len(primaries)]),
            Level(diacritic.name, diacritics, diacritic.steps[skipped:], diacritic.whole[skipped:]),
            *others,
        )
        return Trace(text, (*weighed.steps, *trailing_spaces(text, len(levels))), levels)

    def kernel_options(self) -> dict[str, Any]:
        return super().kernel_options() | {"layout": "padded", "layout_options": {}}

    def facts(self) -> tuple[object, ...]:
        return *super().facts(), "padded"
