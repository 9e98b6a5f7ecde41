"""What stands behind a collator: the order in Python, and the options that give it to the kernel."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

from nlscore.collation.kernel_setup import kernel_options
from nlscore.collation.settings import Settings
from nlscore.limits import checked
from nlscore.protocol import Trace

if TYPE_CHECKING:
    from nlscore.collation.reference.algorithm import Reference
    from nlscore.collation.reference.search import Span


class Engine(Protocol):
    """An order in Python. The kernel is set up from it, and hands it the texts that it cannot weigh."""

    def sort_key(self, text: str) -> bytes: ...

    def compare(self, a: str, b: str) -> int: ...

    def trace(self, text: str) -> Trace: ...

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]: ...

    def kernel_options(self) -> dict[str, Any]: ...

    def facts(self) -> tuple[object, ...]:
        """Everything that decides the keys, for the collator's version."""


class LinguisticEngine:
    """The order of CompareStringEx and LCMapStringEx."""

    def __init__(self, settings: Settings, facts: Callable[[], tuple[object, ...]] = tuple) -> None:
        self.settings = settings
        self._facts = facts

    @cached_property
    def reference(self) -> "Reference":
        # Imported late, because with the kernel most programs never need it.
        from nlscore.collation.reference.algorithm import Reference

        return Reference(self.settings)

    def sort_key(self, text: str) -> bytes:
        return self.reference.sort_key(checked(text))

    def compare(self, a: str, b: str) -> int:
        return self.reference.compare(checked(a), checked(b))

    def trace(self, text: str) -> Trace:
        return self.reference.trace(checked(text), comparing=False)

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        return self.reference.matches(checked(text), checked(needle), anchored)

    def kernel_options(self) -> dict[str, Any]:
        return kernel_options(self.settings)

    def facts(self) -> tuple[object, ...]:
        return self._facts()
