"""Kana, their repeat and long-vowel marks, and the key's fourth level."""

from nlscore.collation.reference.elements import Rule
from nlscore.collation.settings import KANA_TYPE_BIT, SIZE_BIT, WIDTH_BIT
from nlscore.tables.weights import KANA_SPECIAL, Weight

LONG_VOWEL = 1  # the primary weight of that mark; a repeat mark's is 0
GROUP_COUNT = 4

_VOWEL_BITS = 0x87
_BASE = 0xC4
_MARK_ENTRIES = {Rule.KANA: 3, Rule.REPEAT: 4, Rule.LONG_VOWEL: 5}
# For size, mark, type and width: the default that is trimmed, and the byte that closes the group.
_DEFAULTS = bytes([_BASE | SIZE_BIT, _MARK_ENTRIES[Rule.KANA], _BASE | KANA_TYPE_BIT, _BASE | WIDTH_BIT])
_CLOSERS = (b"\xff", b"\x02", b"\xff", b"\xff")


def is_repeating(weight: Weight) -> bool:
    return weight.script == KANA_SPECIAL and weight.primary <= LONG_VOWEL


def repeated(before: Weight, mark: Weight) -> Weight:
    """The kana that a mark stands for. A long vowel takes only the vowel, and keeps its own width."""
    if mark.primary != LONG_VOWEL:
        return before._replace(diacritic=mark.diacritic)
    case = before.case & ~WIDTH_BIT | mark.case & WIDTH_BIT
    return Weight(KANA_SPECIAL, before.primary & _VOWEL_BITS, mark.diacritic, case)


def groups(case: int, rule: Rule, has_diacritics: bool) -> bytes:
    """One kana's entries. Size and mark count as diacritics."""
    size_and_mark = bytes([_BASE | case & SIZE_BIT, _MARK_ENTRIES[rule]]) if has_diacritics else _DEFAULTS[:2]
    return size_and_mark + bytes([_BASE | case & KANA_TYPE_BIT, _BASE | case & WIDTH_BIT])


def by_group(entries: bytes) -> list[bytes]:
    return [entries[group::GROUP_COUNT] for group in range(GROUP_COUNT)]


def level(entries: bytes) -> bytes:
    """The fourth level of a text whose kana gave these entries."""
    if not entries:
        return b""
    parts = zip(by_group(entries), _DEFAULTS, _CLOSERS, strict=True)
    return b"".join([group.rstrip(bytes([default])) + closer for group, default, closer in parts])
