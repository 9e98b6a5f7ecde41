"""Strategies for text that meets every rule, and for collators of every kind."""

from functools import cache

from hypothesis import strategies as st

from nlscore import Collator, SortFlags, WindowsProfile, presets
from nlscore.collation import distinct_orders

PIECES = [
    *"aAbcCdehHlLnosyzZiIıİéÉäÄüÜñřåøß æﬃǳǖ㍿ﹱﱞשּׁ",
    *[
        "ch",
        "Ch",
        "ll",
        "dzs",
        "ddzs",
        "Ddzs",
        "ccs",
        "aa",
        "ny",
        "nny",
        "o\u0308",
        "и\u0306",
        "เก",
        "ཀྲ",
        "བརྒྱ",
    ],
    *"-'–－\x01 _.+€/\\",
    *"\u0301\u0308\u0323\u3099\uff9e\u0651\u05a2\u0b70\0\u200d\u00ad\u0640\uffff",
    *["0", "1", "007", "42", "٣", "０", "²", "½", "㎠", "༳", "1" * 21],
    *"かがカガｶゃャんーｰゝゞヽ々゠ゟ",
    *"中人一㐀丽⼀가힣\ue000\uf8ff",
    *"\u1100\u1103\u1113\u115f\u1160\u1161\u1172\u1175\u11a8\u11c3\ua960\ud7b0",
    *["\U00020000", "\U0001f600", "\U0001d400", "\ud840", "\udc00", "\ud800"],
]
texts = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=8).map("".join)
JAMO = [*map(chr, [*range(0x1100, 0x1200), *range(0xA960, 0xA980), *range(0xD7B0, 0xD800)])]

RELEASES = ["xp", "vista", "7", "8.1", "10", "11"]
LOCALES = [
    "",
    "fr-FR",
    "cs-CZ",
    "hu-HU",
    "de-DE_phoneb",
    "tr-TR",
    "da-DK",
    "ru-RU",
    "th-TH",
    "bo-CN",
    "vi-VN",
]
LOCALES += ["ja-JP", "ko-KR", "zh-CN", "x-IV_mathan"]
SQL_NAMES = ["Latin1_General_CI_AS", "Czech_100_CS_AI_KS", "Latin1_General_BIN", "Latin1_General_BIN2"]


@st.composite
def windows_collators(draw):
    profile = WindowsProfile(draw(st.sampled_from(RELEASES)))
    flags = sum(draw(st.sets(st.sampled_from(list(SortFlags)), max_size=4)))
    return Collator(profile, draw(st.sampled_from(LOCALES)), flags & profile.rules.sort_flags)


collators = st.one_of(
    windows_collators(),
    st.sampled_from(SQL_NAMES).map(cache(presets.sql_server)),
    st.sampled_from(["7", "11"]).map(cache(presets.explorer)),
)


def every_order():
    return [(release, names[0]) for release in ("xp", "7", "10") for names in distinct_orders(release)]
