"""Which Jamo make one syllable, and what it weighs, worked out from the tables' rows."""

import pytest

from nlscore import Collator

# One old Jamo makes the whole syllable old, so that it is read as one.
OLD_LEADING, OLD_VOWEL, OLD_TRAILING = "\u1113", "\u1176", "\u11c3"
VOWEL = "\u1161"


def ends(text, release="10"):
    return [step.end for step in Collator(release).trace(text).steps]


@pytest.mark.parametrize("leading", "\u1100\u115f\ua960\ua97c", ids=ascii)
def test_the_first_and_last_leading_jamo(leading):
    assert ends(leading + OLD_VOWEL + OLD_TRAILING) == [3]
    assert ends(OLD_LEADING + leading) == [1, 2]


@pytest.mark.parametrize("vowel", "\u1160\u11a7\ud7b0\ud7c6", ids=ascii)
def test_the_first_and_last_vowels(vowel):
    assert ends(OLD_LEADING + vowel + OLD_TRAILING) == [3]
    assert ends(vowel + vowel) == [1, 2]


@pytest.mark.parametrize("trailing", "\u11a8\u11ff\ud7cb\ud7fb", ids=ascii)
def test_the_first_and_last_trailing_jamo(trailing):
    assert ends(OLD_LEADING + VOWEL + trailing) == [3]
    assert ends(OLD_LEADING + trailing + trailing) == [2, 3]


@pytest.mark.parametrize("neighbour", "\u1200\ud7af\ud7c7\ud7ca\ud7fc", ids=ascii)
def test_a_neighbour_of_those_ranges_joins_no_syllable(neighbour):
    assert ends(OLD_LEADING + neighbour) == [1, 2]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\u115f" + VOWEL, [2]),
        (OLD_LEADING + "\u115f", [1, 2]),
        (OLD_LEADING + "\u1160", [2]),
        ("\u1160" + VOWEL, [1, 2]),
        (OLD_LEADING + VOWEL + "\u11a8", [3]),
        (OLD_LEADING + VOWEL + "\u11f9", [3]),
        (OLD_LEADING + VOWEL + "\u11fa", [2, 3]),
    ],
    ids=ascii,
)
def test_the_classes_of_the_state_machine(text, expected):
    assert ends(text, "2003") == expected


def test_the_state_machine_gives_a_trailing_jamo_the_last_weight_even_without_a_vowel():
    assert Collator("2003").sort_key(OLD_LEADING + "\u11a8").endswith(bytes.fromhex("ff03 01 01 01 01 00"))


@pytest.mark.parametrize(
    ("text", "nearest", "extras"),
    [
        pytest.param(OLD_LEADING + VOWEL, "닣", "ff07 ff03 ff02", id="old leading"),
        pytest.param("\u1100" + OLD_VOWEL, "갛", "ff03 ff04 ff02", id="old vowel"),
        pytest.param("\u1100" + VOWEL + OLD_TRAILING, "갂", "ff03 ff03 ff06", id="old trailing"),
        pytest.param("\u1101\u1160", "깋", "ff84 ff03 ff02", id="a filler steps back from 까"),
    ],
)
def test_an_old_syllable_follows_the_nearest_modern_one(text, nearest, extras):
    key = Collator("10").sort_key
    assert key(text) == key(nearest)[:2] + bytes.fromhex(f"{extras} 01 01 01 01 00")


def test_a_lone_jamo_before_vista_weighs_as_its_rows_diacritic_and_then_its_primary():
    # The row of U+1100 is 4 2 82 2.
    assert Collator("2003").sort_key("\u1100") == bytes([82, 2, 1, 1, 1, 1, 0])
