"""The order of UTF-16 units, which needs no table."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from nlscore._support.matching import occurrences
from nlscore._support.utf16 import to_units
from nlscore.collation.composition import Treatment
from nlscore.collation.ordinal.casing import ordinal_key
from nlscore.limits import checked
from nlscore.protocol import Level, Step, Trace, owners, sign

if TYPE_CHECKING:
    from nlscore.collation.reference.search import Span


class UnitOrder:
    """An order, and its own engine."""

    caveats: tuple[str, ...] = ()

    def engine(self) -> "UnitOrder":
        return self

    def sort_key(self, text: str) -> bytes:
        return ordinal_key(checked(text))

    def compare(self, a: str, b: str) -> int:
        return sign(self.sort_key(a), self.sort_key(b))

    def trace(self, text: str) -> Trace:
        pieces = list(map(ordinal_key, checked(text)))
        steps = tuple(Step(at, at + 1, "code unit", (piece,)) for at, piece in enumerate(pieces))
        return Trace(text, steps, (Level("ordinal", b"".join(pieces), owners(pieces)),))

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        from nlscore.collation.reference.search import Span

        units, wanted = to_units(checked(text)), to_units(checked(needle))
        for start in occurrences(units[: len(wanted)] if anchored else units, wanted):
            yield Span(start, start + len(wanted), start + len(wanted) == len(units))

    def kernel_options(self) -> dict[str, Any]:
        return {"layout": "ordinal"}

    def facts(self) -> tuple[object, ...]:
        return ("units",)


class UpperCased(Treatment):
    """Each unit is upper-cased by itself, so every index holds for the original text too."""

    def __init__(self, inner: UnitOrder, upper: Mapping[int, int]) -> None:
        super().__init__(inner)
        self._upper = upper

    def _cased(self, text: str) -> str:
        return checked(text).translate(self._upper)

    def sort_key(self, text: str) -> bytes:
        return super().sort_key(self._cased(text))

    def compare(self, a: str, b: str) -> int:
        return super().compare(self._cased(a), self._cased(b))

    def trace(self, text: str) -> Trace:
        return super().trace(self._cased(text))._replace(text=text)

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        return super().matches(self._cased(text), self._cased(needle), anchored)

    def kernel_options(self) -> dict[str, Any]:
        return super().kernel_options() | {"upper_case": dict(self._upper)}

    def facts(self) -> tuple[object, ...]:
        return *super().facts(), sorted(self._upper.items())
