"""The last name that each rule accepts, and the first that it refuses."""

import pytest

from nlscore import IdnFlags, hooks, idn_to_ascii, idn_to_nameprep, idn_to_unicode
from nlscore.errors import LimitError
from nlscore.idn import IdnError
from support import plugins
from support.tables import release_plugin

UNASSIGNED, STD3, EMAIL, RAW = IdnFlags


def refusal(name, release="10", flags=0):
    with pytest.raises(IdnError) as raised:
        idn_to_ascii(name, release, flags)
    return raised.value.rule, raised.value.character


@pytest.mark.parametrize("rest", ["", ".de"])
def test_a_label_may_have_63_characters(rest):
    assert idn_to_ascii("a" * 63 + rest, "10") == "a" * 63 + rest
    assert refusal("a" * 64 + rest) == ("label-length", "")


def test_a_labels_prefix_and_punycode_count():
    label = "a" * 55 + "ü"
    in_ascii = "xn--" + label.encode("punycode").decode()
    assert (idn_to_ascii(label, "10"), len(in_ascii)) == (in_ascii, 63)
    assert refusal("a" + label) == ("label-length", "")


@pytest.mark.parametrize(("first", "in_ascii"), [("example", "example"), ("ü", "xn--tda")])
def test_a_name_may_have_255_characters(first, in_ascii):
    rest = ".abcdefg" * 31
    assert len(in_ascii + rest) == 255
    assert idn_to_ascii(first + rest, "10") == in_ascii + rest
    assert refusal(first + rest + "h") == ("name-length", "")


def test_a_local_part_may_have_255_characters():
    assert idn_to_ascii("a" * 255 + "@b", "10", EMAIL) == "a" * 255 + "@b"
    assert refusal("a" * 256 + "@b", flags=EMAIL) == ("local-part-length", "")


def test_input_may_have_4096_characters_before_mapping():
    name = "a" + "\N{SOFT HYPHEN}" * 4095
    assert idn_to_ascii(name, "10") == "a"
    with pytest.raises(LimitError, match="4,097 characters"):
        idn_to_ascii(name + "a", "10")


def test_one_label_may_have_a_final_dot_but_a_dot_is_no_name():
    assert idn_to_ascii("a.", "10") == idn_to_unicode("a.", "10") == "a."
    assert refusal(".") == refusal("a..") == ("empty-label", "")


def test_std3_forbids_a_hyphen_only_at_the_ends_of_a_label():
    assert idn_to_ascii("a-b", "10", STD3) == "a-b"
    assert refusal("-ab", flags=STD3) == refusal("ab-", flags=STD3) == ("std3-hyphen", "-")


def test_a_right_to_left_label_may_have_digits_only_inside():
    """RFC 3454, section 6."""
    assert idn_to_nameprep("א1ב", "7") == "א1ב"
    assert refusal("1אב", "7") == refusal("אב1", "7") == refusal("1א2", "7") == ("bidi", "1")


def test_a_mark_cannot_end_a_right_to_left_label():
    assert refusal("א\N{HEBREW POINT QAMATS}", "7") == ("bidi", "\N{HEBREW POINT QAMATS}")


# Later versions of Unicode put these marks in the other order.
@pytest.mark.parametrize(("release", "name"), [("7", "\u0350\u0353"), ("8", "\u1ab0\u1ab5")], ids=ascii)
def test_an_unassigned_character_is_treated_alike_when_it_is_met_again(release, name):
    assert [idn_to_nameprep(name, release, UNASSIGNED) for _ in range(2)] == [name, name]
    assert refusal(name, release) == ("unassigned", name[0])


def release_with_table(save, text):
    rules = hooks.IdnRules(hooks.IdnStandard.UTS46, save("table.txt", text), flags=UNASSIGNED)
    return plugins(release_plugin("lab", idn_rules=rules))


def test_a_character_is_unassigned_only_if_it_is_newer_than_the_table(save):
    from_6_0, from_6_1 = "\N{GRINNING FACE WITH SMILING EYES}", "\N{GRINNING FACE}"
    with release_with_table(save, "# IdnaMappingTable-6.0.0.txt\n0000..10FFFF ; disallowed\n"):
        assert refusal(from_6_0, "lab") == ("disallowed", from_6_0)
        assert refusal(from_6_1, "lab") == ("unassigned", from_6_1)


def test_without_a_version_only_what_a_table_omits_is_unassigned(save):
    with release_with_table(save, "00E4 ; disallowed\n"):
        assert (refusal("ä", "lab"), refusal("ö", "lab")) == (("disallowed", "ä"), ("unassigned", "ö"))
