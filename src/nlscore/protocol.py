"""What every collator offers, so that commands and reports need not know which kind they hold."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

__all__ = ["BaseCollator", "Difference", "Level", "Match", "Step", "Trace", "first_difference"]

T = TypeVar("T")
Exact: TypeAlias = bool | Literal["values"]
"""True refuses an order that is not the release's own. "values" refuses only the values in doubt."""


class Match(NamedTuple):
    """Where a needle was found: `text[start:end]`."""

    start: int
    end: int


class Step(NamedTuple):
    """One rule applied to `text[start:end]`, and the bytes that it gave each level."""

    start: int
    end: int
    rule: str
    weights: tuple[bytes, ...]


class Level(NamedTuple):
    """One level of a key. `steps[i]` is the index of the step behind byte `i` of `whole`, if one is."""

    name: str
    weights: bytes
    steps: tuple[int | None, ...]
    untrimmed: bytes | None = None

    @property
    def whole(self) -> bytes:
        """The weights before a key trims them. Only these show which character makes a difference."""
        return self.weights if self.untrimmed is None else self.untrimmed


class Trace(NamedTuple):
    """How a collator weighs a text. The steps cover the text in order, ignored characters too."""

    text: str
    steps: tuple[Step, ...]
    levels: tuple[Level, ...]


class Difference(NamedTuple):
    """Where two texts part: the level, and the deciding step of each, or None where one has run out."""

    level: str
    a: Step | None
    b: Step | None


class BaseCollator(ABC):
    """An order on text. Collators are immutable, safe across threads and picklable."""

    @property
    @abstractmethod
    def label(self) -> str:
        """A short name for headings, such as `Windows XP, de-DE`."""

    @property
    @abstractmethod
    def version(self) -> str:
        """Changes whenever stored keys would."""

    @property
    def caveats(self) -> tuple[str, ...]:
        """One sentence for each reason why the results may not be exact."""
        return ()

    def doubts(self, values: Iterable[str | None]) -> list[str]:
        """One sentence for each thing that may be wrong for these values. None and "" are never in doubt.

        The list is empty where the values are known to be right. A lone string counts as one value.
        """
        return list(self.caveats) if self.caveats and any(values) else []

    @property
    def stand_in(self) -> str | None:
        """The name of the table in use, where it stands in for the release's own."""
        return None

    @property
    def table_title(self) -> str | None:
        """The name of the table in use. Two collators with the same one share that table."""
        return None

    @abstractmethod
    def sort_key(self, text: str) -> bytes:
        """Bytes that order as the text does."""

    @abstractmethod
    def trace(self, text: str) -> Trace:
        """The rules and weights behind the text's key."""

    def compare(self, a: str, b: str) -> int:
        """-1, 0 or 1 as `a` sorts before, with or after `b`."""
        return sign(self.sort_key(a), self.sort_key(b))

    def sort_keys(self, texts: Iterable[str]) -> list[bytes]:
        """The key of each text."""
        return list(map(self.sort_key, texts))

    def sorted(
        self, items: Iterable[T], key: Callable[[T], str] | None = None, reverse: bool = False
    ) -> list[T]:
        """A new list in the order of the sort keys. Equal items keep their order."""
        sort_key: Callable[[Any], bytes] = self.sort_key
        return sorted(
            items, key=sort_key if key is None else lambda item: sort_key(key(item)), reverse=reverse
        )

    @abstractmethod
    def find(self, text: str, needle: str) -> Match | None:
        """The first span of `text` that equals `needle`."""

    @abstractmethod
    def rfind(self, text: str, needle: str) -> Match | None:
        """The last span of `text` that equals `needle`."""

    @abstractmethod
    def startswith(self, text: str, prefix: str) -> bool:
        """Whether some start of `text` equals `prefix`."""

    @abstractmethod
    def endswith(self, text: str, suffix: str) -> bool:
        """Whether some end of `text` equals `suffix`."""


def sign(a: Any, b: Any) -> int:
    """-1, 0 or 1 as `a` is less than, equal to or greater than `b`."""
    return int(a > b) - int(a < b)


def owners(pieces: Iterable[bytes]) -> tuple[int, ...]:
    """A level's `steps`, where each step gave one piece: for each byte, the index of its piece."""
    return tuple(index for index, piece in enumerate(pieces) for _ in piece)


def first_difference(a: Trace, b: Trace) -> Difference | None:
    """Where the keys of two texts, traced by one collator, first differ."""
    for left, right in zip(a.levels, b.levels, strict=False):
        if left.weights != right.weights:
            pairs = enumerate(zip(left.whole, right.whole, strict=False))
            offset = next((i for i, (x, y) in pairs if x != y), min(len(left.whole), len(right.whole)))
            return Difference(left.name, _step_at(a, left, offset), _step_at(b, right, offset))
    if len(a.levels) != len(b.levels):
        # Paths have levels for each name, and here one path ends where the other goes on.
        shared = min(len(a.steps), len(b.steps))
        return Difference(
            "path", *(trace.steps[shared] if shared < len(trace.steps) else None for trace in (a, b))
        )
    return None


def _step_at(trace: Trace, level: Level, offset: int) -> Step | None:
    index = level.steps[offset] if offset < len(level.steps) else None
    return None if index is None else trace.steps[index]
