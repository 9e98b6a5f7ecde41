"""Paths weighed name by name, so that a folder's content follows it directly."""

import os
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from nlscore.collation.composition import Treatment
from nlscore.collation.engine import LinguisticEngine
from nlscore.collation.ordinal import ordinal_key
from nlscore.collation.reference import keys
from nlscore.limits import checked
from nlscore.protocol import Level, Step, Trace, owners, sign

if TYPE_CHECKING:
    from nlscore.collation.reference.search import Span

_SEPARATORS = re.compile(r"[/\\]")
_BETWEEN_NAMES = b"\0\0"  # below every unit of a name


def _name_of(text: str) -> str:
    return checked(os.fspath(text) if isinstance(text, os.PathLike) else text)


class NameByName(Treatment):
    """Each name's key follows the rules of comparison, and its upper-cased units break ties."""

    inner: LinguisticEngine

    def __init__(self, inner: LinguisticEngine, upper: Mapping[int, int]) -> None:
        super().__init__(inner)
        self._upper = upper

    def facts(self) -> tuple[object, ...]:
        return *super().facts(), "explorer", sorted(self._upper.items())

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        return super().matches(_name_of(text), _name_of(needle), anchored)

    def _tie_break(self, name: str) -> bytes:
        return ordinal_key(name.translate(self._upper))

    def sort_key(self, text: str) -> bytes:
        names = _SEPARATORS.split(_name_of(text))
        return _BETWEEN_NAMES.join(
            self.inner.reference.full_key(n, comparing=True) + self._tie_break(n) for n in names
        )

    def compare(self, a: str, b: str) -> int:
        """Not quite by keys, which cannot follow the rule for a number against a digit such as ²."""
        a_names, b_names = (_SEPARATORS.split(_name_of(path)) for path in (a, b))
        for x, y in zip(a_names, b_names, strict=False):
            if order := self.inner.compare(x, y) or sign(self._tie_break(x), self._tie_break(y)):
                return order
        return sign(len(a_names), len(b_names))

    def kernel_options(self) -> dict[str, Any]:
        return super().kernel_options() | {"layout": "paths", "upper_case": dict(self._upper)}

    def trace(self, text: str) -> Trace:
        """The six levels come again for each name of a path."""
        text = _name_of(text)
        steps: list[Step] = []
        levels: list[Level] = []
        start = 0
        for name in _SEPARATORS.split(text):
            if start:
                steps.append(Step(start - 1, start, "path separator", (b"",) * (len(keys.LEVEL_NAMES) + 1)))
            part, first = self.inner.reference.trace(name, comparing=True), len(steps)
            ties = [self._tie_break(name[step.start : step.end]) for step in part.steps]
            for step, tie in zip(part.steps, ties, strict=True):
                steps.append(Step(start + step.start, start + step.end, step.rule, (*step.weights, tie)))
            ordinal = Level("ordinal", b"".join(ties), owners(ties))
            for level in (*part.levels, ordinal):
                levels.append(
                    level._replace(steps=tuple(None if i is None else first + i for i in level.steps))
                )
            start += len(name) + 1
        return Trace(text, tuple(steps), tuple(levels))
