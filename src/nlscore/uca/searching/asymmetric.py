"""Asymmetric search (UTS #10, section 11.2): what the needle leaves unmarked matches anything."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from nlscore.errors import UnsupportedError
from nlscore.tables.text.allkeys import Element
from nlscore.uca.data.table import COMMON_SECONDARY, COMMON_TERTIARY
from nlscore.uca.searching.search import Found, places
from nlscore.uca.weighting import Weighting, Weights

_UNMARKED_TERTIARIES = (COMMON_TERTIARY, 0x0E, 0x11)  # the last two: full-size hiragana and katakana

Marking: TypeAlias = tuple[int, tuple[int, ...]]
"""A level, and a letter's weights there."""


class _Letter(NamedTuple):
    """An element with a primary weight, or a shifted one, and the accents after it."""

    offset: int
    base: Weights
    markings: tuple[Marking, ...]


class AsymmetricFinder:
    def __init__(self, weighting: Weighting) -> None:
        if weighting.settings.strength == "identical":
            raise UnsupportedError("an asymmetric search needs a strength of 1 to 4")
        plain, _ = weighting.weigh(
            Element(1, COMMON_SECONDARY, tertiary) for tertiary in _UNMARKED_TERTIARIES
        )
        self._unmarked = {
            index: {row[index] for row in plain}
            for index, level in enumerate(weighting.levels)
            if level not in ("primary", "quaternary")
        }
        if weighting.settings.case_level:  # kana aside, lower case is the unmarked one
            index = weighting.levels.index("case")
            self._unmarked[index] = {plain[0][index]}

    def __call__(self, text: Sequence[Weights], needle: Sequence[Weights]) -> Iterator[Found]:
        letters, wanted = self._letters(text), self._letters(needle)
        same_bases = places([letter.base for letter in letters], [letter.base for letter in wanted])
        starts = _with_markings([found.start for found in same_bases], letters, wanted)
        offsets = [*(letter.offset for letter in letters), len(text)]
        return (range(offsets[start], offsets[start + len(wanted)]) for start in starts)

    def _letters(self, weights: Sequence[Weights]) -> list[_Letter]:
        starts = [offset for offset, row in enumerate(weights) if not offset or not self._is_accent(row)]
        return [self._letter(start, weights[start:end]) for start, end in pairwise([*starts, len(weights)])]

    def _is_accent(self, row: Weights) -> bool:
        return not row[0] and any(row[index] for index in self._unmarked)

    def _letter(self, offset: int, rows: Sequence[Weights]) -> _Letter:
        markings = []
        for index, unmarked in self._unmarked.items():
            if marked := tuple(row[index] for row in rows if row[index] and row[index] not in unmarked):
                markings.append((index, marked))
        base = tuple(weight for index, weight in enumerate(rows[0]) if index not in self._unmarked)
        return _Letter(offset, base, tuple(markings))


def _with_markings(starts: list[int], letters: list[_Letter], wanted: list[_Letter]) -> list[int]:
    """The starts from which the letters have each marking that the wanted ones have.

    All starts are tried at once, as the bits of an integer, and the marking that the text has least of first.
    """
    places, needs = _places(letters), _places(wanted)
    alive = _bits(starts)
    for marking in sorted(needs, key=lambda marking: len(places[marking])):
        present = _bits(places[marking])
        for distance in needs[marking]:
            if not alive:
                return []
            alive &= present >> distance
    return [start for start, bit in enumerate(reversed(f"{alive:b}")) if bit == "1"]


def _places(letters: list[_Letter]) -> dict[Marking, list[int]]:
    places = defaultdict(list)
    for index, letter in enumerate(letters):
        for marking in letter.markings:
            places[marking].append(index)
    return places


def _bits(rising: list[int]) -> int:
    packed = bytearray(rising[-1] // 8 + 1 if rising else 0)
    for index in rising:
        packed[index // 8] |= 1 << index % 8
    return int.from_bytes(packed, "little")
