"""The whole algorithm in Python, for texts that are already checked."""

from collections.abc import Iterable, Iterator
from itertools import chain, zip_longest

from nlscore._support.utf16 import to_units
from nlscore.collation.reference import keys, search, tracing
from nlscore.collation.reference.elements import Rule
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
        shared = order = 0
        for x, y in zip_longest(self._primary_bytes(a), self._primary_bytes(b), fillvalue=-1):
            if x != y:
                order = sign(x, y)
                break
            shared += 1
        if self._settings.numbers and (by_digits := self._compare_by_digits(a, b, shared)) is not None:
            return by_digits
        return order or sign(self.levels(a, comparing=True), self.levels(b, comparing=True))

    def _compare_by_digits(self, a: str, b: str, shared: int) -> int | None:
        """Recorded on Windows: once a number meets a digit that makes none, such as ², no more are read.

        Both weigh in the digits' script, so they meet within the `shared` primary bytes. None if none do.
        """
        for count, (x, y) in enumerate(zip_longest(*(self._number_offsets(text, shared) for text in (a, b)))):
            if x != y:
                scanners = (Scanner(self._settings, to_units(text), True, count) for text in (a, b))
                return sign(*(keys.levels(self._settings, scanner) for scanner in scanners))
        return None

    def _number_offsets(self, text: str, limit: int) -> Iterator[int]:
        """Where each number starts among the first `limit` primary bytes."""
        offset = 0
        for element in Scanner(self._settings, to_units(text), comparing=True):
            if offset >= limit:
                return
            if element.rule is Rule.NUMBER:
                yield offset
            offset += len(element.primary)

    def _primary_bytes(self, text: str) -> Iterable[int]:
        if len(text) <= _LONGEST_WEIGHED_AT_ONCE and (primaries := self._comparing_shortcut.primaries(text)):
            return primaries
        return chain.from_iterable(e.primary for e in Scanner(self._settings, to_units(text), comparing=True))

    def matches(self, text: str, needle: str, anchored: bool) -> Iterator[search.Span]:
        return search.matches(self._settings, to_units(text), to_units(needle), anchored)

    def trace(self, text: str, comparing: bool) -> Trace:
        return tracing.trace(self._settings, text, comparing)
