"""Putting elements together into the five levels of a key, and telling which element gave each byte."""

from collections.abc import Iterable, Sequence

from nlscore.collation import kana
from nlscore.collation.elements import Element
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


def levels(settings: Settings, elements: Iterable[Element]) -> tuple[bytes, ...]:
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
    parts = (
        primaries,
        diacritics.rstrip(TRIMMED),
        cases.rstrip(TRIMMED),
        kana.level(bytes(kana_entries)),
        punctuation,
    )
    return tuple(map(bytes, parts))


def join(parts: Iterable[bytes]) -> bytes:
    return SEPARATOR.join(parts) + TERMINATOR


def contributions(settings: Settings, elements: Sequence[Element]) -> list[tuple[bytes, ...]]:
    """What each element gives each level, before marks are added up and anything is trimmed."""
    given, primary_bytes = [], 0
    for element in elements:
        primary_bytes += len(element.primary)
        diacritic = element.diacritic if element.mark is None else bytes([element.mark])
        entry = (
            punctuation_entry(settings, primary_bytes // 2, element.punctuation)
            if element.punctuation
            else b""
        )
        given.append((element.primary, diacritic, element.case, element.kana, entry))
    return given


def owners(settings: Settings, elements: Sequence[Element]) -> list[list[int | None]]:
    """For each level, the index of the element behind each byte. A mark takes over the byte that it changes."""
    found: list[list[int | None]] = [[] for _ in LEVEL_NAMES]
    _, diacritics, _, kana_entries, _ = found
    for index, given in enumerate(contributions(settings, elements)):
        if elements[index].mark is not None:
            del diacritics[-1:]
        for level, weights in zip(found, given, strict=True):
            level += [index] * len(weights)
    if settings.order.reverse_diacritics:
        diacritics.reverse()
    if each_kana := kana_entries[:: kana.GROUP_COUNT]:
        groups = kana.trimmed_groups(b"".join(element.kana for element in elements))
        # A group's closing byte stands where the first trimmed kana's entry would.
        kana_entries[:] = [owner for group in groups for owner in [*each_kana, None][: len(group) + 1]]
    return found
