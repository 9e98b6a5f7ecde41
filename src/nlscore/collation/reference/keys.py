"""Putting elements together into the five levels of a key."""

from collections.abc import Iterable

from nlscore.collation.reference import kana
from nlscore.collation.reference.elements import Element
from nlscore.collation.settings import Settings
from nlscore.hooks.answers import Punctuation
from nlscore.tables.weights import Weight

LEVEL_NAMES = ("primary", "diacritic", "case", "kana", "punctuation")
SEPARATOR = b"\x01"
TERMINATOR = b"\x00"
TRIMMED = b"\x00\x01\x02"  # trailing diacritic and case weights up to the minimum


def punctuation_entry(settings: Settings, position: int, weight: Weight) -> bytes:
    """The last level's entry for a character that follows `position` pairs of primary bytes."""
    if not isinstance(settings.punctuation, Punctuation):
        return settings.punctuation(position, weight)
    if settings.punctuation is Punctuation.OLD:
        return ((0x8000 | 4 * position + 7) & 0xFFFF).to_bytes(2, "big") + bytes(
            [weight.script, weight.primary]
        )
    lower_weights = (weight.case | weight.diacritic << 3) & 0xFF
    return (0xFFFF - position & 0xFFFF).to_bytes(2, "big") + bytes([weight.primary, lower_weights])


def untrimmed(settings: Settings, elements: Iterable[Element]) -> tuple[bytes, ...]:
    """The five levels before trimming, with the kana entries still one kana after another."""
    primaries, diacritics, cases, kana_entries, punctuation = (bytearray() for _ in LEVEL_NAMES)
    for element in elements:
        primaries += element.primary
        diacritics += element.diacritic
        cases += element.case
        kana_entries += element.kana
        if element.mark is not None:
            diacritics[-1:] = [(sum(diacritics[-1:]) + element.mark) & 0xFF]
        elif element.punctuation:
            punctuation += punctuation_entry(settings, len(primaries) // 2, element.punctuation)
    if settings.order.reverse_diacritics:
        diacritics.reverse()
    return bytes(primaries), bytes(diacritics), bytes(cases), bytes(kana_entries), bytes(punctuation)


def levels(settings: Settings, elements: Iterable[Element]) -> tuple[bytes, ...]:
    primaries, diacritics, cases, kana_entries, punctuation = untrimmed(settings, elements)
    return primaries, diacritics.rstrip(TRIMMED), cases.rstrip(TRIMMED), kana.level(kana_entries), punctuation


def join(parts: Iterable[bytes]) -> bytes:
    return SEPARATOR.join(parts) + TERMINATOR
