"""Finding the spans of a text that compare equal to a needle, in time linear in both lengths.

Both become tokens: an element that weighs something, with the combining marks after it added in.
"""

from collections.abc import Hashable, Iterator
from itertools import chain, islice, pairwise, tee
from typing import NamedTuple

from nlscore._support.matching import starts_here
from nlscore.collation.reference import keys
from nlscore.collation.reference.elements import Element, Rule
from nlscore.collation.reference.scanner import Scanner
from nlscore.collation.settings import Settings

_REPEATING = (Rule.REPEAT, Rule.LONG_VOWEL)


class _Token:
    def __init__(self, identity: Hashable, start: int | None, diacritic: int) -> None:
        self.identity = identity
        # None where a match may not start: inside an expansion, or on what leans on the text before it.
        self.start = start
        self.diacritic = diacritic
        # For each diacritic weight that its marks take it through, the first place where a match may end so.
        self.ends: dict[int, int] = {}

    @property
    def weights(self) -> Hashable:
        return self.identity, self.diacritic


class Span(NamedTuple):
    """A match in UTF-16 units, and whether nothing that counts stands after it."""

    start: int
    end: int
    is_suffix: bool


def _counts(element: Element) -> bool:
    return bool(element.primary or element.punctuation) or element.mark is not None


def _identity(settings: Settings, units: str, element: Element, literal: bool) -> Hashable:
    if literal and element.rule in _REPEATING:
        return element.rule, settings.masked(settings.order.weight(units[element.start]))
    if element.punctuation:
        return keys.punctuation_entry(settings, 0, element.punctuation)
    return element.primary, element.case, element.kana


def _new_token(settings: Settings, units: str, element: Element, opens_rule: bool, literal: bool) -> _Token:
    repeats = element.rule in _REPEATING
    may_start = opens_rule and (literal or not (repeats or element.mark is not None))
    diacritic = 0 if literal and repeats else element.mark or sum(element.diacritic)
    return _Token(
        _identity(settings, units, element, literal), element.start if may_start else None, diacritic
    )


def _tokens(settings: Settings, units: str, literal: bool) -> Iterator[_Token]:
    """With `literal`, marks of both kinds stand for themselves, so that a match may start with one."""
    elements = chain(
        Scanner(settings, units, comparing=True), [Element(len(units), len(units), Rule.NO_WEIGHT)]
    )
    token, counted_start = None, -1
    for element, following in pairwise(elements):
        if element.mark is not None and token and not literal:
            token.diacritic = (token.diacritic + element.mark) & 0xFF
        elif _counts(element):
            if token:
                yield token
            token = _new_token(settings, units, element, element.start != counted_start, literal)
        if _counts(element):
            counted_start = element.start
        ends_rule = following.start != element.start and element.rule is not Rule.DOUBLING
        if token and ends_rule and counted_start == element.start and following.mark is None:
            token.ends.setdefault(token.diacritic, element.end)
    if token:
        yield token


def matches(settings: Settings, text: str, needle: str, anchored: bool) -> Iterator[Span]:
    """Each match in order or, if `anchored`, only one that nothing with a weight precedes.

    A needle without weight matches at both ends of the text.
    """
    wanted = list(_tokens(settings, needle, literal=False))
    if not wanted:
        yield from (Span(at, at, is_suffix=True) for at in (0, len(text)))
        return
    if literal := wanted[0].start is None:
        wanted = list(_tokens(settings, needle, literal=True))
    # The last token is matched apart, since a match may end before marks that stand apart from it.
    *head, last = wanted
    # The three readers keep in step, so only a needle's length of the text's tokens is ever held.
    openers, heads, finals = tee(_tokens(settings, text, literal), 3)
    places = zip(
        openers,
        starts_here((token.weights for token in heads), [token.weights for token in head]),
        islice(pairwise(chain(finals, [None])), len(head), None),
        strict=False,
    )
    for opener, has_head, (final, following) in islice(places, 1 if anchored else None):
        if not (has_head and final and final.identity == last.identity) or opener.start is None:
            continue
        if last.diacritic in final.ends:
            is_suffix = following is None and final.diacritic == last.diacritic
            yield Span(opener.start, final.ends[last.diacritic], is_suffix)
