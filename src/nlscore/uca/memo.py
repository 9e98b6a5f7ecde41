"""A dictionary that fills itself, for `str.translate` and other hot look-ups."""

from collections.abc import Callable
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")

_CAPACITY = 1 << 16


class Memo(dict[K, V]):
    """Remembers what `compute` returns, up to a size that no language's repertoire reaches."""

    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> V:
        if len(self) >= _CAPACITY:
            self.clear()
        value = self[key] = self._compute(key)
        return value
