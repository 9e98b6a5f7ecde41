import pytest

from nlscore import Collator


@pytest.mark.parametrize("text", ["", "abc", "é中", "co\u00adop", "a\u200d\0", "😀", "\ud83d\ude00"])
def test_defined(text):
    assert Collator("10").is_defined(text) is True


@pytest.mark.parametrize("text", ["a\u0378", "\uffff", "\ue000", "\U000f0000", "\ud800", "\ude00\ud83d"])
def test_unassigned_private_and_ill_formed_text_is_not(text):
    assert Collator("10").is_defined(text) is False


def test_it_goes_by_the_release_and_not_by_the_flags():
    assert (Collator("xp").is_defined("Ș"), Collator("10").is_defined("Ș")) == (False, True)
    assert Collator("10", flags=0x6).is_defined("-\u0301")
