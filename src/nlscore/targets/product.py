"""A product's collation that is another collator under the product's own name."""

from collections.abc import Callable

from attrs import field, frozen

from nlscore.collation.composition import Name, Recipe
from nlscore.errors import UnsupportedError
from nlscore.protocol import BaseCollator, Match, Trace


@frozen(repr=False)
class ProductCollator(BaseCollator):
    """Texts that the inner collator holds equal are equal here too: no tie is broken."""

    _name: Name
    _inner: BaseCollator = field(eq=False)
    _prepare: Callable[[str], str] = field(eq=False)
    """Checks a text, and may cut its end."""
    _why_no_like: str = field(eq=False)

    @property
    def label(self) -> str:
        return self._name.label

    @property
    def caveats(self) -> tuple[str, ...]:
        return *self._inner.caveats, *self._name.caveats

    @property
    def version(self) -> str:
        return self._inner.version

    def sort_key(self, text: str) -> bytes:
        return self._inner.sort_key(self._prepare(text))

    def trace(self, text: str) -> Trace:
        return self._inner.trace(self._prepare(text))

    def find(self, text: str, needle: str) -> Match | None:
        return self._inner.find(self._prepare(text), self._prepare(needle))

    def rfind(self, text: str, needle: str) -> Match | None:
        return self._inner.rfind(self._prepare(text), self._prepare(needle))

    def startswith(self, text: str, prefix: str) -> bool:
        return self._inner.startswith(self._prepare(text), self._prepare(prefix))

    def endswith(self, text: str, suffix: str) -> bool:
        return self._inner.endswith(self._prepare(text), self._prepare(suffix))

    def like_matcher(self, pattern: str, escape: str | None = None) -> Callable[[str], bool]:
        raise UnsupportedError(f"{self.label} has no LIKE here: {self._why_no_like}")

    def like(self, text: str, pattern: str, escape: str | None = None) -> bool:
        return self.like_matcher(pattern, escape)(text)

    def __repr__(self) -> str:
        return repr(self._name.call)

    def __reduce__(self) -> Recipe:
        return self._name.call.recipe()
