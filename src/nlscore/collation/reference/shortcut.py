"""A fast pure-Python path for text in which no character's weights depend on its neighbours."""

import re
from codecs import charmap_encode
from typing import Any

from nlscore.collation.reference import kana, keys, numbers
from nlscore.collation.reference.elements import Rule
from nlscore.collation.reference.keys import TRIMMED
from nlscore.collation.reference.scanner import Scanner
from nlscore.collation.settings import Settings
from nlscore.tables.weights import JAMO_SPECIAL, Weight

_CONTEXTUAL = {Rule.MARK, Rule.REPEAT, Rule.LONG_VOWEL}


def _any_of(units: set[str]) -> str:
    return f"[{''.join(map(re.escape, sorted(units)))}]"


def _is_whole(character: str) -> bool:
    """Whether this is one unit, and no half of a pair."""
    return character < "\ud800" or "\ue000" <= character <= "\uffff"


class Shortcut:
    """Each level is one `charmap_encode` of the text. The maps learn each character from the reference."""

    def __init__(self, settings: Settings, comparing: bool) -> None:
        self._settings = settings
        self._comparing = comparing
        # By code point. In `_primaries`, None marks a character that needs the reference.
        self._primaries: Any = {}
        self._diacritics: Any = {}
        self._cases: Any = {}
        self._kana: Any = {}
        self._punctuation: dict[str, Weight] = {}
        self._on_last_levels: set[str] = set()
        self._reverse = settings.order.reverse_diacritics
        self._find_contraction = None
        # A surrogate never takes the shortcut, so most orders need no search for a contraction.
        if firsts := set(filter(_is_whole, settings.contraction_lengths)):
            seconds = {units[1] for units in settings.order.contractions if units[0] in firsts}
            self._find_contraction = re.compile(_any_of(firsts) + _any_of(seconds)).search

    def primaries(self, text: str) -> bytes | None:
        """The first level, or None where the text needs the reference."""
        if self._find_contraction and self._find_contraction(text):
            return None
        try:
            return charmap_encode(text, None, self._primaries)[0]
        except UnicodeEncodeError:
            return self.primaries(text) if all(map(self._is_ordinary, set(text))) else None

    def sort_key(self, text: str) -> bytes | None:
        if (primaries := self.primaries(text)) is None:
            return None
        diacritics = charmap_encode(text, None, self._diacritics)[0]
        diacritics = (diacritics[::-1] if self._reverse else diacritics).rstrip(TRIMMED)
        cases = charmap_encode(text, None, self._cases)[0].rstrip(TRIMMED)
        if self._on_last_levels.isdisjoint(text):
            return b"\1".join((primaries, diacritics, cases, b"\1\0"))
        kana_level = kana.level(charmap_encode(text, None, self._kana)[0])
        return keys.join((primaries, diacritics, cases, kana_level, self._punctuation_level(text)))

    def _punctuation_level(self, text: str) -> bytes:
        entries, primary_bytes = [], 0
        for character in text:
            primary_bytes += len(self._primaries[ord(character)])
            if character in self._punctuation:
                entries.append(
                    keys.punctuation_entry(self._settings, primary_bytes // 2, self._punctuation[character])
                )
        return b"".join(entries)

    def _is_ordinary(self, character: str) -> bool:
        if not _is_whole(character):
            return False
        if ord(character) not in self._primaries:
            # Set last, so that another thread never sees a character half learnt.
            self._primaries[ord(character)] = self._learn(character)
        return self._primaries[ord(character)] is not None

    def _learn(self, unit: str) -> bytes | None:
        if self._settings.order.weight(unit).script == JAMO_SPECIAL:
            return None
        elements = list(Scanner(self._settings, unit, self._comparing))
        if elements[0].rule in _CONTEXTUAL or (self._settings.numbers and numbers.is_digit(unit)):
            return None
        self._diacritics[ord(unit)] = b"".join(element.diacritic for element in elements)
        self._cases[ord(unit)] = b"".join(element.case for element in elements)
        self._kana[ord(unit)] = elements[0].kana
        if elements[0].punctuation:
            self._punctuation[unit] = elements[0].punctuation
        if elements[0].punctuation or elements[0].kana:
            self._on_last_levels.add(unit)
        return b"".join(element.primary for element in elements)
