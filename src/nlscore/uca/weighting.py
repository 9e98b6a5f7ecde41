"""What each collation element gives each level, under the settings (UTS #10, sections 4 and 9.6)."""

from collections.abc import Iterable
from typing import TypeAlias

from nlscore.tables.text.allkeys import Element
from nlscore.uca.memo import Memo
from nlscore.uca.settings import Settings

Weights: TypeAlias = tuple[int, ...]
"""One weight for each level but the identical one. Zero adds nothing to a key."""

# The capitals of section 10.2, table 17, and full-size kana, which ICU also counts as upper case.
_UPPER = frozenset({0x08, 0x09, 0x0A, 0x0B, 0x0C, 0x1D, 0x0E, 0x11, 0x12})
_TERTIARIES = range(0x20)
_NOT_VARIABLE = 0xFFFF


class Weighting:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.levels = tuple(level for level in settings.levels() if level != "identical")
        self.shifts = settings.variable != "non-ignorable"
        # Both lists are indexed by a tertiary weight.
        self.case_weights = [1 + ((weight in _UPPER) != settings.upper_first) for weight in _TERTIARIES]
        order = list(_TERTIARIES)
        if settings.upper_first:
            order[1:] = sorted(order[1:], key=self.case_weights.__getitem__)
        self.tertiary_weights = [order.index(weight) for weight in _TERTIARIES]
        self._weights = Memo(self._weigh)

    def weigh(self, elements: Iterable[Element], after_variable: bool = False) -> tuple[list[Weights], bool]:
        """The weights of the elements that count, and whether what follows them is after a variable."""
        weights = []
        for element in elements:
            if element.primary:
                after_variable = self.shifts and element.variable
            elif after_variable:  # table 11: an accent on a variable goes with it
                continue
            if any(row := self._weights[element]):
                weights.append(row)
        return weights, after_variable

    def _weigh(self, element: Element) -> Weights:
        primary, secondary, tertiary, variable = element
        if variable and self.shifts:
            by_level = {"quaternary": primary}
        else:
            known = tertiary in _TERTIARIES
            # An accent has no case where accents are ignored.
            has_case = tertiary and (primary or self.settings.depth > 1)
            by_level = {
                "primary": primary,
                "secondary": secondary,
                "case": self.case_weights[tertiary if known else 0] if has_case else 0,
                "tertiary": self.tertiary_weights[tertiary] if known else tertiary,
                "quaternary": _NOT_VARIABLE if tertiary else 0,
            }
        return tuple(by_level.get(level, 0) for level in self.levels)
