"""A collator with T-SQL's string functions."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, lru_cache, partial
from operator import itemgetter
from typing import TypeVar

from nlscore._support.utf16 import from_units, to_units
from nlscore.collation.accelerated import AcceleratedCollator, compose
from nlscore.collation.collator import Collator
from nlscore.collation.engine import LinguisticEngine
from nlscore.errors import UnsupportedError
from nlscore.sqlserver.casing import case_pairs
from nlscore.sqlserver.characters import Alphabet, Characters, LoneUnits, MarkedUnits
from nlscore.sqlserver.column import Column
from nlscore.sqlserver.like import Like
from nlscore.sqlserver.names import Collation
from nlscore.sqlserver.orders import PREFERENCES, varchar_type
from nlscore.sqlserver.patterns import parse
from nlscore.sqlserver.ranked import RankedOrder, byte_order

T = TypeVar("T")

_PATTERNS_KEPT = 128


class SqlServerCollator(AcceleratedCollator):
    """Sorts, compares, matches and cases text as a column of one collation and type does."""

    _engine: Column

    def sort_key(self, text: str) -> bytes:
        # Overriding it keeps the kernel away, which knows no padding.
        return self._engine.sort_key(text)

    @property
    def collation(self) -> Collation:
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
        return self._matchers(pattern, escape)(text)

    def like_matcher(self, pattern: str, escape: str | None = None) -> Callable[[str], bool]:
        """`like` with one pattern, as a function of the text."""
        return self._matchers(pattern, escape)

    def charindex(self, needle: str, text: str) -> int:
        """Where the needle first stands, from 1, or 0. An empty or weightless needle is never found."""
        characters = self._characters(text)
        spans = characters.spans(self._characters(needle))
        if not spans:
            return 0
        before = characters.units[: characters.bounds[min(spans)]]
        return len(from_units(before) if self.collation.joins_pairs else before) + 1

    def replace(self, text: str, needle: str, replacement: str) -> str:
        """The text with each match of the needle replaced, from left to right."""
        characters, replacement = self._characters(text), self.stored(replacement)
        kept, done = [], 0
        for start, end in sorted(characters.spans(self._characters(needle)).items()):
            if characters.bounds[start] >= done:
                kept.append(characters.units[done : characters.bounds[start]])
                done = characters.bounds[end]
        return from_units(replacement.join([*kept, characters.units[done:]]))

    def upper(self, text: str) -> str:
        return self.stored(text).translate(self._upper)

    def lower(self, text: str) -> str:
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

    def _characters(self, text: str) -> Characters:
        return Characters(self._alphabet, to_units(self.stored(text)))

    @cached_property
    def _matchers(self) -> Callable[[str, str | None], Callable[[str], bool]]:
        return lru_cache(_PATTERNS_KEPT)(self._new_matcher)

    def _new_matcher(self, pattern: str, escape: str | None) -> Callable[[str], bool]:
        if escape is not None and len(escape := from_units(self.stored(escape))) != 1:
            raise UnsupportedError(f"the escape of LIKE must be one character, not {escape!r}")
        items = parse(from_units(self.stored(pattern)), escape, self._alphabet)
        like = Like(items, self._alphabet, spare_spaces=self.code_page is not None)
        return lambda text: like.matches(to_units(self.stored(text)))


class LinguisticCollator(SqlServerCollator, Collator):
    """One that follows the Unicode rules, and so has a release, a locale and flags."""


class PreferringCollator(SqlServerCollator):
    """A `Pref` order on varchar. Keys and comparison ignore case, and only `sorted` prefers upper case."""

    @cached_property
    def _tie_breaker(self) -> SqlServerCollator:
        varchar = varchar_type(self.collation)
        order = byte_order(varchar, PREFERENCES[self.collation.sort_order or 0][1])
        treat = partial(Column, collation=self.collation, varchar=varchar)
        return compose(SqlServerCollator, order, treat, self._name)

    def sorted(
        self, items: Iterable[T], key: Callable[[T], str] | None = None, reverse: bool = False
    ) -> list[T]:
        """As ORDER BY: of equal values, the one with upper case at the first difference comes first."""
        if key is None:
            return super().sorted(self._tie_breaker.sorted(items, None, reverse), None, reverse)
        pairs = self._tie_breaker.sorted([(key(item), item) for item in items], itemgetter(0), reverse)
        return [item for _, item in super().sorted(pairs, itemgetter(0), reverse)]


def kind_of(order: object, collation: Collation) -> type[SqlServerCollator]:
    if not isinstance(order, RankedOrder):
        return LinguisticCollator
    return PreferringCollator if collation.sort_order in PREFERENCES else SqlServerCollator
