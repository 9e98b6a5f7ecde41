"""`binary` and the `postgresql:` sides, as far as that needs no server."""

import locale
import pickle
import platform

import pytest
from hypothesis import given

from nlscore import ApproximateTableWarning, NlsError
from nlscore.protocol import first_difference, sign
from nlscore.sides import collator_for
from support.texts import texts

BINARY = collator_for("binary")
needs_glibc = pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="this needs the GNU C library")


@given(texts, texts)
def test_binary_is_pythons_own_order(a, b):
    assert BINARY.compare(a, b) == sign(a, b)
    assert (first_difference(BINARY.trace(a), BINARY.trace(b)) is None) == (a == b)
    text = a + b + a
    assert (BINARY.find(text, a).start, BINARY.rfind(text, b).start) == (text.find(a), text.rfind(b))


@pytest.mark.parametrize(
    ("text", "pattern", "escape", "in_binary", "in_postgresql"),
    [
        ("a😀\n", "a__", None, True, True),
        ("a ", "a", None, False, False),
        ("b", "[a-c]", None, False, False),
        ("a%", "a\\%", None, False, True),
        ("a\\b", "a\\%", "", True, True),
        ("a_", "a!_", "!", True, True),
        ("aba", "%ab%ba", None, False, False),
        ("a" * 5000, "%a" * 50 + "b", None, False, False),
    ],
    ids=range(8),
)
def test_like(text, pattern, escape, in_binary, in_postgresql):
    found = [collator_for(side).like(text, pattern, escape) for side in ("binary", "postgresql:C")]
    assert found == [in_binary, in_postgresql]


def test_citext_in_the_c_locale_folds_ascii_alone():
    citext = collator_for("postgresql:citext:C")
    assert [citext.compare(*pair) for pair in ("aA", "éÉ", "_A")] == [0, 1, -1]
    assert citext.like("Zoë", "zO%")
    assert pickle.loads(pickle.dumps(citext)) == citext != collator_for("postgresql:C")


def test_icu_breaks_ties_by_bytes():
    pytest.importorskip("icu")
    side, pair = collator_for("postgresql:en-US-x-icu"), ("e\u0301", "é")
    assert (collator_for("icu:en-US").compare(*pair), side.compare(*pair), side.compare("a", "B")) == (
        0,
        -1,
        -1,
    )
    assert first_difference(*map(side.trace, pair)).level == "code point"


@needs_glibc
def test_a_locale_of_the_c_library_leaves_the_process_alone():
    before = locale.setlocale(locale.LC_ALL)
    assert collator_for("postgresql:citext:C.UTF-8").compare("É", "é") == 0
    assert locale.setlocale(locale.LC_ALL) == before


@pytest.mark.parametrize(
    ("side", "message"),
    [
        ("postgresql", "name the database's collation"),
        ("postgresql:default", "name the database's collation"),
        ("postgresql:../C", "is no PostgreSQL collation"),
        ("postgresql:citext:und-x-icu", "C library's locale|icu extra"),
        ("binary:x", "takes nothing after a colon"),
        pytest.param("postgresql:xx_YY", "xx_YY.UTF-8 is not installed.*localedef", marks=needs_glibc),
    ],
)
def test_what_cannot_be_served_is_refused(side, message):
    with pytest.raises(NlsError, match=message):
        collator_for(side)


def test_text_that_postgresql_cannot_hold_is_pointed_out():
    with pytest.warns(ApproximateTableWarning, match="refuses text with NUL"):
        collator_for("postgresql:C").sort_key("a\0")
