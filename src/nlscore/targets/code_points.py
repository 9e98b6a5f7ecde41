"""The order of code points, by itself or as the tie-break after a locale's order."""

from collections.abc import Callable, Iterable
from operator import add
from typing import NamedTuple, Protocol

from attrs import field, frozen

from nlscore import limits
from nlscore.collation.composition import Name, Recipe
from nlscore.limits import checked
from nlscore.protocol import BaseCollator, Level, Match, Step, Trace, owners
from nlscore.targets.like import like_matcher


class Ranking(Protocol):
    """An order that comes before the tie-break. No key of its own is the start of another."""

    @property
    def version(self) -> str: ...

    @property
    def caveats(self) -> tuple[str, ...]: ...

    def sort_key(self, text: str) -> bytes: ...

    def sort_keys(self, texts: Iterable[str]) -> list[bytes]: ...

    def trace(self, text: str) -> Trace: ...


def utf8(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


class Dialect(NamedTuple):
    """What a product does to text first, what that depends on, and the escape that its LIKE assumes."""

    prepare: Callable[[str], str] = checked
    """Gives one character for each of the text's. With no `version`, it only checks the text."""
    version: str = ""
    escape: str = ""
    encode: Callable[[str], bytes] = utf8
    product: str = ""


def _are_plain(texts: list[str]) -> bool:
    """Whether no dialect's check could object to any of the texts. One look at all is much quicker."""
    try:
        return b"\0" not in "".join(texts).encode() and max(map(len, texts), default=0) <= limits.VALUE_LENGTH
    except (TypeError, UnicodeEncodeError):
        return False


@frozen(repr=False)
class CodePointCollator(BaseCollator):
    """Two texts are equal only if their code points are. A search goes by code point too."""

    _name: Name
    _ranking: Ranking | None = field(default=None, eq=False)
    _dialect: Dialect = field(factory=Dialect, eq=False)

    @property
    def label(self) -> str:
        return self._name.label

    @property
    def caveats(self) -> tuple[str, ...]:
        return self._name.caveats

    @property
    def product(self) -> str:
        """The database whose collation this is, or "" for none."""
        return self._dialect.product

    @property
    def version(self) -> str:
        parts = (self._dialect.version, self._ranking.version if self._ranking else "", "code-points")
        return "/".join(filter(None, parts))

    def sort_key(self, text: str) -> bytes:
        text = self._dialect.prepare(text)
        return (self._ranking.sort_key(text) if self._ranking else b"") + self._dialect.encode(text)

    def sort_keys(self, texts: Iterable[str]) -> list[bytes]:
        texts = list(texts)
        if self._dialect.version or not _are_plain(texts):
            return list(map(self.sort_key, texts))
        ties = map(str.encode, texts)
        return list(map(add, self._ranking.sort_keys(texts), ties) if self._ranking else ties)

    def trace(self, text: str) -> Trace:
        weighed = self._dialect.prepare(text)
        if self._ranking:
            _, steps, levels = self._ranking.trace(weighed)
        else:
            steps, levels = tuple(Step(at, at + 1, "code point", ()) for at in range(len(text))), ()
        pieces = [self._dialect.encode(weighed[step.start : step.end]) for step in steps]
        steps = tuple(s._replace(weights=(*s.weights, piece)) for s, piece in zip(steps, pieces, strict=True))
        return Trace(
            text, steps, (*levels, Level("code point", self._dialect.encode(weighed), owners(pieces)))
        )

    def find(self, text: str, needle: str) -> Match | None:
        start = self._dialect.prepare(text).find(self._dialect.prepare(needle))
        return None if start < 0 else Match(start, start + len(needle))

    def rfind(self, text: str, needle: str) -> Match | None:
        # Python's own `rfind` takes quadratic time on a needle that nearly matches.
        found = self.find(checked(text)[::-1], checked(needle)[::-1])
        return found and Match(len(text) - found.end, len(text) - found.start)

    def startswith(self, text: str, prefix: str) -> bool:
        return self._dialect.prepare(text).startswith(self._dialect.prepare(prefix))

    def endswith(self, text: str, suffix: str) -> bool:
        return self._dialect.prepare(text).endswith(self._dialect.prepare(suffix))

    def like(self, text: str, pattern: str, escape: str | None = None) -> bool:
        """Whether `text LIKE pattern`. Brackets are literal. An `escape` of "" turns the default one off."""
        return self.like_matcher(pattern, escape)(text)

    def like_matcher(self, pattern: str, escape: str | None = None) -> Callable[[str], bool]:
        """`like` with its pattern read once, for many texts."""
        prepare = self._dialect.prepare
        matches = like_matcher(prepare(pattern), self._dialect.escape if escape is None else escape)
        return lambda text: matches(prepare(text))

    def __repr__(self) -> str:
        return repr(self._name.call)

    def __reduce__(self) -> Recipe:
        return self._name.call.recipe()
