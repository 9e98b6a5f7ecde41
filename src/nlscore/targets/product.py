"""A product's collation that is another collator under the product's own name."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from attrs import field, frozen

from nlscore.collation.composition import Name, Recipe
from nlscore.errors import UnsupportedError
from nlscore.limits import checked
from nlscore.protocol import BaseCollator, Match, Step, Trace

LikeMatcher = Callable[[str, str | None], Callable[[str], bool]]


class Suspicion(NamedTuple):
    """A sentence with a place for a character, and a test for the characters that it holds for."""

    sentence: str
    applies: Callable[[str], bool]


@frozen(repr=False)
class ProductCollator(BaseCollator):
    """Texts that the inner collator holds equal are equal here too: no tie is broken."""

    _name: Name
    _inner: BaseCollator = field(eq=False)
    _check: Callable[[str], str] = field(eq=False)
    _like: LikeMatcher | str = field(eq=False)
    """The product's LIKE, or why there is none."""
    product: str = field(default="", eq=False)
    _trims: bool = field(default=False, eq=False)
    """Whether spaces at the end of a text are ignored."""
    _suspicions: tuple[Suspicion, ...] = field(default=(), eq=False)

    @property
    def label(self) -> str:
        return self._name.label

    @property
    def caveats(self) -> tuple[str, ...]:
        return *self._inner.caveats, *(each.sentence.format("a few characters") for each in self._suspicions)

    def doubts(self, values: Iterable[str | None]) -> list[str]:
        characters = set("".join(filter(None, values)))
        found = list(self._inner.caveats) if characters else []
        for sentence, applies in self._suspicions:
            if first := min(filter(applies, characters), default=None):
                found.append(sentence.format(f"U+{ord(first):04X}"))
        return found

    @property
    def version(self) -> str:
        return self._inner.version + "/trimmed" * self._trims

    def _prepare(self, text: str) -> str:
        return self._check(text).rstrip(" ") if self._trims else self._check(text)

    def sort_key(self, text: str) -> bytes:
        return self._inner.sort_key(self._prepare(text))

    def trace(self, text: str) -> Trace:
        kept, steps, levels = self._inner.trace(self._prepare(text))
        if len(kept) < len(text):
            steps += (Step(len(kept), len(text), "trailing spaces", (b"",) * len(levels)),)
        return Trace(text, steps, levels)

    def find(self, text: str, needle: str) -> Match | None:
        return self._inner.find(self._prepare(text), self._prepare(needle))

    def rfind(self, text: str, needle: str) -> Match | None:
        return self._inner.rfind(self._prepare(text), self._prepare(needle))

    def startswith(self, text: str, prefix: str) -> bool:
        return self._inner.startswith(self._prepare(text), self._prepare(prefix))

    def endswith(self, text: str, suffix: str) -> bool:
        return self._inner.endswith(self._prepare(text), self._prepare(suffix))

    def like(self, text: str, pattern: str, escape: str | None = None) -> bool:
        """Whether `text LIKE pattern`. Under most of these collations the product refuses LIKE."""
        return self.like_matcher(pattern, escape)(text)

    def like_matcher(self, pattern: str, escape: str | None = None) -> Callable[[str], bool]:
        """`like` with its pattern read once, for many texts."""
        if isinstance(self._like, str):
            raise UnsupportedError(f"{self.label} has no LIKE: {self._like}")
        return self._like(checked(pattern), escape)

    def __repr__(self) -> str:
        return repr(self._name.call)

    def __reduce__(self) -> Recipe:
        return self._name.call.recipe()
