"""The whole algorithm in Python, for texts that are already checked."""

from collections.abc import Iterable, Iterator
from itertools import chain, zip_longest

from nlscore._support.utf16 import to_units
from nlscore.collation.reference import keys, search, tracing
from nlscore.collation.reference.scanner import Scanner
from nlscore.collation.reference.shortcut import Shortcut
from nlscore.collation.settings import Settings
from nlscore.protocol import Trace, sign

_LONGEST_WEIGHED_AT_ONCE = 256


class Reference:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._shortcut = Shortcut(settings, comparing=False)
        self._comparing_shortcut = Shortcut(settings, comparing=True)

    def levels(self, text: str, comparing: bool = False) -> tuple[bytes, ...]:
        return keys.levels(self._settings, Scanner(self._settings, to_units(text), comparing))

    def full_key(self, text: str, comparing: bool = False) -> bytes:
        """The key by the rules alone, with no shortcut."""
        return keys.join(self.levels(text, comparing))

    def sort_key(self, text: str) -> bytes:
        return self._shortcut.sort_key(text) or self.full_key(text)

    def compare(self, a: str, b: str) -> int:
        # Most pairs part early among the primaries, which needs neither text weighed whole.
        for x, y in zip_longest(self._primary_bytes(a), self._primary_bytes(b), fillvalue=-1):
            if x != y:
                return sign(x, y)
        return sign(self.levels(a, comparing=True), self.levels(b, comparing=True))

    def _primary_bytes(self, text: str) -> Iterable[int]:
        if len(text) <= _LONGEST_WEIGHED_AT_ONCE and (primaries := self._comparing_shortcut.primaries(text)):
            return primaries
        return chain.from_iterable(e.primary for e in Scanner(self._settings, to_units(text), comparing=True))

    def matches(self, text: str, needle: str, anchored: bool) -> Iterator[search.Span]:
        return search.matches(self._settings, to_units(text), to_units(needle), anchored)

    def trace(self, text: str, comparing: bool) -> Trace:
        return tracing.trace(self._settings, text, comparing)
