"""The pure-Python engine behind a collator."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

from nlscore._utf16 import to_units
from nlscore.collation import keys
from nlscore.collation.kernel_setup import kernel_options
from nlscore.collation.scanner import Scanner
from nlscore.collation.search import Span, matches
from nlscore.collation.settings import Settings
from nlscore.collation.tracing import trace
from nlscore.limits import check_value
from nlscore.protocol import Trace, sign

if TYPE_CHECKING:
    from nlscore.collation.shortcut import Shortcut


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
    def _shortcut(self) -> "Shortcut":
        from nlscore.collation.shortcut import Shortcut

        return Shortcut(self.settings)

    def prepare(self, text: str) -> str:
        """The text that is weighed. Presets trim it, or take other types."""
        check_value(text)
        return text

    def levels(self, text: str, comparing: bool = False) -> tuple[bytes, ...]:
        return keys.levels(self.settings, Scanner(self.settings, to_units(text), comparing))

    def sort_key(self, text: str) -> bytes:
        text = self.prepare(text)
        return self._shortcut.sort_key(text) or keys.join(self.levels(text))

    def compare(self, a: str, b: str) -> int:
        return sign(
            self.levels(self.prepare(a), comparing=True), self.levels(self.prepare(b), comparing=True)
        )

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator[Span]:
        return matches(self.settings, to_units(self.prepare(text)), to_units(self.prepare(needle)), anchored)

    def kernel_options(self) -> dict[str, Any]:
        return kernel_options(self.settings)

    def trace(self, text: str, comparing: bool = False) -> Trace:
        return trace(self.settings, self.prepare(text), comparing)._replace(text=text)
