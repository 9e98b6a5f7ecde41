"""Cutting normalized text into pieces that have collation elements (UTS #10, section 7.2)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nlscore.tables.text.allkeys import Element
from nlscore.uca.data.table import COMMON_SECONDARY, COMMON_TERTIARY, ElementTable, split_large


class Piece(NamedTuple):
    """The characters at `indices`, which rise but may have gaps, and the elements that they map to."""

    indices: Sequence[int]
    elements: tuple[Element, ...]
    is_number: bool = False


class _Remainder:
    """Normalized text, less the non-starters that discontiguous contractions have taken out of it.

    A run of non-starters is sorted by class, and only the first one left in each class is unblocked.
    So two indices for each class tell what is gone and what to skip, and no run is scanned twice.
    """

    def __init__(self, text: str, classes: bytes) -> None:
        self.text = text
        self._classes = classes + b"\0"
        self._taken_up_to: dict[int, int] = {}
        self._class_ends: dict[int, int] = {}

    def first_from(self, index: int) -> int:
        while index < self._taken_up_to.get(self._classes[index], 0):
            index = self._taken_up_to[self._classes[index]]
        return index

    def is_non_starter(self, index: int) -> bool:
        return self._classes[index] != 0

    def take(self, index: int) -> None:
        self._taken_up_to[self._classes[index]] = index + 1

    def end_of_class(self, index: int) -> int:
        """The index after all that the non-starter at `index` blocks (D34)."""
        combining_class = self._classes[index]
        end = max(index, self._class_ends.get(combining_class, 0))
        while self._classes[end] == combining_class:
            end += 1
        self._class_ends[combining_class] = end
        return end


def pieces(nfd: str, table: ElementTable, numeric: bool = False) -> Iterator[Piece]:
    rest = _Remainder(nfd, table.characters.combining_classes(nfd))
    index = 0
    while index < len(nfd):
        character = nfd[index]
        if numeric and table.characters.digit(character) is not None:
            piece = _number(nfd, index, table)
            index = piece.indices[-1]
        elif character in table.contraction_prefixes:
            indices = _longest_contiguous(rest, index, table)
            piece = _with_unblocked(rest, indices, table)
            index = indices[-1]
        else:
            piece = Piece((index,), table.elements_of[character])
        yield piece
        index = rest.first_from(index + 1)


def _longest_contiguous(rest: _Remainder, start: int, table: ElementTable) -> list[int]:
    """S2.1. A contraction matches even where its prefixes have no entries."""
    indices, text, matched = [start], rest.text[start], 1
    while text in table.contraction_prefixes and (index := rest.first_from(indices[-1] + 1)) < len(rest.text):
        indices.append(index)
        text += rest.text[index]
        if text in table.contractions:
            matched = len(indices)
    return indices[:matched]


def _with_unblocked(rest: _Remainder, contiguous: list[int], table: ElementTable) -> Piece:
    """S2.1.1 to S2.1.3."""
    indices = contiguous.copy()
    text = "".join(rest.text[index] for index in indices)
    index = rest.first_from(indices[-1] + 1)
    while rest.is_non_starter(index):
        if text + rest.text[index] in table.contractions:
            text += rest.text[index]
            indices.append(index)
            rest.take(index)
        else:
            index = rest.end_of_class(index)
        index = rest.first_from(index)
    return Piece(indices, table.contractions.get(text) or table.elements_of[text])


def _number(nfd: str, start: int, table: ElementTable) -> Piece:
    """A run of digits weighs as its length and then its digits, without leading zeros (section 8.4)."""
    digits: list[int] = []
    end = start
    while end < len(nfd) and (digit := table.characters.digit(nfd[end])) is not None:
        if digit or digits:
            digits.append(digit)
        end += 1
    # FFFF puts numbers after all text that starts with the character whose weight they borrow.
    primaries = [0xFFFF, *split_large(len(digits)), *(digit + 1 for digit in digits)]
    opening = Element(table.number_primary, COMMON_SECONDARY, COMMON_TERTIARY)
    return Piece(range(start, end), (opening, *(Element(primary, 0, 0) for primary in primaries)), True)
