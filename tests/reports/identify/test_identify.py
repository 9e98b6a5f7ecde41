from collections import defaultdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import Collator, NlsError, SortFlags, WindowsProfile, reports
from nlscore.collation import distinct_orders
from nlscore.reports.identify.flag_patterns import patterns_of, subsets
from nlscore.reports.identify.key_search import KeySearch
from support import heavy, needs_truth, truth_rows

FIVE_FLAGS = 0x1F


@given(st.sets(st.integers(0, FIVE_FLAGS)))
def test_patterns_allow_exactly_the_sets_that_they_summarise(flag_sets):
    patterns = patterns_of(flag_sets, FIVE_FLAGS)
    assert {flags for flags in range(64) if any(p.allows(flags) for p in patterns)} == flag_sets
    assert all(p.required + p.forbidden + p.optional == FIVE_FLAGS for p in patterns)


@pytest.mark.parametrize(
    ("release", "locales"), [("xp", "en-US fr-FR hu-HU"), ("10", "en-US fr-FR hu-HU tr-TR")]
)
@heavy
def test_the_pruned_search_finds_what_trying_every_flag_does(release, locales):
    profile = WindowsProfile(release)
    texts = ["Ddzs", "éжé", "Iı-1", "ｶー"]
    flags_of = defaultdict(set)
    for locale in locales.split():
        for flags in subsets(profile.rules.sort_flags):
            for text, key in zip(texts, Collator(profile, locale, flags).sort_keys(texts), strict=True):
                flags_of[text, key, locale].add(flags)
    for text, key in sorted({(text, key) for text, key, _ in flags_of})[::9]:
        search = KeySearch(text, key)
        for locale in locales.split():
            assert search.flag_sets(profile, locale) == flags_of[text, key, locale], (text, key, locale)


@pytest.mark.parametrize("text", ["Chå-1", "\u1112\u119e\u11ab中", "𠀀ä", "ddzs " * 20])
@heavy
def test_orders_are_searched_together_only_where_they_weigh_the_text_alike(text):
    locales = ["en-US", "cs-CZ", "sv-SE", "hu-HU", "ko-KR", "zh-CN", "zh-TW", "fr-FR"]
    sides = [(WindowsProfile(release), locale) for release in ("xp", "10") for locale in locales]
    keys = [Collator(*side).sort_key(text) for side in sides]
    for key in set(keys):
        search = KeySearch(text, key)
        assert [0 in search.flag_sets(*side) for side in sides] == [each == key for each in keys]


def test_a_key_names_its_release_locale_and_flags():
    key = Collator("xp", "cs-CZ", SortFlags.IGNORE_CASE).sort_key("Chá-č")
    report = reports.identify("Chá-č", key, ["xp", "2003", "10"])
    (origin,) = (origin for origin in report.origins if any("cs-CZ" in order for order in origin.orders))
    (pattern,) = origin.flags
    assert origin.releases == ("xp", "2003")
    assert sorted([*origin.orders, *origin.other_orders]) == sorted(distinct_orders("xp"))
    assert pattern.required == SortFlags.IGNORE_CASE
    assert pattern.optional == SortFlags.IGNORE_KANA_TYPE | SortFlags.IGNORE_WIDTH
    assert "xp and 2003 ran on a stand-in" in report.notes[0]
    assert "share a stand-in" in report.notes[1]


@pytest.mark.parametrize(
    "key", ["0e020101010100", "0x0E020101010100", "0e-02-01-01-01-01-00", "0e02 01 01 01 01 00"]
)
def test_a_key_is_read_as_people_paste_it(key):
    assert reports.identify("a", key, []).key == b"\x0e\x02\x01\x01\x01\x01\x00"


def test_a_key_that_is_cut_short_or_not_hexadecimal_is_called_so():
    assert "not a whole key" in reports.identify("a", "0e02", ["xp"]).notes[0]
    with pytest.raises(NlsError, match="hexadecimal"):
        reports.identify("a", "0e0")


@needs_truth
def test_a_key_that_windows_wrote_is_traced_to_its_release():
    row = next(
        row for row in truth_rows("sort/ese-index-keys.jsonl") if row["op"] == "sort_key" and row["releases"]
    )
    origins = reports.identify(row["text"], row["key"], row["releases"][:1]).origins
    assert any(pattern.allows(row["flags"]) for origin in origins for pattern in origin.flags)
