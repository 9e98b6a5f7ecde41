"""A collator put together from its parts, with the C kernel in front of its engine."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from attrs.exceptions import FrozenInstanceError

from nlscore import limits
from nlscore._support.engine import has_kernel
from nlscore._support.utf16 import python_span
from nlscore.collation.composition import Name, Recipe, TextOrder
from nlscore.collation.engine import Engine
from nlscore.protocol import BaseCollator, Match, Trace

if TYPE_CHECKING:
    from nlscore.collation._kernel import Kernel
    from nlscore.collation.reference.search import Span

T = TypeVar("T")
Composed = TypeVar("Composed", bound="AcceleratedCollator")
Treat = Callable[[Any], Engine]
"""Given an order's engine, the engine that does something to text before that one weighs it."""

_USE_KERNEL = has_kernel("collation")
_KERNEL_METHODS = ("sort_key", "compare", "sort_keys")


def compose(kind: type[Composed], order: TextOrder, treat: Treat | None, name: Name) -> Composed:
    """A collator of the class `kind`, made of its three parts."""
    collator = kind.__new__(kind)
    collator._assemble(order, treat, name)
    return collator


class AcceleratedCollator(BaseCollator):
    _order: TextOrder
    _name: Name
    _engine: Engine
    _kernel: "Kernel | None"

    def _assemble(self, order: TextOrder, treat: Treat | None, name: Name) -> None:
        engine = treat(order.engine()) if treat else order.engine()
        kernel = None
        if _USE_KERNEL and not _overrides_any(type(self)):
            from nlscore.collation._kernel import Kernel

            kernel = Kernel(engine, name.call.recipe(), limits.VALUE_LENGTH, **engine.kernel_options())
        vars(self).update(_order=order, _name=name, _engine=engine, _kernel=kernel)
        # These hide the methods below, so that no Python frame stands before the C call.
        for method in _KERNEL_METHODS if kernel else ():
            vars(self)[method] = getattr(kernel, method)

    @property
    def label(self) -> str:
        return self._name.label

    @property
    def caveats(self) -> tuple[str, ...]:
        return *self._order.caveats, *self._name.caveats

    @cached_property
    def version(self) -> str:
        """Changes whenever stored keys would: with the table, the locale, the flags or the rules."""
        from nlscore.collation.version import digest

        return digest(*self._engine.facts())

    def sort_key(self, text: str) -> bytes:
        """The bytes that LCMapStringEx gives, the final 00 included."""
        return self._engine.sort_key(text)

    def compare(self, a: str, b: str) -> int:
        """-1, 0 or 1, as CompareStringEx decides."""
        return self._engine.compare(a, b)

    def sorted(
        self, items: Iterable[T], key: Callable[[T], str] | None = None, reverse: bool = False
    ) -> list[T]:
        if self._kernel is None:
            return super().sorted(items, key, reverse)
        return self._kernel.sorted(items, key, bool(reverse))

    def trace(self, text: str) -> Trace:
        return self._engine.trace(text)

    def find(self, text: str, needle: str) -> Match | None:
        return _first(text, self._engine.matches(text, needle))

    def rfind(self, text: str, needle: str) -> Match | None:
        return _first(text, iter(deque(self._engine.matches(text, needle), maxlen=1)))

    def startswith(self, text: str, prefix: str) -> bool:
        return any(self._engine.matches(text, prefix, anchored=True))

    def endswith(self, text: str, suffix: str) -> bool:
        return any(span.is_suffix for span in self._engine.matches(text, suffix))

    def __reduce__(self) -> Recipe:
        return self._name.call.recipe()

    def __repr__(self) -> str:
        return repr(self._name.call)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AcceleratedCollator) and self._name.call == other._name.call

    def __hash__(self) -> int:
        return hash(self._name.call)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise FrozenInstanceError

    __delattr__ = __setattr__


def kernel_of(collator: BaseCollator) -> "Kernel | None":
    return collator._kernel if isinstance(collator, AcceleratedCollator) else None


def _overrides_any(kind: type) -> bool:
    return any(getattr(kind, name) is not getattr(AcceleratedCollator, name) for name in _KERNEL_METHODS)


def _first(text: str, spans: Iterator["Span"]) -> Match | None:
    span = next(spans, None)
    return None if span is None else Match(*python_span(str(text), span.start, span.end))
