"""Which characters gave which weights, as far as ICU tells.

ICU compresses the runs in a key's lower levels, so that no byte there belongs to one character. Those
levels are rebuilt from its collation elements, and order as the key's do. The others are the key's bytes.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from nlscore._support.utf16 import to_units
from nlscore.protocol import Step, Trace
from nlscore.targets.icu.locales import pyicu
from nlscore.uca.settings import LEVELS, Settings
from nlscore.uca.spans import AFTER_VARIABLE, IGNORABLE, Span
from nlscore.uca.tracing import trace_of_steps
from nlscore.uca.weighting import Weights

_CONTINUATION = 0xC0
_MERGE_SEPARATOR = 0x0200
_NOT_VARIABLE = 0xFFFFFFFF
_LEVEL_SEPARATOR = b"\1"
_CONTEXT_SPANS = 3


class _Element(NamedTuple):
    primary: int
    secondary: int
    case: int
    """0 for lower, 1 for mixed and 2 for upper."""
    tertiary: int


def settings_of(collator: Any) -> Settings:
    icu = pyicu()
    attribute, value = icu.UCollAttribute, icu.UCollAttributeValue
    strength = collator.getAttribute(attribute.STRENGTH)
    shifted = collator.getAttribute(attribute.ALTERNATE_HANDLING) == value.SHIFTED
    return Settings(
        strength="identical" if strength == value.IDENTICAL else strength + 1,
        variable="shifted" if shifted else "non-ignorable",
        backwards=collator.getAttribute(attribute.FRENCH_COLLATION) == value.ON,
        upper_first=collator.getAttribute(attribute.CASE_FIRST) == value.UPPER_FIRST,
        case_level=collator.getAttribute(attribute.CASE_LEVEL) == value.ON,
        numeric=collator.getAttribute(attribute.NUMERIC_COLLATION) == value.ON,
    )


def indices_by_offset(text: str) -> dict[int, int]:
    """The index in `text` for each UTF-16 offset at which a character starts or the text ends."""
    offsets = accumulate((1 + (character > "\uffff") for character in text), initial=0)
    return {offset: index for index, offset in enumerate(offsets)}


class IcuWeights:
    def __init__(self, collator: Any, language: str) -> None:
        icu = pyicu()
        self._collator = collator
        self.settings = settings = settings_of(collator)
        # ICU has a fourth level even where nothing is shifted.
        present = {*settings.levels(), *(["quaternary"] if settings.depth >= 4 else [])}
        self._levels = [level for level in LEVELS if level in present]
        self._variable_top = collator.getVariableTop() if settings.variable == "shifted" else 0
        case_first = collator.getAttribute(icu.UCollAttribute.CASE_FIRST) != icu.UCollAttributeValue.OFF
        self._case_in_tertiary = case_first and not settings.case_level
        self._rebuilt = {"secondary": 2, "case": 1, "tertiary": 2}
        """The bytes in a weight, for each level that comes from the elements."""
        # Japanese tells its two kana apart at the fourth level, by bits that the elements leave out.
        if self._variable_top and language != "ja":
            self._rebuilt["quaternary"] = 4

    def spans(self, text: str) -> Iterator[Span]:
        after_variable = False
        for start, end, elements in self._runs(text):
            rule = self._rule(end - start, elements, after_variable)
            rows = []
            for element in elements:
                if element.primary:
                    after_variable = self._is_variable(element)
                rows.append(self._weigh(element, after_variable))
            yield Span(start, end, rule, list(filter(any, rows)))

    def trace(self, text: str) -> Trace:
        spans = list(self.spans(text))
        columns = [
            self._from_elements(spans, index)
            if level in self._rebuilt
            else self._from_key(text, spans, index)
            for index, level in enumerate(self._levels)
        ]
        steps = [
            Step(span.start, span.end, span.rule, weights)
            for span, weights in zip(spans, zip(*columns, strict=True), strict=True)
        ]
        return trace_of_steps(text, spans, steps, self._levels, self.settings)

    def _runs(self, text: str) -> list[tuple[int, int, list[_Element]]]:
        """Each stretch of text that ICU reads in one go, and its elements."""
        indices = indices_by_offset(text)
        iterator = self._collator.createCollationElementIterator(to_units(text))
        runs: list[tuple[int, int, list[_Element]]] = []
        end = 0
        for half in iterator:
            if (reached := indices[iterator.getOffset()]) > end:
                runs.append((end, reached, []))
                end = reached
            _add_half(runs[-1][2], half & 0xFFFFFFFF)
        return runs

    def _is_variable(self, element: _Element) -> bool:
        return _MERGE_SEPARATOR < element.primary >> 16 <= self._variable_top

    def _rule(self, length: int, elements: list[_Element], after_variable: bool) -> str:
        leading = next(filter(any, elements), None)
        if leading is None:
            return IGNORABLE
        if not leading.primary:
            return AFTER_VARIABLE if after_variable else "diacritic"
        if self._is_variable(leading):
            return "shifted variable"
        if length > 1:
            return "contraction or number" if self.settings.numeric else "contraction"
        return "expansion" if sum(bool(element.primary) for element in elements) > 1 else "character"

    def _weigh(self, element: _Element, shifted: bool) -> Weights:
        if shifted or not any(element):
            by_level = {"quaternary": element.primary}
        else:
            case = 2 - element.case if self.settings.upper_first else element.case
            has_case = element.primary if self.settings.depth == 1 else element.secondary
            by_level = {
                "primary": element.primary,
                "secondary": element.secondary,
                "case": case + 1 if has_case else 0,
                "tertiary": element.tertiary | (case << 14 if self._case_in_tertiary else 0),
                "quaternary": _NOT_VARIABLE,
            }
        return tuple(by_level.get(level, 0) for level in self._levels)

    def _from_elements(self, spans: Sequence[Span], index: int) -> Iterator[bytes]:
        level = self._levels[index]
        for span in spans:
            rows = self.settings.in_key_order(span.weights, level)
            yield b"".join(row[index].to_bytes(self._rebuilt[level], "big") for row in rows if row[index])

    def _from_key(self, text: str, spans: Sequence[Span], index: int) -> list[bytes]:
        """Share out a level of the real key, by how much each span adds to the key of the few before it."""

        def level(start: int, end: int) -> bytes:
            key: bytes = self._collator.getSortKey(to_units(text[start:end]))
            return key[:-1].split(_LEVEL_SEPARATOR)[index]

        whole, used, last = level(0, len(text)), 0, 0
        shares = [b""] * len(spans)
        context: deque[int] = deque(maxlen=_CONTEXT_SPANS + 1)
        for number, span in enumerate(spans):
            if self._levels[index] == "identical" or any(row[index] for row in span.weights):
                context.append(span.start)
                growth = max(len(level(context[0], span.end)) - len(level(context[0], span.start)), 0)
                shares[number], used, last = whole[used : used + growth], used + growth, number
        if spans:
            shares[last] += whole[used:]
        return shares


def _add_half(elements: list[_Element], half: int) -> None:
    """ICU hands out an element as its high bytes and then, unless they are zero, its low ones."""
    primary, secondary, tertiary = half >> 16, half >> 8 & 0xFF, half & 0x3F
    if half & _CONTINUATION == _CONTINUATION:
        high = elements.pop()
        elements.append(
            _Element(high.primary | primary, high.secondary | secondary, high.case, high.tertiary | tertiary)
        )
    else:
        elements.append(_Element(primary << 16, secondary << 8, half >> 6 & 3, tertiary << 8))
