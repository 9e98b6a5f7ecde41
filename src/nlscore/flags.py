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


def flag_names(flags: int) -> list[str]:
    """The names of the members that `flags` holds, in order of value."""
    return [name for name, member in SortFlags.__members__.items() if flags & member]
