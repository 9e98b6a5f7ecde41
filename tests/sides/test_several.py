import warnings
from types import SimpleNamespace

import pytest

from nlscore import ApproximateTableWarning, Collator, SortFlags, WindowsProfile
from nlscore.errors import ApproximateTableError, UnknownNameError, UnsupportedError
from nlscore.hooks import Release, hookimpl
from nlscore.sides import Sides
from nlscore.sides.naming import expanded, summary
from support import plugins

EVERY = Sides("all")


def labelled(answers):
    return [(group.label, group.result) for group in answers]


def test_every_release_is_in_the_group_of_its_own_answer():
    answers = EVERY.compare("Ștefan", "tefan")
    assert labelled(answers) == [("nt4 to 2003", 0), ("vista to 2025", -1)]
    assert [side for group in answers for side in group.sides] == WindowsProfile.names()
    assert not answers.agree
    assert EVERY.compare("a", "b").agree


def test_keys_orders_and_traces():
    sides = Sides(["XP", Collator("10"), "2003"])
    assert [(group.sides, group.result) for group in sides.sort_key("Ș")] == [
        (("XP", "2003"), Collator("xp").sort_key("Ș")),
        (("Windows 10",), Collator("10").sort_key("Ș")),
    ]
    assert [group.result for group in sides.sorted(iter(["b", "Șa"]), reverse=True)] == [
        ["b", "Șa"],
        ["Șa", "b"],
    ]
    assert [group.result.steps[0].rule for group in sides.trace("Ș")] == ["no weight", "letter"]


def test_cases_of_releases_ntfs_and_collations():
    sides = Sides("xp, ntfs:xp, 10, ntfs:10, 10:tr-TR, Turkish_100_CI_AS")
    assert labelled(sides.upper("și")) == [
        ("xp, ntfs:xp", "șI"),
        ("10, ntfs:10", "ȘI"),
        ("10:tr-TR, Turkish_100_CI_AS", "Șİ"),
    ]
    assert [group.result for group in sides.lower("ȘI")] == ["Și", "și", "șı"]
    with pytest.raises(UnsupportedError, match="has no upper or lower case"):
        Sides("10,uca").upper("a")


def test_several_locales_enter_the_names_and_one_does_not():
    assert Sides("10,uca,explorer,7:fr", locale=["de", "sv"]).names == (
        *("10:de", "10:sv", "uca", "explorer::de", "explorer::sv", "7:fr"),
    )
    assert labelled(Sides("10,uca", locale="sv").compare("ä", "z")) == [("10", 1), ("uca", -1)]


@pytest.mark.parametrize(
    ("side", "first"),
    [("ALL", "nt4"), ("all:sv", "nt4:sv"), ("ntfs:all", "ntfs:nt4"), ("explorer:all:sv", "explorer:nt4:sv")],
)
def test_all_stands_wherever_a_release_does(side, first):
    assert (expanded(side)[0], len(expanded(side))) == (first, len(WindowsProfile.names()))


@pytest.mark.parametrize("side", ["postgresql:all", "10:all", "icu:all", "10"])
def test_all_stands_nowhere_else(side):
    assert expanded(side) == [side]


@pytest.mark.parametrize(
    ("sides", "label"),
    [
        ("nt4 2000", "nt4, 2000"),
        ("nt4 2000 xp", "nt4 to xp"),
        ("xp 7 10", "xp, 7, 10"),
        ("xp 2000 nt4", "xp, 2000, nt4"),
        ("nt4 2000 xp vista 2008 7 uca xp", "nt4 to xp, vista to 7, uca"),
        ("nt4:de nt4:sv 2000:de 2000:sv xp:de", "nt4:de to xp:de, nt4:sv, 2000:sv"),
        ("ntfs:nt4 ntfs:2000 ntfs:xp 2003", "ntfs:nt4 to ntfs:xp, 2003"),
    ],
)
def test_a_range_skips_no_release(sides, label):
    assert summary(sides.split()) == label


def test_a_further_release_is_among_all_and_named_singly():
    added = SimpleNamespace(nlscore_releases=hookimpl(lambda: [Release("12", "Windows 12", extends="11")]))
    with plugins(added):
        assert labelled(Sides("all").compare("a", "b")) == [("nt4 to 2025, 12", -1)]


def test_only_a_release_of_all_may_refuse():
    answers = Sides("all", flags=SortFlags.DIGITS_AS_NUMBERS).compare("2", "10")
    assert labelled(answers) == [("7 to 2025", -1)]
    (refusal,) = answers.refusals
    assert (refusal.label, refusal.reason) == ("nt4 to 2008", "the release has no DIGITS_AS_NUMBERS")
    with pytest.raises(UnsupportedError, match="Windows XP has no"):
        Sides("xp,10", flags=SortFlags.DIGITS_AS_NUMBERS).compare("2", "10")


@pytest.mark.parametrize(
    ("sides", "options", "error"),
    [
        ("all", {"flags": 1 << 29}, UnsupportedError),
        ("all", {"exact": True}, ApproximateTableError),
        ("all", {"locale": "xx-YY"}, UnknownNameError),
        ("all", {"table": "new.txt"}, UnsupportedError),
        ([], {}, UnsupportedError),
    ],
)
def test_what_is_no_refusal_is_an_error(sides, options, error):
    with pytest.raises(error):
        Sides(sides, **options).compare("a", "b")


def warned(sides, *values):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ApproximateTableWarning)
        answers = Sides(sides).compare(*values)
    return answers, [str(warning.message) for warning in caught]


def test_agreement_on_a_shared_stand_in_is_told_in_one_warning():
    answers, (warning,) = warned("2016,2019,10,uca", "a", "b")
    assert (list(answers.doubts), answers.shared_stand_ins) == (["2016", "2019"], (("2016", "2019", "10"),))
    assert "on 2016, 2019 (some of which agree on a stand-in table that they share)" in warning


def test_values_that_are_known_to_be_right_get_no_warning():
    answers, messages = warned("xp,2003,10", "a", "b")
    assert (messages, answers.doubts, answers.shared_stand_ins) == ([], {}, ())


def test_a_lone_doubt_is_given_in_full():
    answers, messages = warned("xp,10", "ک", "b")
    assert (messages, answers.shared_stand_ins) == (Collator("xp").doubts(["ک"]), ())
