"""What all Windows collators share: an engine, the C kernel in front of it, and identity by name."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from attrs.exceptions import FrozenInstanceError

from nlscore import limits
from nlscore._support.engine import has_kernel
from nlscore._support.utf16 import python_span
from nlscore.collation.engine import Engine
from nlscore.protocol import BaseCollator, Match, Trace

if TYPE_CHECKING:
    from nlscore.collation._kernel import Kernel
    from nlscore.collation.reference.search import Span

T = TypeVar("T")
Recipe = tuple[Callable[..., BaseCollator], tuple[Any, ...]]
"""A function and its arguments that build the collator again, as pickle wants them."""

_USE_KERNEL = has_kernel("collation")
_KERNEL_METHODS = ("sort_key", "compare", "sort_keys")


class AcceleratedCollator(BaseCollator):
    _engine: Engine
    _kernel: "Kernel | None"
    _recipe: Recipe

    def _start(self, engine: Engine, recipe: Recipe, **attributes: object) -> None:
        kernel = None
        if _USE_KERNEL and not _overrides_any(type(self)):
            from nlscore.collation._kernel import Kernel

            kernel = Kernel(engine, recipe, limits.VALUE_LENGTH, **engine.kernel_options())
        vars(self).update(attributes, _engine=engine, _kernel=kernel, _recipe=recipe)
        # These hide the methods below, so that no Python frame stands before the C call.
        for name in _KERNEL_METHODS if kernel else ():
            vars(self)[name] = getattr(kernel, name)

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
        return self._recipe

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AcceleratedCollator) and self._recipe == other._recipe

    def __hash__(self) -> int:
        return hash(self._recipe)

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
