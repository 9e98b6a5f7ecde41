"""Each setting of UcaCollator, and the collator as an object."""

import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import pairwise

import pytest

from nlscore import SortFlags, limits
from nlscore.errors import LimitError, UnsupportedError
from nlscore.protocol import first_difference
from nlscore.uca import UcaCollator


@pytest.mark.parametrize(
    ("settings", "rising"),
    [
        ({}, ["", "cab", "Cab", "cáb", "dab"]),
        ({}, ["de luge", "de-luge", "death", "deluge"]),
        ({"strength": 4, "variable": "shifted"}, ["death", "de luge", "de-luge", "deluge", "de Luge"]),
        ({}, ["cote", "coté", "côte", "côté"]),
        ({"backwards": True}, ["cote", "côte", "coté", "côté"]),
        ({"upper_first": True}, ["A", "Ａ", "a", "ａ", "á", "B"]),
        # One capital for each tertiary weight that counts as upper case, and then the small forms.
        ({"upper_first": True}, ["A", "Ａ", "𝐀", "Ⓐ", "ᴬ", "a", "ａ", "𝐚", "ⓐ", "ᵃ"]),
        ({"upper_first": True}, ["Ⅰ", "ᴵ", "i", "ⅰ"]),
        ({"upper_first": True}, ["あ", "ア", "ｱ", "ぁ", "ァ", "ｧ", "㋐"]),
        ({"strength": 1, "case_level": True}, ["á", "A", "b"]),
        ({"strength": 2, "case_level": True, "upper_first": True}, ["A", "a", "Á"]),
        ({"numeric": True}, ["a$", "a0", "a2", "a2b", "a٣", "a010", "a" + "9" * 40_000, "a⁰", "aa"]),
        ({"strength": "identical"}, ["a", "a\0", "a\1", "a\ufeff", "a\U000e0001"]),
        # Tangut, core Han, other Han, then surrogates among the unassigned.
        ({}, ["z", "\U00017000", "一", "㐀", "\U000323b0", "\u0378", "\ud800", "\U00018cd6", "\ufffd"]),
    ],
)
def test_order(settings, rising):
    collator = UcaCollator(**settings)
    assert [collator.compare(a, b) for a, b in pairwise(rising)] == [-1] * (len(rising) - 1)


@pytest.mark.parametrize(
    ("settings", "a", "b"),
    [
        ({"strength": 1}, "Straße", "strasse"),
        ({"strength": 2}, "É", "é"),
        ({"strength": 1, "case_level": True}, "É", "E"),
        ({"strength": 4, "variable": "blanked"}, "a-\u0301b", "ab"),
        ({"variable": "shifted"}, "a b", "ab"),
        ({"numeric": True}, "007", "７"),
        ({"strength": 1}, "и\u0323\u0306", "й"),
        # Todhri came in Unicode 16, after the tables of most interpreters.
        ({"strength": "identical"}, "\U000105c9", "\U000105d2\u0307"),
    ],
)
def test_equal(settings, a, b):
    assert UcaCollator(**settings).compare(a, b) == 0


def test_a_key_holds_the_weights_of_allkeys():
    assert UcaCollator().sort_key("L0").hex(" ", 2) == "2528 21e6 0000 0020 0020 0000 0008 0002 0000"


def test_merged_keys_give_the_order_of_section_1_6():
    collator = UcaCollator(4, "shifted")
    merged = [(last, first) for first in ("Fred", "John") for last in ("di Silva", "diSilva", "disílva")]
    assert all(a < b for a, b in pairwise(map(collator.merged_key, merged)))
    records = [(), ("",), ("a",), ("a", ""), ("a", "z"), ("ab", "a")]
    assert all(a < b for a, b in pairwise(map(collator.merged_key, records)))
    with pytest.raises(TypeError, match="several fields"):
        collator.merged_key("ab")


