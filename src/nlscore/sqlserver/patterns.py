"""Reading a LIKE pattern. Its signs are known by code point, never through the collation."""

from collections.abc import Iterator
from enum import Enum
from itertools import groupby
from typing import NamedTuple

from nlscore._support.utf16 import to_units
from nlscore.sqlserver.characters import Alphabet


class Wildcard(Enum):
    ANY_NUMBER = "%"
    ANY_ONE = "_"


class CharacterClass(NamedTuple):
    """The keys at both ends of each range. A single member is a range from itself to itself."""

    ranges: tuple[tuple[bytes, bytes], ...]
    negated: bool = False

    def holds(self, key: bytes) -> bool:
        return any(low <= key <= high for low, high in self.ranges) != self.negated


Item = Wildcard | CharacterClass | str
"""A `str` is a run of literal UTF-16 units."""

_NOTHING = CharacterClass(())


class _Piece(NamedTuple):
    units: str
    is_escaped: bool = False


_OPEN, _CLOSE, _NOT, _DASH = map(_Piece, "[]^-")
_WILDCARDS = {_Piece(wildcard.value): wildcard for wildcard in Wildcard}


def parse(pattern: str, escape: str | None, alphabet: Alphabet) -> list[Item]:
    """A pattern that ends in its escape or within a class matches nothing."""
    pieces, characters = [], iter(pattern)
    for character in characters:
        protected = next(characters, None) if character == escape else character
        if protected is None:
            return [_NOTHING]
        pieces.append(_Piece(to_units(protected), character == escape))
    items: list[Item] = []
    for kind, group in groupby(_items(iter(pieces), alphabet), type):
        run = list(group)
        items += ["".join(map(str, run))] if kind is str else run
    return items


def _items(pieces: Iterator[_Piece], alphabet: Alphabet) -> Iterator[Item]:
    for piece in pieces:
        yield _class(pieces, alphabet) if piece == _OPEN else _WILDCARDS.get(piece, piece.units)


def _class(pieces: Iterator[_Piece], alphabet: Alphabet) -> CharacterClass:
    body = []
    while (piece := next(pieces, None)) != _CLOSE:
        if piece is None:
            return _NOTHING
        body.append(piece)
    negated = body[:1] == [_NOT]
    members = _members(body[negated:], alphabet)
    ranges, at = [], 0
    while at < len(members):
        last = at + 2 if at + 2 < len(members) and members[at + 1] == _DASH else at
        ranges.append((alphabet.key(members[at].units), alphabet.key(members[last].units)))
        at = last + 1
    return CharacterClass(tuple(ranges), negated)


def _members(body: list[_Piece], alphabet: Alphabet) -> list[_Piece]:
    members: list[tuple[list[str], bool]] = []
    for piece in body:
        for unit in piece.units:
            previous = members[-1][0][-1] if members else "-"
            if previous != "-" and alphabet.belongs_to_previous(previous, unit):
                members[-1][0].append(unit)
            else:
                members.append(([unit], piece.is_escaped))
    return [_Piece("".join(units), is_escaped) for units, is_escaped in members]
