"""A collator put together from its parts, with the C kernel in front of its engine."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from attrs.exceptions import FrozenInstanceError

from nlscore import limits
from nlscore._support.engine import has_kernel
from nlscore.collation.composition import Name, Recipe, TextOrder
from nlscore.collation.engine import Engine
from nlscore.collation.reference.searcher import Searcher
from nlscore.errors import UnsupportedError
from nlscore.protocol import BaseCollator, Match, Trace

if TYPE_CHECKING:
    from nlscore.collation._kernel import Kernel

T = TypeVar("T")
Composed = TypeVar("Composed", bound="AcceleratedCollator")
Treat = Callable[[Any], Engine]
"""Given an order's engine, the engine that does something to text before that one weighs it."""

_USE_KERNEL = has_kernel("collation")
_WEIGHING_METHODS = ("sort_key", "compare", "sort_keys")
_SEARCH_METHODS = ("find", "rfind", "startswith", "endswith")


def compose(kind: type[Composed], order: TextOrder, treat: Treat | None, name: Name) -> Composed:
    """A collator of the class `kind`, made of its three parts."""
    collator = kind.__new__(kind)
    collator._assemble(order, treat, name)
    return collator


class AcceleratedCollator(BaseCollator):
    _order: TextOrder
    _name: Name
    _engine: Engine
    _front: Engine
    """The engine, or a guard that stands before it."""
    _kernel: "Kernel | None"
    _searcher: "Kernel | Searcher"

    def _assemble(self, order: TextOrder, treat: Treat | None, name: Name) -> None:
        engine = treat(order.engine()) if treat else order.engine()
        vars(self).update(_order=order, _name=name, _engine=engine)
        self._accelerate(self._guarded(engine))

    def _guarded(self, engine: Engine) -> Engine:
        """What is asked in place of the engine. A subclass may refuse some texts there."""
        return engine

    def _vouched(self, text: str) -> str:
        """The text, unless the guard refuses it. It is for whatever weighs text without the engine."""
        return text

    def _accelerate(self, front: Engine) -> None:
        kernel = None
        if _USE_KERNEL and not _overrides(type(self), *_WEIGHING_METHODS):
            from nlscore.collation._kernel import Kernel

            kernel = Kernel(front, self._name.call.recipe(), limits.VALUE_LENGTH, **front.kernel_options())
        vars(self).update(_front=front, _kernel=kernel, _searcher=kernel or Searcher(front))
        # These hide the methods below, so that no Python frame stands before the C call.
        for method in (*_WEIGHING_METHODS, *_SEARCH_METHODS) if kernel else ():
            if not _overrides(type(self), method):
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
        return self._front.sort_key(text)

    def compare(self, a: str, b: str) -> int:
        """-1, 0 or 1, as CompareStringEx decides."""
        return self._front.compare(a, b)

    def sorted(
        self, items: Iterable[T], key: Callable[[T], str] | None = None, reverse: bool = False
    ) -> list[T]:
        if self._kernel is None:
            return super().sorted(items, key, reverse)
        return self._kernel.sorted(items, key, bool(reverse))

    def trace(self, text: str) -> Trace:
        return self._front.trace(text)

    def find(self, text: str, needle: str) -> Match | None:
        return self._searcher.find(text, needle)

    def rfind(self, text: str, needle: str) -> Match | None:
        return self._searcher.rfind(text, needle)

    def startswith(self, text: str, prefix: str) -> bool:
        return self._searcher.startswith(text, prefix)

    def endswith(self, text: str, suffix: str) -> bool:
        return self._searcher.endswith(text, suffix)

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


def without_guard(collator: BaseCollator) -> BaseCollator:
    """A collator of the same order that refuses no value, for weighing texts that no user gave."""
    if not isinstance(collator, AcceleratedCollator) or collator._front is collator._engine:
        return collator
    kind = type(collator)
    bare = kind.__new__(kind)
    for name, value in vars(collator).items():
        if not isinstance(getattr(kind, name, None), cached_property):
            vars(bare)[name] = value
    vars(bare).update(_vouched=lambda text: text)
    bare._accelerate(collator._engine)
    return bare


def matcher_of(collator: BaseCollator, method: str, needle: str) -> Callable[[str], bool]:
    """Whether `find`, `startswith` or `endswith` finds the needle in a text. The kernel's, if it can be."""
    search = getattr(collator, method)

    def reference(text: str) -> bool:
        return bool(search(text, needle))

    reference("")  # so that a bad needle is refused even if there is no text
    kernel = kernel_of(collator)
    if kernel is None or _overrides(type(collator), method):
        return reference
    return kernel.matcher(method, needle, reference)


def like_matcher_of(collator: BaseCollator, pattern: str, escape: str | None) -> Callable[[str], bool]:
    prepare: Callable[..., Callable[[str], bool]] | None = getattr(collator, "like_matcher", None)
    if prepare is None:
        raise UnsupportedError(
            f"{collator.label} has no LIKE; SQL Server's collations, binary and postgresql:C have one"
        )
    return prepare(pattern, escape)


def _overrides(kind: type, *methods: str) -> bool:
    return any(getattr(kind, name) is not getattr(AcceleratedCollator, name) for name in methods)
