"""A collator with T-SQL's string functions."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import TYPE_CHECKING, TypeVar, cast

from nlscore._support.utf16 import from_units, to_units
from nlscore.collation.accelerated import AcceleratedCollator
from nlscore.collation.collator import Collator
from nlscore.collation.engine import LinguisticEngine
from nlscore.errors import UnsupportedError
from nlscore.sqlserver.case_pairs import case_pairs
from nlscore.sqlserver.characters import Alphabet, Characters, LoneUnits, MarkedUnits
from nlscore.sqlserver.column import Column
from nlscore.sqlserver.like import Like
from nlscore.sqlserver.names import Collation
from nlscore.sqlserver.orders import PREFERENCES
from nlscore.sqlserver.patterns import Wildcard, parse
from nlscore.sqlserver.ranked import RankedOrder

if TYPE_CHECKING:
    from nlscore.collation import _kernel

T = TypeVar("T")
Matcher = Callable[[str], bool]

_PATTERNS_KEPT = 128


class SqlServerCollator(AcceleratedCollator):
    """Sorts, compares, matches and cases text as a column of one collation and type does."""

    _engine: Column

    @property
    def collation(self) -> Collation:
        """The collation's name, locale, code page and version."""
        return self._engine.collation

    @property
    def code_page(self) -> int | None:
        """The page that text is converted to, or None on nvarchar."""
        return self.collation.code_page if self._engine.varchar else None

    def stored(self, text: str) -> str:
        """The text as the column holds it. In varchar, what the page lacks is its best fit or `?`."""
        return self._engine.stored(text)

    def like(self, text: str, pattern: str, escape: str | None = None) -> bool:
        """`text LIKE pattern ESCAPE escape`, with all three of the column's type."""
        # A cache finds a lone string much faster than a pair.
        return (self._matchers(pattern) if escape is None else self._matchers(pattern, escape))(text)

    def like_matcher(self, pattern: str, escape: str | None = None) -> Matcher:
        """`like` with one pattern, as a function of the text, which is faster for many rows.

        The function does not pickle. To send a test to another process, take `like` itself.
        """
        return self._matchers(pattern, escape)

    def patindex(self, pattern: str, text: str) -> int:
        """Where the pattern of `like` first matches, from 1, or 0 if the text is not like it.

        After a leading `%`, that is the first position from which the rest of the pattern matches.
        For any other pattern, and for `%` alone, it is 1. Positions count as in `charindex`.
        """
        return self._position(text, self._matchers(pattern).locate(text))

    def charindex(self, needle: str, text: str) -> int:
        """Where the needle first stands, from 1, or 0. An empty or weightless needle is never found.

        Positions count UTF-16 units, or code points under `_SC` and `_140`.
        """
        literal, anywhere = self._needles(needle)
        start = anywhere.locate(text)
        return self._position(text, start if len(literal) else None)

    def _position(self, text: str, unit: int | None) -> int:
        if unit is None:
            return 0
        if unit and self.collation.joins_pairs:
            return len(from_units(to_units(self.stored(text))[:unit])) + 1
        return unit + 1

    def replace(self, text: str, needle: str, replacement: str) -> str:
        """The text with each match of the needle replaced, from left to right."""
        units, spans = self._occurrences(needle, text)
        kept, done = [], 0
        for start, end in spans:
            if start >= done:
                kept.append(units[done:start])
                done = end
        return from_units(self.stored(replacement).join([*kept, units[done:]]))

    def upper(self, text: str) -> str:
        """UPPER, unit by unit through the server's own table, which is not that of `to_upper`."""
        return self.stored(text).translate(self._upper)

    def lower(self, text: str) -> str:
        """LOWER, unit by unit through the server's own table, which is not that of `to_lower`."""
        return self.stored(text).translate(self._lower)

    @cached_property
    def _upper(self) -> Mapping[int, int]:
        return self._case_pairs("upper")

    @cached_property
    def _lower(self) -> Mapping[int, int]:
        return self._case_pairs("lower")

    def _case_pairs(self, direction: str) -> Mapping[int, int]:
        """A letter stays as it is where the column cannot hold its partner."""
        pairs = case_pairs(self.collation, direction).items()
        return {unit: partner for unit, partner in pairs if self.stored(chr(partner)) == chr(partner)}

    @cached_property
    def _alphabet(self) -> Alphabet:
        order = self._engine.order
        if isinstance(order, RankedOrder):
            return LoneUnits(order)
        assert isinstance(order, LinguisticEngine)
        return MarkedUnits(order.settings, self.collation.joins_pairs)

    def _occurrences(self, needle: str, text: str) -> tuple[str, list[tuple[int, int]]]:
        """The stored text's units, and each span of them that equals the needle."""
        units, (literal, anywhere) = to_units(self.stored(self._vouched(text))), self._needles(needle)
        # Most texts lack the needle, which the kernel can tell by itself.
        if self._kernel and not anywhere(text):
            return units, []
        characters = Characters(self._alphabet, units)
        bounds = characters.bounds
        return units, [(bounds[start], bounds[end]) for start, end in characters.spans(literal)]

    @cached_property
    def _needles(self) -> Callable[[str], tuple[Characters, "Like | _kernel.Matcher"]]:
        return lru_cache(_PATTERNS_KEPT)(self._new_needle)

    def _new_needle(self, needle: str) -> tuple[Characters, "Like | _kernel.Matcher"]:
        """The needle, and the pattern that finds it anywhere."""
        units = to_units(self.stored(self._vouched(needle)))
        anywhere = Like(
            [Wildcard.ANY_NUMBER, units, Wildcard.ANY_NUMBER], self._alphabet, self._engine, self._vouched
        )
        return Characters(self._alphabet, units), anywhere.accelerated(self._kernel)

    @cached_property
    def _matchers(self) -> Callable[..., "Like | _kernel.Matcher"]:
        return lru_cache(_PATTERNS_KEPT)(self._new_matcher)

    def _new_matcher(self, pattern: str, escape: str | None = None) -> "Like | _kernel.Matcher":
        if escape is not None and len(escape := from_units(self.stored(escape))) != 1:
            raise UnsupportedError(f"the escape of LIKE must be one character, not {escape!r}")
        items = parse(from_units(self.stored(self._vouched(pattern))), escape, self._alphabet)
        # A literal may be in doubt where the whole pattern is not, as one that starts with a mark.
        for item in items:
            if isinstance(item, str):
                self._vouched(item)
        return Like(items, self._alphabet, self._engine, self._vouched).accelerated(self._kernel)


