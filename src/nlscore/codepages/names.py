"""The names that people give code pages."""

import re
from encodings.aliases import aliases

from nlscore.codepages.system_pages import CP_ACP, CP_MACCP, CP_OEMCP, CP_THREAD_ACP

NAMES = {
    "ansi": CP_ACP,
    "oem": CP_OEMCP,
    "mac": CP_MACCP,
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
    "cp_maccp": CP_MACCP,
    "maccp": CP_MACCP,
    "cp_thread_acp": CP_THREAD_ACP,
    "thread_acp": CP_THREAD_ACP,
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
# The parts of ISO 8859, and later editions of standards. Windows has GB 18030 of 2000.
_FOREIGN = re.compile(
    r"(?:iso8859|8859|latin)-[0-9]{1,2}|gb18030-(?:2005|2022)|(?:big5|iso88597)-2003"
    r"|(?:shiftjis|sjis|eucjp|iso2022jp)-200[04]"
)


def page_number(name: str) -> int | None:
    """The number that a name stands for, whether or not a release has that page."""
    for spelling in (_folded(name), _PYTHON_ALIASES.get(_folded(name), "")):
        if spelling in _NUMBERS:
            return _NUMBERS[spelling]
        if numbered := re.fullmatch(r"(?:cp|codepage|windows|win|ms|ibm|dos|oem|nls)?([0-9]{1,5})", spelling):
            return int(numbered[1])
    return None


def is_foreign(page: str, ending: str) -> bool:
    """Whether the name of a page, with this after it, is the name of an encoding that Windows lacks."""
    return bool(_FOREIGN.fullmatch(f"{_folded(page)}-{ending}"))
