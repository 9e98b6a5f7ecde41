"""Finding the spans of a text that compare equal to a needle, in time linear in both lengths.

Both become tokens: an element that weighs something, with the combining marks after it added in.
"""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from nlscore._matching import occurrences
from nlscore.collation import keys
from nlscore.collation.elements import Element, Rule
from nlscore.collation.scanner import Scanner
from nlscore.collation.settings import Settings

_REPEATING = (Rule.REPEAT, Rule.LONG_VOWEL)


class _Token(NamedTuple):
    identity: Hashable
    start: int | None
    """None where a match may not start: inside an expansion, or on what leans on the text before it."""
    ends: dict[int, int]
    """For each diacritic weight that the token passes through, the first place where a match may end so."""
    diacritics: list[int]
    """Its diacritic weight, before and after each mark."""

    @property
    def weights(self) -> Hashable:
        return self.identity, self.diacritics[-1]


class Span(NamedTuple):
    """A match in UTF-16 units, and whether anything that counts stands before or after it."""

    start: int
    end: int
    is_prefix: bool
    is_suffix: bool


def _counts(element: Element) -> bool:
    return bool(element.primary or element.punctuation) or element.mark is not None


def _identity(settings: Settings, units: str, element: Element, literal: bool) -> Hashable:
    if literal and element.rule in _REPEATING:
        return element.rule, settings.masked(settings.order.weight(units[element.start]))
    if element.punctuation:
        return keys.punctuation_entry(settings, 0, element.punctuation)
    return element.primary, element.case, element.kana


def _tokens(settings: Settings, units: str, literal: bool) -> list[_Token]:
    """With `literal`, marks of both kinds stand for themselves, so that a match may start with one."""
    tokens: list[_Token] = []
    elements: Iterable[Element] = Scanner(settings, units, comparing=True)
    counted_start = -1
    for element, following in pairwise(chain(elements, [Element(len(units), len(units), Rule.NO_WEIGHT)])):
        if element.mark is not None and tokens and not literal:
            tokens[-1].diacritics.append((tokens[-1].diacritics[-1] + element.mark) & 0xFF)
        elif _counts(element):
            leans = element.mark is not None or element.rule in _REPEATING
            may_start = element.start != counted_start and (literal or not leans)
            diacritic = (
                0 if literal and element.rule in _REPEATING else element.mark or sum(element.diacritic)
            )
            identity = _identity(settings, units, element, literal)
            tokens.append(_Token(identity, element.start if may_start else None, {}, [diacritic]))
        if _counts(element):
            counted_start = element.start
        ends_rule = following.start != element.start and element.rule is not Rule.DOUBLING
        if ends_rule and counted_start == element.start and following.mark is None:
            tokens[-1].ends.setdefault(tokens[-1].diacritics[-1], element.end)
    return tokens


def matches(settings: Settings, text: str, needle: str) -> Iterator[Span]:
    """Each match, in order. A needle without weight matches at both ends of the text."""
    wanted = _tokens(settings, needle, literal=False)
    if not wanted:
        yield from (Span(at, at, is_prefix=True, is_suffix=True) for at in (0, len(text)))
        return
    if literal := wanted[0].start is None:
        wanted = _tokens(settings, needle, literal=True)
    tokens = _tokens(settings, text, literal)
    *head, last = wanted
    # The last token is matched apart, since a match may end before marks that stand apart from it.
    for first in occurrences((token.weights for token in tokens), [token.weights for token in head]):
        if first + len(head) == len(tokens):
            break
        start, final = tokens[first].start, tokens[first + len(head)]
        if start is not None and final.identity == last.identity and last.diacritics[-1] in final.ends:
            is_suffix = final is tokens[-1] and final.weights == last.weights
            yield Span(start, final.ends[last.diacritics[-1]], first == 0, is_suffix)
