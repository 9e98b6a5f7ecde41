import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import Collator, SortFlags
from support import examples
from support.texts import texts, windows_collators

F = SortFlags


@pytest.mark.parametrize(
    ("locale", "flags", "text", "needle", "first", "last"),
    [
        ("", 0, "banana", "ana", (1, 4), (3, 6)),
        ("", 0, "banana", "ANA", None, None),
        ("", F.IGNORE_CASE, "Maße MASSE", "masse", (0, 4), (5, 10)),
        ("", 0, "ß", "s", None, None),
        ("", 0, "e\u0301 é e", "é", (0, 2), (3, 4)),
        ("", 0, "e\u0301 é e", "e", (5, 6), (5, 6)),
        ("", F.IGNORE_NONSPACE, "e\u0301 é", "e", (0, 1), (3, 4)),
        ("", 0, "a\u0301b", "\u0301b", (1, 3), (1, 3)),
        ("", 0, "\u200da\u200db\u200d", "ab", (1, 4), (1, 4)),
        ("", F.IGNORE_SYMBOLS, "(a-b)", "ab", (1, 4), (1, 4)),
        ("", 0, "a--b-", "-", (1, 2), (4, 5)),
        ("", 0, "😀a😀a", "a", (1, 2), (3, 4)),
        ("", 0, "a😀", "\ude00", (1, 2), (1, 2)),
        ("", 0, "カーカー", "ー", (1, 2), (3, 4)),
        ("", F.IGNORE_NONSPACE, "かゝ", "か", (0, 1), (0, 1)),
        ("", F.DIGITS_AS_NUMBERS, "12 1", "1", (3, 4), (3, 4)),
        ("cs-CZ", 0, "chch c", "c", (5, 6), (5, 6)),
        ("hu-HU", 0, "addzsa", "dzsdzs", (1, 5), (1, 5)),
        ("hu-HU", 0, "ddzs", "dzs", (1, 4), (1, 4)),
        ("", 0, "abc", "", (0, 0), (3, 3)),
        ("", 0, "", "a", None, None),
    ],
)
def test_find_and_rfind(locale, flags, text, needle, first, last):
    collator = Collator("10", locale, flags)
    assert (collator.find(text, needle), collator.rfind(text, needle)) == (first, last)


@pytest.mark.parametrize(
    ("text", "affix", "starts", "ends"),
    [
        ("\0ab\0", "ab", True, True),
        ("abc", "b", False, False),
        ("a\u0301", "a", False, False),
        ("a\0\u0301", "a", True, False),
        ("\u0301a", "a", False, True),
        ("-a-", "a", False, False),
        ("abc", "", True, True),
    ],
)
def test_startswith_and_endswith(text, affix, starts, ends):
    collator = Collator("10")
    assert (collator.startswith(text, affix), collator.endswith(text, affix)) == (starts, ends)


@examples(200)
@given(windows_collators(), texts, st.integers(0, 8), st.integers(0, 8))
def test_what_is_found_compares_equal(collator, text, start, length):
    text = "".join(character for character in text if character <= "\uffff")
    needle = text[start : start + length]
    for match in (collator.find(text, needle), collator.rfind(text, needle)):
        assert match is None or collator.compare(text[match.start : match.end], needle) == 0
    # A piece may be cut out of a contraction or from its marks, but the whole text is always there.
    for match in (collator.find(text, text), collator.rfind(text, text)):
        assert collator.compare(text[match.start : match.end], text) == 0
    assert collator.startswith(text, text)
    assert collator.endswith(text, text)


plain = st.text("asßAé-\0", max_size=6)


@examples(300)
@given(plain, plain, st.sampled_from([0, F.IGNORE_CASE, F.IGNORE_NONSPACE, F.STRING_SORT]))
def test_search_agrees_with_trying_every_span(text, needle, flags):
    collator, needle = Collator("10", flags=flags), "s" + needle[:2]
    spans = [(i, j) for i in range(len(text)) for j in range(i + 1, len(text) + 1)]
    equal = [(i, j) for i, j in spans if text[i] != "\0" and collator.compare(text[i:j], needle) == 0]
    assert collator.find(text, needle) == min(equal, default=None)
    assert collator.rfind(text, needle) == max(equal, key=lambda span: (span[0], -span[1]), default=None)


@pytest.mark.parametrize(
    ("unit", "needle", "end"),
    [("a", "a" * 10_000 + "á", "á"), ("ß", "s" * 10_001, "s"), ("-", "-" * 10_000 + "a", "a")],
    ids=["accent", "expansion", "hyphen"],
)
def test_a_long_needle_that_nearly_matches_finishes(unit, needle, end):
    assert Collator("10").rfind(unit * 30_000, needle) is None
    assert Collator("10").find(unit * 11_000 + end, needle).end == 11_001


def test_a_search_holds_little_of_the_text():
    collator, text = Collator("10"), "ab" * 10_000
    tracemalloc.start()
    try:
        assert collator.rfind(text, "ba") == (19_997, 19_999)
        assert tracemalloc.get_traced_memory()[1] < 200_000
    finally:
        tracemalloc.stop()
