"""The three functions, their flags and their errors."""

import pickle
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import IdnFlags, NlsError, hooks, idn_to_ascii, idn_to_nameprep, idn_to_unicode, limits
from nlscore.errors import LimitError, TableError, UnsupportedError
from nlscore.idn import IdnError, punycode
from support import plugins

UNASSIGNED, STD3, EMAIL, RAW = IdnFlags


@pytest.mark.parametrize("release", ["vista", "8", "11"])
@pytest.mark.parametrize(
    ("name", "in_ascii", "prepared"),
    [
        ("Bücher.DE", "xn--bcher-kva.de", "bücher.de"),
        ("bu\u0308cher。de．", "xn--bcher-kva.de.", "bücher.de."),
        ("Example.COM", "Example.COM", "Example.COM"),
        ("faß.de", "fass.de", "fass.de"),
        ("a\u200db_c", "ab_c", "ab_c"),
        ("\ud840\udc00", "xn--j50i", "\U00020000"),
    ],
)
def test_conversions(release, name, in_ascii, prepared):
    assert idn_to_ascii(name, release) == in_ascii
    assert idn_to_unicode(in_ascii, release) == idn_to_nameprep(name, release) == prepared


@pytest.mark.parametrize(
    ("function", "release", "name", "flags", "rule", "label", "character"),
    [
        (idn_to_ascii, "10", "", 0, "empty-label", "", ""),
        (idn_to_ascii, "10", "a..b", 0, "empty-label", "a..b", ""),
        (idn_to_ascii, "10", "a.\xad", 0, "empty-label", "a.\xad", ""),
        (idn_to_ascii, "10", "a.b\x7f", 0, "control", "b\x7f", "\x7f"),
        (idn_to_ascii, "10", "a.b⒈", UNASSIGNED, "disallowed", "b⒈", "⒈"),
        (idn_to_ascii, "10", "\ud800", UNASSIGNED, "disallowed", "\ud800", "\ud800"),
        (idn_to_ascii, "7", "\ue000", UNASSIGNED, "disallowed", "\ue000", "\ue000"),
        (idn_to_ascii, "10", "\u0378", 0, "unassigned", "\u0378", "\u0378"),
        (idn_to_ascii, "10", "a＿b", STD3, "std3", "a_b", "_"),
        (idn_to_ascii, "10", "a.ü-", STD3, "std3-hyphen", "ü-", "-"),
        (idn_to_ascii, "7", "אa", 0, "bidi", "אa", "a"),
        (idn_to_ascii, "7", "א1", 0, "bidi", "א1", "1"),
        (idn_to_ascii, "10", "XN--ü", 0, "prefix", "xn--ü", ""),
        (idn_to_ascii, "10", "ü" * 58, 0, "label-length", "ü" * 58, ""),
        (idn_to_ascii, "10", "ü." * 33, 0, "name-length", "ü." * 33, ""),
        (idn_to_ascii, "10", "@a", EMAIL, "empty-local-part", "", ""),
        (idn_to_ascii, "10", "a\0@a", EMAIL, "control", "a\0", "\0"),
        (idn_to_ascii, "10", "ü" * 250, EMAIL, "local-part-length", "ü" * 250, ""),
        (idn_to_unicode, "10", "a.bü", 0, "not-ascii", "bü", "ü"),
        (idn_to_unicode, "10", "xn--a_", 0, "punycode", "xn--a_", ""),
        (idn_to_unicode, "10", "xn---tda", RAW, "punycode", "xn---tda", ""),
        (idn_to_unicode, "10", "xn--fa-hia.de", 0, "round-trip", "xn--fa-hia", ""),
        (idn_to_unicode, "10", "xn--a-", 0, "round-trip", "xn--a-", ""),
        (idn_to_unicode, "10", "a.xn--", 0, "round-trip", "xn--", ""),
        (idn_to_unicode, "10", "xl--a-@b", EMAIL, "round-trip", "xl--a-", ""),
    ],
)
def test_an_error_names_the_rule_the_label_and_the_character(
    function, release, name, flags, rule, label, character
):
    with pytest.raises(IdnError, match=f"rule: {rule}") as raised:
        function(name, release, flags)
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, UnicodeError)
    assert (error.rule, error.label, error.character) == (rule, label, character)
    assert str(error).isprintable()


def test_each_release_knows_its_own_unicode():
    def accepts(release, character):
        with suppress(IdnError):
            return bool(idn_to_ascii(character, release))
        return False

    # From Unicode 4.0, 9.0, 11.0 and 12.0.
    newer = "☕\U0001f923\U0001f970\U0001f971"
    assert [sum(accepts(release, c) for c in newer) for release in ("7", "8", "2019", "10")] == [0, 1, 2, 3]
    assert idn_to_ascii("אa", "8") == "xn--a-zhc"


