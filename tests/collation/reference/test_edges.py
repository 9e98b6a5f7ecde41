"""The edges of the rules for repeat marks, numbers, punctuation and flags."""

import pytest

from nlscore import Collator, SortFlags

F = SortFlags
SELECTOR = "\N{VARIATION SELECTOR-17}"


def key(text, release="10", locale="en-US", flags=0):
    return Collator(release, locale, flags).sort_key(text)


def primaries(text):
    return Collator("10").trace(text).levels[0].weights


def steps(text, flags=0):
    return [(step.rule, step.end) for step in Collator("10", flags=flags).trace(text).steps]


def test_a_weightless_pair_is_one_step():
    assert steps(f"a{SELECTOR}b") == [("letter", 1), ("no weight", 2), ("letter", 3)]


@pytest.mark.parametrize("between", ["\u3099", SELECTOR, SELECTOR * 2], ids=ascii)
def test_a_repeat_mark_looks_past_marks_and_weightless_pairs(between):
    assert primaries(f"なか{between}ゝ") == primaries("なかか")


def test_a_repeat_mark_does_not_look_past_a_pair_that_has_weight():
    assert primaries("a😀ゝ") == primaries("a😀\ude00")


def test_a_repeat_mark_at_the_start_does_not_repeat_the_end():
    assert key("ゝa") == bytes.fromhex("ffff 0e02 01 01 01 01 00")


@pytest.mark.parametrize("spelt", ["カア", "キイ", "クウ", "ケエ", "コオ"])
def test_a_long_vowel_mark_weighs_as_the_vowel_before_it(spelt):
    assert primaries(spelt[0] + "ー") == primaries(spelt)


def test_ignoring_diacritics_empties_only_the_first_two_kana_groups():
    expected = "220a 2202 01 01 01 ff 02 c4c4 ff c4c4 ff 01 00"
    assert key("ｶｰ", flags=F.IGNORE_NONSPACE) == bytes.fromhex(expected)


def test_a_trace_names_the_rule():
    assert steps("\ue000") == [("three-byte weight", 1)]
    assert steps("e\u0301", F.IGNORE_NONSPACE) == [("letter", 1), ("ignored by a flag", 2)]


def test_a_number_takes_the_digits_to_nine_and_not_their_neighbours():
    assert key("90", flags=F.DIGITS_AS_NUMBERS) == bytes.fromhex("0d02 04 b2 fe 01 01 01 01 00")
    assert steps("/09:", F.DIGITS_AS_NUMBERS) == [("symbol", 1), ("number", 3), ("symbol", 4)]


@pytest.mark.parametrize(
    ("text", "old", "new"), [("-", "8007 0682", "ffff 8212"), ("abc-", "8013 0682", "fffc 8212")]
)
def test_punctuation_is_placed_by_the_pairs_of_primary_bytes_before_it(text, old, new):
    for release, entry in (("xp", old), ("10", new)):
        assert key(text, release).endswith(bytes.fromhex(f"01 {entry} 00"))
        assert Collator(release).trace(text).levels[-1].weights == bytes.fromhex(entry)
