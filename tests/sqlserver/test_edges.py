"""Padding beside marks and wide spaces, and the members of a LIKE class."""

import pytest

from nlscore.protocol import first_difference
from support.sql_server import collator_of


@pytest.mark.parametrize(
    ("ligature", "members"), [("\ufe71", "\u0640\u064b"), ("\ufc5e", "\u064c\u0651")], ids=ascii
)
def test_a_mark_within_an_expansion_acts_as_a_mark(ligature, members):
    assert collator_of("Japanese_XJIS_140_CI_AS").compare("\u0628" + ligature, "\u0628" + members) == 0


@pytest.mark.parametrize("name", ["Latin1_General_100_CI_AS", "French_100_CI_AS"])
def test_a_trace_names_the_accent_whatever_wide_spaces_follow(name):
    a, b = (collator_of(name).trace(text + "\N{IDEOGRAPHIC SPACE}") for text in ("abcdéfghi", "abcdefghi"))
    found = first_difference(a, b)
    assert (found.level, found.a.start, found.b.start) == ("diacritic", 4, 4)
    level = a.levels[1]
    assert level.whole.startswith(level.weights)
    assert a.steps[level.steps[len(level.weights) - 1]].start == 4


@pytest.mark.parametrize("start", ["a\u1dca", "a\u1dff", "\u0ec8"], ids=ascii)
def test_a_diacritic_weight_of_0_or_1_does_not_end_its_level(start):
    collator = collator_of("Latin1_General_100_CS_AS")
    assert collator.compare(start.upper() + "e", start + "é") == -1


@pytest.mark.parametrize(("pattern", "held"), [("[^a]", "eé^"), ("[^a-e]", "é^"), ("[ae\u0301]", "aé")])
def test_a_class_may_be_negated_and_a_member_may_have_a_mark(pattern, held):
    collator = collator_of("Latin1_General_CI_AS")
    assert "".join(text for text in "aeé^" if collator.like(text, pattern)) == held