@pytest.mark.parametrize(
    ("release", "name"),
    [
        ("7", "\u10a0"),  # Georgian and Cherokee letters were not cased in Unicode 3.2.
        ("7", "\u13a0"),
        ("7", "\u1e9e"),
        ("7", "x\u0350\u0323"),  # Later versions reorder these marks.
        ("8", "x\u1ab0\u0323"),
        ("10", "\U00011935\U00011930"),  # Unicode 13 composes these.
    ],
)
def test_the_interpreters_unicode_version_does_not_show(release, name):
    assert idn_to_nameprep(name, release, UNASSIGNED) == name


def test_email_addresses():
    assert idn_to_ascii("Jose\u0301.B@Bücher.de", "8", EMAIL) == "xl--Jos.B-dsa@xn--bcher-kva.de"
    assert idn_to_unicode("xl--Jos.B-dsa@xn--bcher-kva.de", "8", EMAIL) == "José.B@bücher.de"
    assert idn_to_ascii("é", "8", EMAIL) == "xl--9ca"
    assert idn_to_ascii('"a@b"@ü', "8", EMAIL | STD3) == '"a@b"@xn--tda'


def test_raw_punycode():
    assert idn_to_unicode("xn--fa-hia..de", "10", RAW) == "faß..de"


@pytest.mark.parametrize(
    ("release", "flags", "message"), [("2003", 0, "has no IDN"), ("7", EMAIL, "EMAIL"), ("10", 0x10, "0x10")]
)
def test_what_a_release_lacks(release, flags, message):
    for function in (idn_to_ascii, idn_to_unicode, idn_to_nameprep):
        with pytest.raises(UnsupportedError, match=message):
            function("a", release, flags)


def test_long_names_are_refused_before_any_punycode(monkeypatch):
    monkeypatch.delattr(punycode, "encoded")
    with pytest.raises(LimitError):
        idn_to_ascii("ü" * (limits.DOMAIN_LENGTH + 1), "10")
    for name, flags in (("ü" * 64, 0), ("ü." * 200, 0), ("ü" * 256, EMAIL)):
        with pytest.raises(IdnError, match="length"):
            idn_to_ascii(name, "10", flags)


@given(
    st.lists(st.sampled_from(["xn--", "xl--", "@", ".", "-", "a", "9"]) | st.characters(), max_size=8).map(
        "".join
    ),
    st.sampled_from([("7", flags) for flags in range(4)] + [("10", flags) for flags in range(16)]),
)
def test_any_name_converts_or_is_refused(name, settings):
    with suppress(NlsError):
        assert isinstance(idn_to_unicode(name, *settings), str)
    with suppress(NlsError):
        in_ascii = idn_to_ascii(name, *settings)
        assert in_ascii.isascii()
        assert idn_to_ascii(in_ascii, *settings) == in_ascii


def with_table(path):
    class Lab:
        @hooks.hookimpl
        def nlscore_releases(self):
            return [hooks.Release("lab", "Lab", extends="10")]

        @hooks.hookimpl
        def nlscore_idn_rules(self):
            return hooks.IdnRules(hooks.IdnStandard.UTS46, path, flags=0x1)

    return plugins(Lab())


def test_a_plugin_gives_a_table_as_text(tmp_path):
    path = tmp_path / "table.txt"
    path.write_text(
        "# IdnaMappingTable-6.3.0.txt\n0061..007A ; valid ; ; NV8 # letters\n"
        "00FC ; mapped ; 0075 0065\n00FD..10FFFF ; disallowed\n"
    )
    with with_table(path):
        assert idn_to_ascii("bücher", "lab") == "buecher"
        assert idn_to_nameprep("\U0001f923", "lab", UNASSIGNED) == "\U0001f923"
        with pytest.raises(IdnError, match=r"UTS #46 6\.3\.0 disallows"):
            idn_to_ascii("☕", "lab", UNASSIGNED)


@pytest.mark.parametrize(
    "row", ["0062 ; fine", "110000 ; valid", "0062 ; mapped ; x", "0061..0062 ; valid", "0062"]
)
def test_a_malformed_table(tmp_path, row):
    (tmp_path / "table.txt").write_text(f"0061 ; valid\n{row}\n")
    with with_table(tmp_path / "table.txt"), pytest.raises(TableError, match=r"table\.txt, line 2"):
        idn_to_ascii("ü", "lab")
