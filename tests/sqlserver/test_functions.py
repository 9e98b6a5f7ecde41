"""LIKE, PATINDEX, CHARINDEX, REPLACE, UPPER and LOWER."""

import random
from itertools import combinations

import pytest

from nlscore import Collator, NlsError
from support.sql_server import collator_of, each_side

LATIN, BYTES = ("Latin1_General_CI_AS", False), ("SQL_Latin1_General_CP1_CI_AS", True)


@pytest.mark.parametrize(
    ("text", "pattern", "expected"),
    [
        ("", "", True),
        ("", "%%", True),
        ("", "_", False),
        ("abcabd", "%ab_", True),
        ("abcabd", "a%b%c", False),
        ("a\nb", "a_b", True),
        ("a]", "a]", True),
        ("[", "[[]", True),
        ("%", "[%]", True),
        ("a", "[%]", False),
        ("^", "[a^]", True),
        ("-", "[a-]", True),
        ("b", "[a-]", False),
        ("-", "[a-c-e]", True),
        ("d", "[a-c-e]", False),
        ("]", "[]]", False),
        ("[a", "[a", False),
        ("a", "a[", False),
        ("a%", "a!%", True),
        ("ab", "a!%", False),
        ("a!", "a!!", True),
        ("a!", "a!", False),
        ("]", "[!]]", True),
        ("b", "[a!-c]", False),
        ("b", "[!^a]", False),
    ],
)
@pytest.mark.parametrize("side", [LATIN, BYTES, ("Greek_BIN2", False)])
def test_the_signs_of_a_pattern(side, text, pattern, expected):
    assert collator_of(*side).like(text, pattern, escape="!") is expected


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("Greek_CI_AS", 0),
        ("Japanese_90_CI_AS", 2),
        ("Greek_100_CI_AS", 2),
        ("Greek_BIN2", 2),
        ("Japanese_90_CI_AS_SC", 1),
        ("Japanese_XJIS_140_CI_AS", 1),
    ],
)
def test_how_many_characters_an_emoji_is(name, count):
    collator = collator_of(name)
    assert [size for size in range(4) if collator.like("😀", "_" * size)] == [count]
    assert collator.charindex("b", "a😀b") == collator.patindex("%b", "a😀b") == (3 if count == 1 else 4)


@pytest.mark.parametrize("name", ["Latin1_General_CI_AS", "SQL_Latin1_General_CP1_CI_AS", "Greek_BIN2"])
def test_only_varchar_may_have_spaces_left_over(name):
    assert [collator_of(name, varchar).like("ab  ", "%b") for varchar in (False, True)] == [False, True]
    assert not collator_of(name, True).like("ab", "ab ")


def test_varchar_converts_the_pattern_too():
    collator = collator_of(*BYTES)
    assert collator.like("中", "文")
    assert collator.like("abc", "ａ％")
    assert (collator.replace("Łódź", "l", "Ž中"), collator.upper("łÿ")) == ("Ž?ódz", "LŸ")
    assert collator_of("SQL_Latin1_General_CP850_CI_AS", True).upper("éÿ") == "Éÿ"


@pytest.mark.parametrize(
    ("name", "text", "pattern", "expected"),
    [
        ("Danish_Norwegian_CI_AS", "Aa", "A%", False),
        ("Danish_Norwegian_CI_AS", "Aa", "%a", False),
        ("Danish_Norwegian_CI_AS", "Aa", "[a-z]%", False),
        ("Danish_Norwegian_CI_AS", "teliaa", "%telia%", False),
        ("Danish_Norwegian_CI_AS", "teliaa", "%iAA", True),
        ("Danish_Norwegian_CI_AS", "aaa", "%a", True),
        ("Danish_Norwegian_CI_AS", "aaa", "a%", False),
        ("Danish_Norwegian_CI_AS", "a\0a", "a%", True),
        ("Latin1_General_CI_AS", "Aa", "A%", True),
        ("Czech_100_CI_AS", "chata", "c%", False),
        ("Czech_100_CI_AS", "chata", "_ha__", False),
        ("Czech_100_CI_AS", "chata", "_ata", True),
        ("Czech_100_CI_AS", "chata", "[h-i]ata", True),
        ("Czech_100_CI_AS", "chata", "%HAT%", False),
        ("Czech_100_CI_AS", "chataー", "c%", False),
        ("Czech_100_CI_AS", "chata", "c\0hata", False),
        ("Hungarian_100_CI_AS", "meccs", "mec%", False),
        ("Hungarian_100_CI_AS", "meccs", "mecs%", False),
        ("Hungarian_100_CI_AS", "meccsー", "mec%", False),
        ("Hungarian_100_CI_AS", "meccs", "%cs", True),
        ("Hungarian_100_CI_AS", "meccs", "%s", False),
        ("Hungarian_100_CI_AS", "meccs", "%cscs", True),
        ("Japanese_XJIS_100_CI_AS", "カード", "%ード", True),
        ("Japanese_XJIS_100_CI_AI", "カード", "カア%", True),
    ],
)
def test_a_match_may_start_at_a_repeat_mark_but_cuts_no_contraction(name, text, pattern, expected):
    assert collator_of(name).like(text, pattern) is expected