@pytest.mark.parametrize(
    ("flags", "variable", "settings"),
    [
        (0, "non-ignorable", {}),
        (0, "shifted", {"strength": 4}),
        (SortFlags.STRING_SORT, "non-ignorable", {}),
        (SortFlags.IGNORE_CASE | SortFlags.IGNORE_WIDTH, "non-ignorable", {"strength": 2}),
        (SortFlags.IGNORE_NONSPACE, "non-ignorable", {"strength": 1, "case_level": True}),
        (
            SortFlags.LINGUISTIC_IGNORE_CASE | SortFlags.LINGUISTIC_IGNORE_DIACRITIC,
            "shifted",
            {"strength": 1},
        ),
        (SortFlags.IGNORE_SYMBOLS, "shifted", {"strength": 3}),
        (SortFlags.IGNORE_SYMBOLS, "non-ignorable", {"variable": "shifted"}),
        (SortFlags.DIGITS_AS_NUMBERS, "non-ignorable", {"numeric": True}),
    ],
)
def test_from_sort_flags(flags, variable, settings):
    assert UcaCollator.from_sort_flags(flags, variable) == UcaCollator(**{"variable": variable, **settings})


@pytest.mark.parametrize("flag", ["IGNORE_WIDTH", "IGNORE_KANA_TYPE", "LINGUISTIC_CASING", "STRING_SORT"])
def test_a_flag_without_a_counterpart_is_refused(flag):
    with pytest.raises(UnsupportedError, match=flag):
        UcaCollator.from_sort_flags(SortFlags[flag], variable="shifted")


def test_unknown_flags_are_refused():
    with pytest.raises(UnsupportedError, match="0x400"):
        UcaCollator.from_sort_flags(0x401)


@pytest.mark.parametrize(
    "settings", [{"strength": 5}, {"strength": True}, {"strength": 2.0}, {"variable": "x"}, {"numeric": "no"}]
)
def test_wrong_settings_are_refused(settings):
    with pytest.raises(UnsupportedError, match=f"{next(iter(settings))} must be one of"):
        UcaCollator(**settings)


@pytest.mark.parametrize(
    ("a", "b", "level", "character", "rule"),
    [
        ("xa", "xb", "primary", "b", "character"),
        ("resume", "résumé", "diacritic", "é", "decomposition"),
        ("ae", "ae\u0301", "diacritic", "\u0301", "diacritic"),
        ("ab", "aB", "case", "B", "character"),
        ("coop", "co-op", "quaternary", "-", "shifted variable"),
        ("a", "a\0", "identical", "\0", "ignorable"),
        ("и", "и\u0323\u0306", "primary", "и\u0323\u0306", "discontiguous contraction"),
        ("𝒜a", "𝒜一", "primary", "一", "implicit weight"),
    ],
)
def test_a_trace_names_the_level_and_the_character(a, b, level, character, rule):
    collator = UcaCollator("identical", "shifted")
    found = first_difference(collator.trace(a), collator.trace(b))
    assert (found.level, b[found.b.start : found.b.end], found.b.rule) == (level, character, rule)


@pytest.mark.parametrize(
    ("backwards", "a", "b", "blamed"),
    [
        (False, "résumé", "resume", ["é", "e"]),
        (False, "cafe", "café", ["e", "é"]),
        (False, "ﬁné", "fine", ["é", "e"]),
        (False, "ệt", "ẹt", ["ệ", "ẹ"]),
        (False, "一\u0301a", "一a", ["\u0301", "一"]),
        (True, "côté", "côte", ["é", "e"]),
    ],
)
def test_an_accent_stands_against_the_same_letter(backwards, a, b, blamed):
    collator = UcaCollator(backwards=backwards)
    found = first_difference(collator.trace(a), collator.trace(b))
    assert [a[found.a.start : found.a.end], b[found.b.start : found.b.end]] == blamed


def test_values_are_checked():
    collator = UcaCollator()
    for use in (collator.sort_key, collator.trace, lambda text: collator.find("a", text)):
        with pytest.raises(LimitError):
            use("a" * (limits.VALUE_LENGTH + 1))
        with pytest.raises(TypeError, match="expected str, not bytes"):
            use(b"a")


def test_pickles_by_name():
    collator = UcaCollator(2, "shifted", numeric=True)
    assert len(pickle.dumps(collator)) < 200
    assert {pickle.loads(pickle.dumps(collator))} == {collator}
    assert collator.version != UcaCollator(2, "shifted").version
    assert repr(collator) == "UcaCollator(strength=2, variable='shifted', numeric=True)"


def test_threads_and_spawned_processes_agree():
    collator, texts = UcaCollator(backwards=True), [f"{chr(i)}é\u0323" for i in range(0, 9000, 7)]
    with ThreadPoolExecutor(4) as threads:
        keys = list(threads.map(collator.sort_key, texts))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        assert processes.submit(collator.sort_keys, texts).result() == keys
