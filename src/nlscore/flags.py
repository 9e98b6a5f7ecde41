"""The flags of LCMapStringEx and CompareStringEx."""

from enum import IntFlag

LCMAP_SORTKEY = 0x400
"""Asks LCMapStringEx for a key, and changes nothing in it. ESE stores it with an index's flags."""
LCMAP_BYTEREV = 0x800


class SortFlags(IntFlag):
    """What a collator ignores or treats specially. The values are Win32's."""

    IGNORE_CASE = 0x1
    """NORM_IGNORECASE: `a` equals `A`."""
    IGNORE_NONSPACE = 0x2
    """NORM_IGNORENONSPACE: `e` equals `é`."""
    IGNORE_SYMBOLS = 0x4
    """NORM_IGNORESYMBOLS: `a+b` equals `ab`."""
    DIGITS_AS_NUMBERS = 0x8
    """SORT_DIGITSASNUMBERS: `2` sorts before `10`."""
    LINGUISTIC_IGNORE_CASE = 0x10
    """LINGUISTIC_IGNORECASE: ignore case, only in the scripts where the case weight means case."""
    LINGUISTIC_IGNORE_DIACRITIC = 0x20
    """LINGUISTIC_IGNOREDIACRITIC: ignore accents, only in the scripts where they are accents."""
    STRING_SORT = 0x1000
    """SORT_STRINGSORT: hyphen and apostrophe weigh as symbols, so `co-op` sorts before `coat`."""
    IGNORE_KANA_TYPE = 0x10000
    """NORM_IGNOREKANATYPE: `あ` equals `ア`."""
    IGNORE_WIDTH = 0x20000
    """NORM_IGNOREWIDTH: `A` equals `Ａ`."""
    LINGUISTIC_CASING = 0x8000000
    """NORM_LINGUISTIC_CASING: case follows the language, so Turkish pairs `i` with `İ`."""


class MapFlags(IntFlag):
    """What `map_text` does to a text. The values are Win32's, and its spellings work too."""

    LOWER_CASE = 0x100
    """LCMAP_LOWERCASE: `A` becomes `a`."""
    UPPER_CASE = 0x200
    """LCMAP_UPPERCASE: `a` becomes `A`."""
    TITLE_CASE = 0x300
    """LCMAP_TITLECASE is refused, because it cannot be made exact."""
    BYTE_REVERSAL = LCMAP_BYTEREV
    """LCMAP_BYTEREV: the two bytes of each UTF-16 unit change places."""
    HIRAGANA = 0x100000
    """LCMAP_HIRAGANA: `ア` becomes `あ`. Half-width katakana change only with FULL_WIDTH."""
    KATAKANA = 0x200000
    """LCMAP_KATAKANA: `あ` becomes `ア`."""
    HALF_WIDTH = 0x400000
    """LCMAP_HALFWIDTH: `Ａ` becomes `A`, and `ガ` becomes `ｶﾞ`. Hiragana change only with KATAKANA."""
    FULL_WIDTH = 0x800000
    """LCMAP_FULLWIDTH: `A` becomes `Ａ`, and `ｶﾞ` becomes `ガ`."""
    LINGUISTIC_CASING = 0x1000000
    """LCMAP_LINGUISTIC_CASING: case follows the locale, so Turkish pairs `i` with `İ`."""
    SIMPLIFIED_CHINESE = 0x2000000
    """LCMAP_SIMPLIFIED_CHINESE is refused, because it cannot be made exact."""
    TRADITIONAL_CHINESE = 0x4000000
    """LCMAP_TRADITIONAL_CHINESE is refused, because it cannot be made exact."""

    LOWERCASE, UPPERCASE, TITLECASE = LOWER_CASE, UPPER_CASE, TITLE_CASE
    HALFWIDTH, FULLWIDTH, BYTEREV = HALF_WIDTH, FULL_WIDTH, BYTE_REVERSAL


def flag_names(flags: int) -> list[str]:
    """The names of the members that `flags` holds, in order of value."""
    return [name for name, member in SortFlags.__members__.items() if flags & member]