class LinguisticCollator(SqlServerCollator, Collator):
    """One that follows the Unicode rules, and so has a release, a locale and flags."""


class PreferringCollator(SqlServerCollator):
    """A `Pref` order on varchar. Keys and comparison ignore case, and only `sorted` prefers upper case."""

    @cached_property
    def tie_breaker(self) -> SqlServerCollator:
        """The case-sensitive order of the same page, by which ORDER BY ranks rows whose keys all tie."""
        name = self.collation.name.replace("_Pref", "").replace("_CI_", "_CS_")
        with_same_options, _ = self._name.call.recipe()
        return cast(SqlServerCollator, with_same_options(name))

    def sorted(
        self, items: Iterable[T], key: Callable[[T], str] | None = None, reverse: bool = False
    ) -> list[T]:
        """As ORDER BY: of equal values, the one with upper case at the first difference comes first."""
        if key is None:
            return super().sorted(self.tie_breaker.sorted(items, None, reverse), None, reverse)
        pairs = self.tie_breaker.sorted([(key(item), item) for item in items], itemgetter(0), reverse)
        return [item for _, item in super().sorted(pairs, itemgetter(0), reverse)]


def kind_of(order: object, collation: Collation) -> type[SqlServerCollator]:
    if not isinstance(order, RankedOrder):
        return LinguisticCollator
    return PreferringCollator if collation.sort_order in PREFERENCES else SqlServerCollator
