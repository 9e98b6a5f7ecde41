"""The names that people give code pages."""

import re
from encodings.aliases import aliases

from nlscore.errors import UnsupportedError

CP_ACP, CP_OEMCP = 0, 1

NAMES = {
    "ansi": CP_ACP,
    "oem": CP_OEMCP,
    "symbol": 42,
    "asmo-708": 708,
    "tis-620": 874,
    "shift_jis": 932,
    "gbk": 936,
    "gb2312": 936,
    "big5": 950,
    "utf-16le": 1200,
    "utf-16be": 1201,
    "johab": 1361,
    "mac-roman": 10000,
    "mac-japanese": 10001,
    "mac-arabic": 10004,
    "mac-hebrew": 10005,
    "mac-greek": 10006,
    "mac-cyrillic": 10007,
    "mac-romanian": 10010,
    "mac-ukrainian": 10017,
    "mac-thai": 10021,
    "mac-latin2": 10029,
    "mac-iceland": 10079,
    "mac-turkish": 10081,
    "mac-croatian": 10082,
    "utf-32le": 12000,
    "utf-32be": 12001,
    "ascii": 20127,
    "koi8-r": 20866,
    "euc-jp": 20932,
    "koi8-u": 21866,
    "latin-1": 28591,
    **{f"iso-8859-{part}": 28590 + part for part in (*range(1, 10), 13, 15)},
    "iso-8859-8-i": 38598,
    "iso-2022-jp": 50220,
    "iso-2022-kr": 50225,
    "iso-2022-cn": 50227,
    "euc-kr": 51949,
    "hz": 52936,
    "gb18030": 54936,
    "utf-7": 65000,
    "utf-8": 65001,
}
_OTHER_SPELLINGS = {
    "cp_acp": CP_ACP,
    "acp": CP_ACP,
    "mbcs": CP_ACP,
    "cp_oemcp": CP_OEMCP,
    "oemcp": CP_OEMCP,
    "cp_symbol": 42,
    "cp_utf7": 65000,
    "cp_utf8": 65001,
    "windows-31j": 932,
    "ks_c_5601-1987": 949,
    # IBM's numbers, to which Windows adds 20000.
    **{f"cp{number}": 20000 + number for number in (273, 277, 278, 280, 284, 285, 290, 297, 420, 423, 424)},
}


def _folded(name: str) -> str:
    return re.sub(r"[\s_.:-]", "", name.lower())


_NUMBERS: dict[str, int] = {_folded(name): number for name, number in (NAMES | _OTHER_SPELLINGS).items()}
_PYTHON_ALIASES: dict[str, str] = {_folded(alias): _folded(name) for alias, name in aliases.items()}


def page_number(name: str) -> int | None:
    """The number that a name stands for, whether or not a release has that page."""
    for spelling in (_folded(name), _PYTHON_ALIASES.get(_folded(name), "")):
        if spelling in _NUMBERS:
            return _NUMBERS[spelling]
        if numbered := re.fullmatch(r"(?:cp|codepage|windows|win|ms|ibm|dos|oem|nls)?([0-9]{1,5})", spelling):
            return int(numbered[1])
    return None


def locale_page(number: int, locale: str | int | None) -> int:
    """The page that CP_ACP or CP_OEMCP means in a locale."""
    from nlscore.locales import find_locale

    kind = "ANSI" if number == CP_ACP else "OEM"
    if locale is None:
        raise UnsupportedError(f"the {kind} code page depends on the locale; name one, such as en-US")
    found = find_locale(locale)
    page = found.ansi_codepage if number == CP_ACP else found.oem_codepage
    if page is None:
        raise UnsupportedError(f"the locale {found.name} is Unicode-only, and has no {kind} code page")
    return page
