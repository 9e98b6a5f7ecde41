"""The four questions that a collator answers about a needle, from its engine's matches."""

from collections import deque
from collections.abc import Iterable
from typing import TYPE_CHECKING

from nlscore._support.utf16 import python_span
from nlscore.protocol import Match

if TYPE_CHECKING:
    from nlscore.collation.engine import Engine
    from nlscore.collation.reference.search import Span


class Searcher:
    """The kernel has the same methods, and hands these the texts that it cannot search."""

    def __init__(self, engine: "Engine") -> None:
        self._engine = engine

    def find(self, text: str, needle: str) -> Match | None:
        return _first(text, self._engine.matches(text, needle))

    def rfind(self, text: str, needle: str) -> Match | None:
        return _first(text, deque(self._engine.matches(text, needle), maxlen=1))

    def startswith(self, text: str, prefix: str) -> bool:
        return any(self._engine.matches(text, prefix, anchored=True))

    def endswith(self, text: str, suffix: str) -> bool:
        return any(span.is_suffix for span in self._engine.matches(text, suffix))


def _first(text: str, spans: Iterable["Span"]) -> Match | None:
    span = next(iter(spans), None)
    return None if span is None else Match(*python_span(str(text), span.start, span.end))
