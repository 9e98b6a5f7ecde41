"""A column: a collation and a type, the order that they take, and what is done to text before it."""

from collections.abc import Iterator
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from nlscore._support.utf16 import to_units
from nlscore.collation.composition import Treatment
from nlscore.collation.engine import Engine, LinguisticEngine
from nlscore.limits import checked
from nlscore.protocol import Step, Trace
from nlscore.sqlserver.names import Collation
from nlscore.sqlserver.padding import Padded

if TYPE_CHECKING:
    from nlscore.collation.reference.search import Span
    from nlscore.sqlserver.varchar import Varchar


class Column(Treatment):
    """Converts text to the column's type. `order` is the engine that weighs it, before any padding."""

    def __init__(self, order: Engine, collation: Collation, varchar: "Varchar | None") -> None:
        super().__init__(Padded(order) if isinstance(order, LinguisticEngine) else order)
        self.order = order
        self.collation = collation
        self.varchar = varchar

    def stored(self, text: str) -> str:
        return self.varchar.stored(checked(text)) if self.varchar else checked(text)

    def sort_key(self, text: str) -> bytes:
        return super().sort_key(self.stored(text))

    def compare(self, a: str, b: str) -> int:
        return super().compare(self.stored(a), self.stored(b))

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        return super().matches(self.stored(text), self.stored(needle), anchored)

    def trace(self, text: str) -> Trace:
        stored = self.stored(text)
        weighed = super().trace(stored)
        return weighed._replace(text=text) if len(stored) == len(text) else _retraced(weighed, text)

    def kernel_options(self) -> dict[str, Any]:
        options = super().kernel_options()
        if self.varchar:
            options["layout_options"] |= self.varchar.kernel_options()
        return options

    def facts(self) -> tuple[object, ...]:
        return *super().facts(), *([self.varchar.stored_units] if self.varchar else [])


def _retraced(weighed: Trace, text: str) -> Trace:
    """The trace in terms of the text as given, where a character above U+FFFF became two question marks."""
    given_at = [at for at, character in enumerate(text) for _ in to_units(character)]
    units_before = [0, *accumulate(len(to_units(character)) for character in weighed.text)]
    steps: list[Step] = []
    new_index = []
    for step in weighed.steps:
        start, end = given_at[units_before[step.start]], given_at[units_before[step.end] - 1] + 1
        if steps and start < steps[-1].end:
            last = steps.pop()
            start, step = (
                last.start,
                step._replace(weights=tuple(map(bytes.__add__, last.weights, step.weights))),
            )
        new_index.append(len(steps))
        steps.append(step._replace(start=start, end=end))
    levels = (
        level._replace(steps=tuple(None if at is None else new_index[at] for at in level.steps))
        for level in weighed.levels
    )
    return Trace(text, tuple(steps), tuple(levels))
