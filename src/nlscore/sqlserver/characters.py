"""Text as LIKE, CHARINDEX and REPLACE see it: a row of characters, of which a literal takes whole ones."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple, Protocol

from nlscore._support.matching import occurrences
from nlscore.collation.reference import keys
from nlscore.collation.reference.elements import Element, Rule
from nlscore.collation.reference.scanner import Scanner
from nlscore.collation.settings import Settings
from nlscore.sqlserver.padding import unpadded_key
from nlscore.sqlserver.ranked import RankedOrder
from nlscore.tables.weights import EXPANSION, NONSPACE_MARK


class Reading(NamedTuple):
    """A text's weights as tokens. A match starts and ends only before the tokens that are listed."""

    tokens: Sequence[Hashable]
    starts: dict[int, int]
    """The number of the character, by the index of its first token."""
    ends: dict[int, int]


class Alphabet(Protocol):
    """How one collation cuts UTF-16 units into characters, and weighs them."""

    def bounds(self, units: str) -> list[int]:
        """Where each character starts, and where the last one ends."""

    def readings(self, units: str, bounds: list[int]) -> list[Reading]:
        """The text as a whole and, if that hides some bound, also one character at a time."""

    def belongs_to_previous(self, previous: str, unit: str) -> bool:
        """Whether the two units are of one member of a class."""

    def key(self, character: str) -> bytes:
        """What places a character in a range."""


class Characters:
    """One text, cut and weighed."""

    def __init__(self, alphabet: Alphabet, units: str) -> None:
        self.units = units
        self.bounds = alphabet.bounds(units)
        self._readings = alphabet.readings(units, self.bounds)

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __getitem__(self, number: int) -> str:
        return self.units[self.bounds[number] : self.bounds[number + 1]]

    def spans(self, literal: "Characters") -> list[tuple[int, int]]:
        """The start and end of each run of characters that equals the literal, in order and linear time."""
        whole, *apart = self._readings
        spans = list(_runs(whole, literal._readings[0].tokens))
        for reading in apart:
            # A run that cuts a syllable of Jamo, or starts with a repeat mark, is compared piece by piece.
            starts, ends = set(whole.starts.values()), set(whole.ends.values())
            for start, end in _runs(reading, literal._readings[-1].tokens):
                cuts_doubling = end in starts and end not in ends
                if not cuts_doubling and (start not in starts or end not in ends):
                    spans.append((start, end))
        return sorted(spans)


def _runs(reading: Reading, wanted: Sequence[Hashable]) -> Iterator[tuple[int, int]]:
    for at in occurrences(reading.tokens, wanted) if wanted else ():
        if at in reading.starts and at + len(wanted) in reading.ends:
            yield reading.starts[at], reading.ends[at + len(wanted)]


def _is_pair(previous: str, unit: str) -> bool:
    return "\ud800" <= previous < "\udc00" <= unit < "\ue000"


class LoneUnits:
    """Under a ranked order, each unit is a character."""

    def __init__(self, order: RankedOrder) -> None:
        self._order = order

    def bounds(self, units: str) -> list[int]:
        return list(range(len(units) + 1))

    def readings(self, units: str, bounds: list[int]) -> list[Reading]:
        places = dict(enumerate(bounds))
        return [Reading(list(map(self._order.weights_of, units)), places, places)]

    def belongs_to_previous(self, previous: str, unit: str) -> bool:
        return False

    def key(self, character: str) -> bytes:
        return self._order.sort_key(character)


class MarkedUnits:
    """The Unicode rules' characters: a unit or contraction, with the marks and weightless units after it."""

    def __init__(self, settings: Settings, joins_pairs: bool) -> None:
        self._settings = settings
        self._joins_pairs = joins_pairs

    def _is_base(self, unit: str) -> bool:
        weight = self._settings.order.weight(unit)
        members = self._settings.order.expanded(weight) if weight.script == EXPANSION else [weight]
        return any(member.script > NONSPACE_MARK for member in members)

    def _joins(self, previous: str, unit: str) -> bool:
        return self._joins_pairs and _is_pair(previous, unit)

    def belongs_to_previous(self, previous: str, unit: str) -> bool:
        return self._settings.order.weight(unit).script == NONSPACE_MARK or self._joins(previous, unit)

    def key(self, character: str) -> bytes:
        return unpadded_key(self._settings, character)

    def _contracted(self, units: str) -> set[int]:
        """The places of the units that go on with a contraction. A surrogate pair has its own rule."""
        if self._settings.contraction_lengths.keys().isdisjoint(units):
            return set()
        elements = Scanner(self._settings, units, comparing=True)
        spans = (range(each.start + 1, each.end) for each in elements if each.rule is Rule.CONTRACTION)
        return {at for span in spans for at in span if not _is_pair(units[at - 1], units[at])}

    def bounds(self, units: str) -> list[int]:
        contracted = self._contracted(units)
        starts = [
            at
            for at, unit in enumerate(units)
            if at not in contracted and self._is_base(unit) and not (at and self._joins(units[at - 1], unit))
        ]
        # What stands before the first base is a character if it weighs anything, and else joins the next.
        if self._weigh(units[: starts[0] if starts else None]).tokens:
            return [0, *starts, len(units)]
        return [0, *starts[1:], len(units)] if starts else [0]

    def readings(self, units: str, bounds: list[int]) -> list[Reading]:
        by_unit = self._weigh(units)
        numbers = {bound: number for number, bound in enumerate(bounds[1:-1], 1)}
        starts, ends = (
            {token: numbers[unit] for token, unit in places.items() if unit in numbers}
            for places in (by_unit.starts, by_unit.ends)
        )
        whole = Reading(by_unit.tokens, starts | {0: 0}, ends | {len(by_unit.tokens): len(bounds) - 1})
        if len(whole.starts) >= len(bounds) - 1:
            return [whole]
        tokens: list[Hashable] = []
        places = {0: 0}
        for number, (start, end) in enumerate(pairwise(bounds), 1):
            tokens += self._weigh(units[start:end]).tokens
            places[len(tokens)] = number
        return [whole, Reading(tokens, places, places)]

    def _weigh(self, units: str) -> Reading:
        """The places are those of units. A token is an element that weighs, with its marks added in."""
        tokens: list[tuple[Hashable, int]] = []
        starts, ends = {}, {}
        previous_rule = None
        for start, group in groupby(Scanner(self._settings, units, comparing=True), attrgetter("start")):
            elements, first = list(group), len(tokens)
            for element in elements:
                if element.primary or element.punctuation:
                    tokens.append((self._identity(element), sum(element.diacritic)))
                elif element.mark:
                    identity, diacritic = tokens.pop() if tokens else (None, 0)
                    tokens.append((identity, (diacritic + element.mark) & 0xFF))
            if len(tokens) > first:
                # Hungarian ccs stands for cscs, so it ends with cs but does not start with it, nor with c.
                if previous_rule is not Rule.DOUBLING:
                    ends[first] = start
                if elements[0].rule not in (Rule.REPEAT, Rule.LONG_VOWEL):
                    starts[first] = start
            previous_rule = elements[0].rule
        return Reading(tokens, starts, ends)

    def _identity(self, element: Element) -> Hashable:
        if element.punctuation:
            return keys.punctuation_entry(self._settings, 0, element.punctuation)
        return element.primary, element.case, element.kana
