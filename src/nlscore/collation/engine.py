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
from nlscore.limits import check_value
from nlscore.protocol import Level, Step, Trace, sign

if TYPE_CHECKING:
    from nlscore.collation.shortcut import Shortcut


class Engine(Protocol):
    """An order in Python. The kernel is set up from it, and hands it the texts that it cannot weigh."""

    def sort_key(self, text: str) -> bytes: ...

    def compare(self, a: str, b: str) -> int: ...

    def trace(self, text: str) -> Trace: ...

    def matches(self, text: str, needle: str) -> Iterator[Span]: ...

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

    def matches(self, text: str, needle: str) -> Iterator[Span]:
        return matches(self.settings, to_units(self.prepare(text)), to_units(self.prepare(needle)))

    def kernel_options(self) -> dict[str, Any]:
        return kernel_options(self.settings)

    def trace(self, text: str, comparing: bool = False) -> Trace:
        weighed = self.prepare(text)
        elements = list(Scanner(self.settings, to_units(weighed), comparing))
        given = keys.contributions(self.settings, elements)
        character_of = [index for index, character in enumerate(weighed) for _ in to_units(character)]
        steps: list[Step] = []
        step_of: list[int] = []
        # The members of an expansion make one step, as do the two halves of a surrogate pair.
        for element, weights in zip(elements, given, strict=True):
            step = Step(
                character_of[element.start], character_of[element.end - 1] + 1, element.rule.value, weights
            )
            if steps and step.start < steps[-1].end:
                last = steps.pop()
                step = last._replace(end=step.end, weights=tuple(map(bytes.__add__, last.weights, weights)))
            steps.append(step)
            step_of.append(len(steps) - 1)
        levels = [
            Level(
                name,
                weights,
                tuple(None if owner is None else step_of[owner] for owner in owners[: len(weights)]),
            )
            for name, weights, owners in zip(
                keys.LEVEL_NAMES,
                keys.levels(self.settings, elements),
                keys.owners(self.settings, elements),
                strict=True,
            )
        ]
        return Trace(text, tuple(steps), tuple(levels))
