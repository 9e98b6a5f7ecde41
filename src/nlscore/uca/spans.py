"""The weights of a text, attributed to the characters that it was given in."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from nlscore.uca.context import needs_context
from nlscore.uca.data.table import ElementTable
from nlscore.uca.matching import Piece, pieces
from nlscore.uca.memo import Memo
from nlscore.uca.weighting import Weighting, Weights


class Span(NamedTuple):
    """`text[start:end]`, the rule that weighs it, and the weights of its elements."""

    start: int
    end: int
    rule: str
    weights: Sequence[Weights]


IGNORABLE = "ignorable"
AFTER_VARIABLE = "ignorable after a variable"

_SEGMENT = re.compile(r".\+*")
_LONGEST_REMEMBERED = 4


class Spanner:
    """Cuts text into the shortest spans that normalization and contractions do not reach across."""

    def __init__(self, table: ElementTable, weighting: Weighting) -> None:
        self.table = table
        self.weighting = weighting
        self._joins = Memo(self._join)
        self._remembered: Memo[str, list[Span]] = Memo(lambda text: list(_spans(text, table, weighting)))

    def spans(self, text: str) -> Iterator[Span]:
        for place in _SEGMENT.finditer(text.translate(self._joins)):
            offset, segment = place.start(), text[place.start() : place.end()]
            short = len(segment) <= _LONGEST_REMEMBERED
            found = self._remembered[segment] if short else _spans(segment, self.table, self.weighting)
            for start, end, rule, weights in found:
                yield Span(offset + start, offset + end, rule, weights)

    def _join(self, code_point: int) -> str:
        """`+` for a character that must be weighed with the one before it."""
        return "+" if needs_context(chr(code_point), self.table, self.weighting) else "|"


def _spans(text: str, table: ElementTable, weighting: Weighting) -> Iterator[Span]:
    after_variable = False
    for start, end, group in _groups(text, table, weighting.settings.numeric):
        elements = [element for piece in group for element in piece.elements]
        leading = next(filter(any, elements), None)
        if leading is None:
            rule = IGNORABLE
        elif after_variable and not leading.primary:
            rule = AFTER_VARIABLE
        elif leading.variable and weighting.shifts:
            rule = f"{weighting.settings.variable} variable"
        else:
            rule = _rule(text[start:end], group, table)
        weights, after_variable = weighting.weigh(elements, after_variable)
        yield Span(start, end, rule, weights)


def _groups(text: str, table: ElementTable, numeric: bool) -> Iterator[tuple[int, int, list[Piece]]]:
    origins = table.characters.origins(text)
    # How many normalized characters the text has before each index.
    sizes = [0] * len(text)
    for origin in origins:
        sizes[origin] += 1
    before = [0, *accumulate(sizes)]
    start = end = used = 0
    group = []
    for piece in pieces(table.characters.nfd(text), table, numeric):
        group.append(piece)
        used += len(piece.indices)
        end = max(end, 1 + max(map(origins.__getitem__, piece.indices)))
        if used == before[end]:
            yield start, end, group
            start, group = end, []


def _rule(source: str, group: list[Piece], table: ElementTable) -> str:
    first = group[0]
    if first.is_number:
        return "number"
    if len(source) > 1:
        contractions = [piece.indices for piece in group if len(piece.indices) > 1]
        if any(indices[-1] - indices[0] >= len(indices) for indices in contractions):
            return "discontiguous contraction"
        return "contraction" if contractions else "reordered marks"
    if table.characters.nfd(source) != source:
        return "decomposition"
    if not table.lists(source):
        return "implicit weight"
    if len(first.elements) > 1:
        return "expansion"
    return "character" if first.elements[0].primary else "diacritic"
