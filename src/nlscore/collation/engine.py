"""The pure-Python engine behind a collator."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, zip_longest
from typing import Any, Protocol

from nlscore._utf16 import to_units
from nlscore.collation import keys
from nlscore.collation.kernel_setup import kernel_options
from nlscore.collation.scanner import Scanner
from nlscore.collation.search import Span, matches
from nlscore.collation.settings import Settings
from nlscore.collation.shortcut import Shortcut
from nlscore.collation.tracing import trace
from nlscore.limits import check_value
from nlscore.protocol import Trace, sign

_LONGEST_WEIGHED_AT_ONCE = 256


class Engine(Protocol):
    """An order in Python. The kernel is set up from it, and hands it the texts that it cannot weigh."""

    def sort_key(self, text: str) -> bytes: ...

    def compare(self, a: str, b: str) -> int: ...

    def trace(self, text: str) -> Trace: ...

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator[Span]: ...

    def kernel_options(self) -> dict[str, Any]: ...


class LinguisticEngine:
    """The order of CompareStringEx and LCMapStringEx."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @cached_property
    def _shortcut(self) -> Shortcut:
        return Shortcut(self.settings, comparing=False)

    @cached_property
    def _comparing_shortcut(self) -> Shortcut:
        return Shortcut(self.settings, comparing=True)

    def prepare(self, text: str) -> str:
        """The text that is weighed. A preset may take other types."""
        check_value(text)
        return text

    def levels(self, text: str, comparing: bool = False) -> tuple[bytes, ...]:
        return keys.levels(self.settings, Scanner(self.settings, to_units(text), comparing))

    def sort_key(self, text: str) -> bytes:
        text = self.prepare(text)
        return self._shortcut.sort_key(text) or keys.join(self.levels(text))

    def compare(self, a: str, b: str) -> int:
        a, b = self.prepare(a), self.prepare(b)
        # Most pairs part early among the primaries, which needs neither text weighed whole.
        for x, y in zip_longest(self._primary_bytes(a), self._primary_bytes(b), fillvalue=-1):
            if x != y:
                return sign(x, y)
        return sign(self.levels(a, comparing=True), self.levels(b, comparing=True))

    def _primary_bytes(self, text: str) -> Iterable[int]:
        if len(text) <= _LONGEST_WEIGHED_AT_ONCE and (primaries := self._comparing_shortcut.primaries(text)):
            return primaries
        return chain.from_iterable(e.primary for e in Scanner(self.settings, to_units(text), comparing=True))

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator[Span]:
        return matches(self.settings, to_units(self.prepare(text)), to_units(self.prepare(needle)), anchored)

    def kernel_options(self) -> dict[str, Any]:
        return kernel_options(self.settings)

    def trace(self, text: str, comparing: bool = False) -> Trace:
        return trace(self.settings, self.prepare(text), comparing)
