"""What the kana and width flags change, derived from Unicode's decompositions."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, partial

from nlscore._support.utf16 import from_units
from nlscore.collation.ordinal.casing import SUPPLEMENTARY
from nlscore.hooks.mappings import KanaRules
from nlscore.tables.compiled.container import Container, bundled
from nlscore.tables.compiled.idna import AGES, RangeTable, unpack_ranges

Changes = dict[str, str]
"""What each character that changes becomes."""

_HIRAGANA = (*range(0x3041, 0x3097), 0x309D, 0x309E)
_TO_KATAKANA = 0x60
_KANA = range(0x3041, 0x3100)
_FIRST_KATAKANA = "\u30a1"
_WIDTH_FORMS = (0x3000, *range(0xFF01, 0xFFE7))
# Windows pairs neither the backslash nor the white parentheses.
_UNPAIRED_FORMS = (0xFF3C, 0xFF5F, 0xFF60)
# Each combining voicing mark, with its spacing and its half-width form.
_MARKS = {"\u3099": ("\u309b", "\uff9e"), "\u309a": ("\u309c", "\uff9f")}
JOINING_MARKS = [form for forms in _MARKS.values() for form in forms]
KANA_OF_BOTH_WIDTHS = list(map(chr, (*_KANA, *range(0xFF66, 0xFF9E))))
_STRAIGHT_QUOTES = {"\u2018": "'", "\u2019": "'", "\u201c": '"', "\u201d": '"'}
_MAY_BE_SUPPLEMENTARY = re.compile("[^\0-\ud7ff\udc00-\uffff]")


def to_katakana(rules: KanaRules) -> Changes:
    return {chr(unit): chr(unit + _TO_KATAKANA) for unit in _HIRAGANA if chr(unit) not in rules.unpaired}


def to_hiragana(rules: KanaRules) -> Changes:
    return {katakana: hiragana for hiragana, katakana in to_katakana(rules).items()}


@cache
def _width_pairs() -> list[tuple[str, str]]:
    """Each half-width character with its full-width form."""
    pairs = []
    for form in (chr(unit) for unit in _WIDTH_FORMS if unit not in _UNPAIRED_FORMS):
        if decomposition := unicodedata.decomposition(form):
            kind, unit = decomposition.split()
            other = chr(int(unit, 16))
            pairs.append((other, form) if kind == "<wide>" else (form, other))
    return pairs


def _voiced(rules: KanaRules) -> Changes:
    """Each voiced kana as a letter and a combining mark."""
    split = {
        kana: unicodedata.normalize("NFD", kana) for kana in map(chr, _KANA) if kana not in rules.unsplit
    }
    return {kana: parts for kana, parts in split.items() if parts != kana}


def to_full_width() -> Changes:
    """A voicing mark becomes the spacing one, which `joiner` then takes up."""
    return dict(_width_pairs()) | {half: spacing for spacing, half in _MARKS.values()}


def to_half_width(rules: KanaRules) -> Changes:
    narrow = {full: half for half, full in _width_pairs()}
    narrow |= dict(_MARKS.values()) | _STRAIGHT_QUOTES
    return narrow | {
        kana: "".join(narrow.get(part, part) for part in parts)
        for kana, parts in _voiced(rules).items()
        if kana >= _FIRST_KATAKANA
    }


def changeable() -> set[str]:
    """Every unit that some flag changes on some release."""
    return {*KANA_OF_BOTH_WIDTHS, *to_full_width(), *to_half_width(KanaRules())}


def joiner(rules: KanaRules) -> Callable[[str], str]:
    """Joins each spacing voicing mark to the kana before it, where one character stands for both."""
    joined = {parts[0] + _MARKS[parts[1]][0]: kana for kana, parts in _voiced(rules).items()}
    split = re.compile("([\u3041-\u3096\u309d-\u30ff][\u309b\u309c])").split

    def join(text: str) -> str:
        if "\u309b" not in text and "\u309c" not in text:
            return text
        pieces = split(text)
        pairs = pieces[1::2]
        pieces[1::2] = map(joined.get, pairs, pairs)
        return "".join(pieces)

    return join


@cache
def _ages() -> RangeTable:
    return unpack_ranges(Container(bundled("idn/ages.nls"), AGES))


def _compatibility_form(newest: tuple[int, int], found: re.Match[str]) -> str:
    character = from_units(found[0])
    form = unicodedata.normalize("NFKC", character)
    if form == character or not (age := _ages()[character]):
        return found[0]
    return form if tuple(map(int, age.split("."))) <= newest else found[0]


def decomposer(rules: KanaRules) -> Callable[[str], str]:
    """Gives the characters above U+FFFF their compatibility forms, as FULL_WIDTH does."""
    form = partial(_compatibility_form, rules.unicode_version)
    return lambda text: SUPPLEMENTARY.sub(form, text) if _MAY_BE_SUPPLEMENTARY.search(text) else text
