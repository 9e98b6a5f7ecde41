"""Which values a LIKE pattern matches on one side only, and why."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import compress, count, pairwise
from operator import ne
from typing import NamedTuple

from nlscore.collation.accelerated import without_guard
from nlscore.errors import UnsupportedError
from nlscore.protocol import BaseCollator
from nlscore.reports.diff.causes import Explainer
from nlscore.reports.diff.findings import Cause, Change, Finding, Reason
from nlscore.reports.diff.ledger import Ledger
from nlscore.reports.rows.table import Table

# For each character that only some dialects give a meaning, a pattern that then matches `a`.
_SYNTAX_PROBES = {"[": "[a]", "\\": "\\a"}
_LONGEST_EXPANSION = 3
_MOST_SUSPECTS = 32


class Matcher(NamedTuple):
    """One side's LIKE, with the pattern and the escape filled in."""

    collator: BaseCollator
    matches: Callable[[str], bool]
    gives_meaning: Callable[[str], bool]


def matcher(collator: BaseCollator, pattern: str, escape: str | None) -> Matcher:
    # The values and the pattern are checked beforehand, and what is made of them must not be refused.
    collator = without_guard(collator)
    like = getattr(collator, "like", None)
    if like is None:
        raise UnsupportedError(
            f"{collator.label} has no LIKE; SQL Server's collations, binary and postgresql:C have one"
        )
    like("", pattern, escape)  # A wrong pattern is refused even when there are no values.
    prepare = getattr(collator, "like_matcher", None)
    matches = prepare(pattern, escape) if prepare else lambda text: like(text, pattern, escape)
    return Matcher(collator, matches, lambda character: like("a", _SYNTAX_PROBES[character], escape))


def compare_patterns(
    table: Table, pattern: str, escape: str | None, matchers: Sequence[Matcher]
) -> Iterator[tuple[Ledger, None]]:
    def matches(side: Matcher) -> bytes:
        return b"".join(bytes(map(side.matches, texts)) for _, (texts,) in table.blocks())

    for (old, new), sides in zip(pairwise(map(matches, matchers)), pairwise(matchers), strict=True):
        ledger, explainer = (
            Ledger(partial(_finding, table, pattern)),
            _PatternExplainer(pattern, escape, *sides),
        )
        for index in compress(count(), map(ne, old, new)):
            change = Change.LOST_MATCH if old[index] else Change.GAINED_MATCH
            ledger.add(change, index, index, explainer.cause(table.value(index), matching=new[index]))
        yield ledger, None


def _finding(table: Table, pattern: str, change: Change, index: int, _: int, cause: Cause) -> Finding:
    relations = ("like", "unlike") if change is Change.LOST_MATCH else ("unlike", "like")
    return Finding(change, table.value(index), table.lines[index], pattern, None, *relations, cause)


class _PatternExplainer:
    """Blames a character of the value if, with that one changed, both sides match."""

    def __init__(self, pattern: str, escape: str | None, *sides: Matcher) -> None:
        self._sides, self._unusual = sides, _unusual(pattern)
        self._explainer = Explainer(sides[0].collator, sides[1].collator)
        lengths = range(_LONGEST_EXPANSION, 0, -1)
        pieces = [pattern[at : at + n] for n in lengths for at in range(len(pattern))]
        self._pieces = [
            {side.collator.sort_key(f"{piece}0"): piece for piece in [*pieces, ""]} for side in sides
        ]
        self._respelt = cache(self._respell)
        self._blame_spelling = cache(self._explainer.cause)
        self._syntax = [
            Cause(character, Reason.SYNTAX)
            for character in _SYNTAX_PROBES
            if character in _unescaped(pattern, escape)
            and sides[0].gives_meaning(character) != sides[1].gives_meaning(character)
        ]

    def cause(self, text: str, matching: int) -> Cause:
        """Why only the side with the index `matching` matches the text."""
        if text.endswith(" ") and self._both_match(text.rstrip(" ")):
            return Cause(" ", Reason.PADDING)
        if cause := self._in_the_value(text, matching) or self._in_the_pattern(text, matching):
            return cause
        if self._syntax:
            return self._syntax[0]
        for character in _unusual(text):
            if any(self._both_match(text.replace(character, plain)) for plain in ("", "0")):
                return Cause(character, Reason.MATCHING)
        return Cause("", Reason.CONTEXT)

    def _in_the_value(self, text: str, matching: int) -> Cause | None:
        """A character that the pattern spells another way, as `A` in `a%` and `ß` in `%ss%`."""
        respelt = self._respellings(text, matching)
        if respelt and self._both_match(_edited(text, respelt)):
            # Several may be needed together. One without which the others do not suffice is among them.
            for character in list(respelt)[:_MOST_SUSPECTS]:
                piece = respelt.pop(character)
                if not respelt or not self._both_match(_edited(text, respelt)):
                    return self._blame_spelling(character, piece)
        return None

    def _in_the_pattern(self, text: str, matching: int) -> Cause | None:
        """A character of the pattern that stands for several of the value's, as `ß` for `ss`."""
        for character in self._unusual:
            found = self._sides[matching].collator.find(text, character)
            if found and found.end - found.start > 1:
                spelling = text[found.start : found.end]
                edited = text.replace(spelling, character)
                if self._both_match(_edited(edited, self._respellings(edited, matching))):
                    return self._blame_spelling(character, spelling)
        return None

    def _respellings(self, text: str, matching: int) -> dict[str, str]:
        return {c: piece for c in text if (piece := self._respelt(c, matching)) is not None}

    def _both_match(self, text: str) -> bool:
        return all(side.matches(text) for side in self._sides)

    def _respell(self, character: str, matching: int) -> str | None:
        """A piece of the pattern, or the empty one, that equals the character on the matching side only."""
        key, other_key = (self._sides[side].collator.sort_key for side in (matching, 1 - matching))
        piece = self._pieces[matching].get(key(f"{character}0"))
        return None if piece is None or other_key(f"{piece}0") == other_key(f"{character}0") else piece


def _edited(text: str, pieces: dict[str, str]) -> str:
    return "".join(map(pieces.get, text, text))


def _unusual(text: str) -> list[str]:
    """The first few characters that are not printable ASCII."""
    return [c for c in dict.fromkeys(text) if not (c.isascii() and c.isprintable())][:_MOST_SUSPECTS]


def _unescaped(pattern: str, escape: str | None) -> Iterator[str]:
    characters = iter(pattern)
    for character in characters:
        if character == escape:
            next(characters, None)
        else:
            yield character