@pytest.mark.parametrize("varchar", [False, True])
def test_charindex_and_replace_cut_no_contraction(varchar):
    collator = collator_of("Danish_Norwegian_CI_AS", varchar)
    assert (collator.charindex("a", "Aalborg ka"), collator.charindex("aa", "kaa")) == (10, 2)
    assert collator.replace("Aabenraa a", "a", "x") == "Aabenraa x"


@pytest.mark.parametrize(
    ("pattern", "text", "expected"),
    [
        ("%b%", "abcb", 2),
        ("%b", "abcb", 4),
        ("%b_", "abcbd", 4),
        ("%%b%", "abcb", 2),
        ("%[0-9]%x", "ab1c2x", 3),
        ("%_c%", "abc", 2),
        ("%a%", "abc", 1),
        ("a%c", "abc", 1),
        ("_b%", "abc", 1),
        ("b%", "abc", 0),
        ("%d%", "abc", 0),
        ("%[", "a[", 0),
        ("%", "abc", 1),
        ("%", "", 1),
        ("", "", 1),
        ("", "a", 0),
    ],
)
@pytest.mark.parametrize("side", [LATIN, BYTES, ("Greek_BIN2", False)])
def test_patindex(side, pattern, text, expected):
    assert collator_of(*side).patindex(pattern, text) == expected


@pytest.mark.parametrize("side", [LATIN, BYTES])
def test_patindex_is_the_first_place_from_which_the_rest_is_like(side):
    collator, chance = collator_of(*side), random.Random(5)
    for _ in range(150):
        text = "".join(chance.choices("abAß", k=chance.randrange(12)))
        rest = "".join([chance.choice("ab_"), *chance.choices(["a", "b", "ss", "_", "%", "[^a]"], k=2)])
        first = next((at + 1 for at in range(len(text)) if collator.like(text[at:], rest)), 0)
        assert collator.patindex(f"%{rest}", text) == first, (text, rest)


def test_patindex_counts_units_and_goes_by_the_collation():
    assert collator_of(*LATIN).patindex("%SS%", "e\u0301\0ß") == 4
    assert [collator_of(LATIN[0], varchar).patindex("%b", "ab ") for varchar in (False, True)] == [0, 2]


@pytest.mark.parametrize("name", ["Latin1_General_100_CS_AS", "Latin1_General_100_CI_AI", "Czech_100_CS_AS"])
def test_a_literal_takes_the_characters_that_windows_holds_equal_to_it(name):
    collator = collator_of(name)
    windows = Collator(collator.profile, collator.locale, collator.flags)
    characters, chance = [*"sSßaæeéc -か", "e\u0301", "e\0", "か\u3099", "が"], random.Random(4)
    for _ in range(400):
        cut = chance.choices(characters, k=5)
        text, needle = "".join(cut), "".join(chance.choices(characters, k=chance.randint(1, 2)))
        spans = [
            (i, j) for i, j in combinations(range(6), 2) if windows.compare("".join(cut[i:j]), needle) == 0
        ]
        assert collator.charindex(needle, text) == (len("".join(cut[: spans[0][0]])) + 1 if spans else 0)
        assert collator.like(text, f"_{needle}%") is any(i == 1 for i, _ in spans), (text, needle)
        assert collator.like(text, f"%{needle}") is any(j == 5 for _, j in spans), (text, needle)


@each_side
def test_an_empty_needle_is_never_found(name, varchar):
    collator = collator_of(name, varchar)
    assert (collator.charindex("", "a"), collator.replace("a", "", "x"), collator.charindex("a", "")) == (
        0,
        "a",
        0,
    )


def test_replace_resumes_after_a_match():
    collator = collator_of(*LATIN)
    assert collator.replace("aAaaA😀", "aa", "😼") == "😼😼A😀"
    assert collator.replace("a b ", " ", "_") == "a_b_"


def test_patterns_that_ruin_a_backtracking_matcher():
    collator = collator_of(*LATIN)
    assert not collator.like("a" * 300, "%a" * 100 + "b")
    assert not collator.like("a" * 20_000, "%" + "a" * 10_000 + "b%")


def test_casing_goes_by_the_servers_own_tables():
    old, new = collator_of(*LATIN), collator_of("Latin1_General_100_BIN2")
    assert (old.upper("ıßé\U00010428"), old.lower("İÉ")) == ("IßÉ\U00010428", "ié")
    assert (old.upper("ǹ"), new.upper("ǹ")) == ("ǹ", "Ǹ")


@pytest.mark.parametrize("side", [LATIN, BYTES])
def test_bad_arguments(side):
    collator = collator_of(*side)
    for escape in ("", "!!"):
        with pytest.raises(NlsError, match="one character"):
            collator.like("a", "a", escape)
    calls = [
        (collator.like, None, "a"),
        (collator.like, "a", b"a"),
        (collator.charindex, "a", 1),
        (collator.charindex, "", 1),
        (collator.patindex, "a", 1),
        (collator.patindex, 1, "a"),
        (collator.upper, None),
    ]
    for function, *arguments in [*calls, (collator.replace, "a", "b", None), (collator.like, "a", "a", 1)]:
        with pytest.raises(TypeError, match="expected str"):
            function(*arguments)
