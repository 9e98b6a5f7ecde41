"""Which of a collator's doubts some values meet."""

from collections.abc import Callable, Sequence

from nlscore.protocol import BaseCollator

Place = Callable[[int], str]
"""Given a value's index, where it stands, such as `line 4 of names.txt`."""


class Watch:
    """Looks at values, batch by batch, and then says what may be wrong for them."""

    def __init__(self, collator: BaseCollator, label: str | None = None) -> None:
        self._collator = collator
        self._met: list[str] = []

    def see(self, values: Sequence[str | None], place: Place | None = None) -> None:
        self._met = self._met or self._collator.doubts(values)

    def sentences(self) -> list[str]:
        return self._met
