"""The order of UTF-16 units, which needs no table."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from nlscore._support.matching import occurrences
from nlscore._support.utf16 import pack_units, to_units
from nlscore.collation.ordinal.casing import ordinal_key
from nlscore.limits import checked
from nlscore.protocol import Level, Step, Trace, sign

if TYPE_CHECKING:
    from nlscore.collation.reference.search import Span


class UnitOrder:
    """An order, and its own engine. With `little_endian`, units after the first go by their low byte."""

    caveats: tuple[str, ...] = ()

    def __init__(self, little_endian: bool = False) -> None:
        self._little_endian = little_endian

    def engine(self) -> "UnitOrder":
        return self

    def sort_key(self, text: str) -> bytes:
        key = ordinal_key(checked(text))
        return key[:2] + pack_units(text)[2:] if self._little_endian else key

    def compare(self, a: str, b: str) -> int:
        return sign(self.sort_key(a), self.sort_key(b))

    def trace(self, text: str) -> Trace:
        key = self.sort_key(text)
        steps: list[Step] = []
        owners: list[int] = []
        for index, character in enumerate(text):
            weights = key[len(owners) : len(owners) + 2 * len(to_units(character))]
            steps.append(Step(index, index + 1, "code unit", (weights,)))
            owners += [index] * len(weights)
        return Trace(text, tuple(steps), (Level("ordinal", key, tuple(owners)),))

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        from nlscore.collation.reference.search import Span

        units, wanted = to_units(checked(text)), to_units(checked(needle))
        for start in occurrences(units[: len(wanted)] if anchored else units, wanted):
            yield Span(start, start + len(wanted), start + len(wanted) == len(units))

    def kernel_options(self) -> dict[str, Any]:
        return {"layout": "legacy binary" if self._little_endian else "ordinal"}

    def facts(self) -> tuple[object, ...]:
        return "units", self._little_endian
