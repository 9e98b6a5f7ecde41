"""The three parts of a collator: an order, what is done to text before it is weighed, and a name."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from nlscore.flags import SortFlags, flag_names
from nlscore.protocol import BaseCollator, Trace

if TYPE_CHECKING:
    from nlscore.collation.engine import Engine
    from nlscore.collation.reference.search import Span

Recipe = tuple[Callable[..., BaseCollator], tuple[Any, ...]]
"""A function and its arguments that build the collator again, as pickle wants them."""


class TextOrder(Protocol):
    """What weighs text."""

    @property
    def caveats(self) -> tuple[str, ...]: ...

    def engine(self) -> "Engine": ...


class Treatment:
    """An engine that stands before another. A subclass says what it changes, and the rest passes through."""

    def __init__(self, inner: "Engine") -> None:
        self.inner = inner

    def sort_key(self, text: str) -> bytes:
        return self.inner.sort_key(text)

    def compare(self, a: str, b: str) -> int:
        return self.inner.compare(a, b)

    def trace(self, text: str) -> Trace:
        return self.inner.trace(text)

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        return self.inner.matches(text, needle, anchored)

    def kernel_options(self) -> dict[str, Any]:
        return self.inner.kernel_options()

    def facts(self) -> tuple[object, ...]:
        return self.inner.facts()


class Call:
    """The call that built a collator, by which it is compared, shown and pickled."""

    def __init__(
        self, function: Callable[..., BaseCollator], /, *arguments: object, **options: object
    ) -> None:
        """An option that is false is taken to be the default, and left out."""
        self._function, self._arguments = function, arguments
        self._options = {name: value for name, value in options.items() if value}

    def recipe(self) -> Recipe:
        return partial(self._function, **self._options) if self._options else self._function, self._arguments

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Call) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self._function, self._arguments))

    def __repr__(self) -> str:
        options = (f"{name}={_spelt(value)}" for name, value in self._options.items())
        return f"{self._function.__name__}({', '.join([*map(_spelt, self._arguments), *options])})"


def _spelt(value: object) -> str:
    if isinstance(value, SortFlags):
        return " | ".join(f"SortFlags.{name}" for name in flag_names(value)) or "0"
    return repr(value)


class Name(NamedTuple):
    """What a collator is called in headings and in code, and what it adds to its order's caveats."""

    label: str
    call: Call
    caveats: tuple[str, ...] = ()
