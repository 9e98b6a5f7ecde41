"""What `exact="values"` puts in front of an engine."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from nlscore.collation.composition import Treatment
from nlscore.collation.doubts.concerns import Concerns
from nlscore.collation.doubts.wording import Sighting, refusal
from nlscore.protocol import Trace

if TYPE_CHECKING:
    from nlscore.collation.engine import Engine
    from nlscore.collation.reference.search import Span


class Guard(Treatment):
    """Raises at a doubtful text. The kernel has the same marks, and hands such a text back to this."""

    def __init__(self, inner: "Engine", concerns: Concerns, label: str) -> None:
        super().__init__(inner)
        self._concerns, self._label = concerns, label
        self._spares_ascii = not any(concerns.marks[:0x80])

    def vouched(self, text: str) -> str:
        """The text as it is. What is not text at all is left for the engine to refuse."""
        if isinstance(text, str):
            if not (self._spares_ascii and text.isascii()) and self._concerns.suspects.search(text):
                for character, concern in self._concerns.met_in(text, self._concerns.marks):
                    raise refusal(self._label, text, Sighting(character, "", self._concerns.whole or concern))
        elif isinstance(text, os.PathLike):
            self.vouched(os.fspath(text))
        return text

    def sort_key(self, text: str) -> bytes:
        return self.inner.sort_key(self.vouched(text))

    def compare(self, a: str, b: str) -> int:
        return self.inner.compare(self.vouched(a), self.vouched(b))

    def trace(self, text: str) -> Trace:
        return self.inner.trace(self.vouched(text))

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        return self.inner.matches(self.vouched(text), self.vouched(needle), anchored)

    def kernel_options(self) -> dict[str, Any]:
        return super().kernel_options() | {"refused": self._concerns.marks}
