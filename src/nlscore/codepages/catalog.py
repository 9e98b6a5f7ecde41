"""Which pages a release has (section 2.2.1), and the scheme of each."""

from collections.abc import Callable
from functools import lru_cache, partial

from nlscore.codepages.loading import bundled_numbers, iscii_scripts, release_table
from nlscore.codepages.schemes.scheme import Scheme
from nlscore.codepages.schemes.tabular import Symbol, Tabular
from nlscore.codepages.schemes.unicode_forms import Gb18030, LenientUtf8, UnicodeForm, Utf8
from nlscore.codepages.schemes.utf7 import Utf7
from nlscore.codepages.stateful import iso2022
from nlscore.codepages.stateful.hz import Hz
from nlscore.codepages.stateful.iscii import Iscii
from nlscore.hooks.answers import Utf8Rules
from nlscore.hooks.rules import Rules

_SAME_AS = {38598: 28598, 51949: 20949}
_ISCII_SCRIPTS = (
    "Devanagari",
    "Bengali",
    "Tamil",
    "Telugu",
    "Assamese",
    "Odia",
    "Kannada",
    "Malayalam",
    "Gujarati",
    "Punjabi",
)


def _japanese(kana: iso2022.Kana, rules: Rules) -> Scheme:
    title = f"ISO-2022-JP, half-width kana {kana.name.lower()}"
    return iso2022.Japanese(title, release_table(rules, 20932), kana)


def _shift_out(title: str, character_set: int, rules: Rules) -> Scheme:
    return iso2022.ShiftOut(title, partial(release_table, rules), character_set)


def _iscii(index: int, _rules: Rules) -> Scheme:
    return Iscii(f"ISCII {_ISCII_SCRIPTS[index]}", iscii_scripts(), own_script=0x42 + index)


_COMPUTED: dict[int, Callable[[Rules], Scheme]] = {
    42: lambda _: Symbol(),
    1200: lambda _: UnicodeForm("utf-16le"),
    1201: lambda _: UnicodeForm("utf-16be"),
    12000: lambda _: UnicodeForm("utf-32le"),
    12001: lambda _: UnicodeForm("utf-32be"),
    50220: partial(_japanese, iso2022.Kana.WIDENED),
    50221: partial(_japanese, iso2022.Kana.ESCAPED),
    50222: partial(_japanese, iso2022.Kana.SHIFTED),
    50225: partial(_shift_out, "ISO-2022-KR", iso2022.KS_X_1001),
    50227: partial(_shift_out, "ISO-2022-CN, simplified", iso2022.GB_2312),
    50229: partial(_shift_out, "ISO-2022-CN, traditional", iso2022.CNS_11643),
    52936: lambda rules: Hz(release_table(rules, 20936)),
    54936: lambda _: Gb18030(),
    **{57002 + index: partial(_iscii, index) for index in range(len(_ISCII_SCRIPTS))},
    65000: lambda _: Utf7(),
    65001: lambda rules: LenientUtf8() if rules.utf8_rules is Utf8Rules.LENIENT else Utf8(),
}


def page_numbers(rules: Rules) -> frozenset[int]:
    return bundled_numbers().union(_SAME_AS, _COMPUTED, rules.code_pages)


@lru_cache(maxsize=64)
def scheme_for(rules: Rules, number: int) -> Scheme:
    if number not in rules.code_pages:
        if number in _COMPUTED:
            return _COMPUTED[number](rules)
        number = _SAME_AS.get(number, number)
    return Tabular(release_table(rules, number), rules.lead_byte_rule)
