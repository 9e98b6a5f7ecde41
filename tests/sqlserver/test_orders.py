"""Padding, conversion and the orders, against plain models of each rule."""

import random
from itertools import product

import pytest

from nlscore import CodePage, Collator, presets
from nlscore.installing import add_table
from nlscore.protocol import first_difference, sign
from nlscore.sqlserver.names import all_collations
from nlscore.sqlserver.varchar import varchar_of
from support import heavy
from support.sql_server import BINARY, collator_of, each_side, near_pairs
from support.tables import LETTERS, write_table


def order(collator, a, b):
    """The order by comparison, which must be that of the keys."""
    assert collator.compare(a, b) == sign(collator.sort_key(a), collator.sort_key(b)), (a, b)
    return collator.compare(a, b)


def padded(a, b, space):
    missing = (len(b) - len(a)) // len(space)
    return a + space * missing, b + space * -missing


@pytest.mark.parametrize("name", ["Greek_CS_AS", "Greek_100_CS_AS", "Greek_BIN", "Greek_BIN2"])
def test_trailing_spaces_count_only_in_a_search(name):
    collator = collator_of(name)
    assert [order(collator, "a", other) == 0 for other in ("a ", " a", "a\t")] == [True, False, False]
    assert [step.rule for step in collator.trace("a ").steps][1:] == ["trailing space"]
    assert (collator.find("ab a b", "a "), collator.rfind("a b ", " ")) == ((3, 5), (3, 4))


@pytest.mark.parametrize(
    ("name", "a", "b", "expected"),
    [
        ("Latin1_General_CI_AS", "a \0", "a", 0),
        ("Latin1_General_CI_AS", "a\u3000", "a", 0),
        ("Latin1_General_CI_AS_WS", "a\u3000", "a", 1),
        ("Latin1_General_CS_AS_WS", "a\u3000", "A", -1),
        ("Latin1_General_CS_AS", "a -", "A", -1),
        ("Latin1_General_CS_AS", "a -", "a-", 1),
        ("Latin1_General_CS_AS", "a \u0301", "á", -1),
        ("French_CS_AS", "a \u0301", "á", 1),
        ("French_CS_AS", "côte\u3000", "coté", -1),
        ("Latin1_General_100_CS_AS", "AʔA", "Aʔa", 1),
    ],
)
def test_padding_is_not_trimming(name, a, b, expected):
    assert order(collator_of(name), a, b) == expected


@pytest.mark.parametrize("name", ["Latin1_General_100_CS_AS_KS_WS", "French_100_CS_AS", "Czech_100_CI_AI"])
def test_the_unicode_rules_are_windows_on_values_padded_to_as_many_letters(name):
    collator = collator_of(name)
    windows = Collator(collator.profile, collator.locale, collator.flags)
    pieces = [*"aAáʔ  \u3000\u202f\t\0-'\u0301\u0ec8かカ", "ch"]
    letters = {piece: len(windows.trace(piece).levels[0].weights) // 2 for piece in pieces}
    chance = random.Random(3)
    for _ in range(1500):
        start = ["a", *chance.choices(pieces, k=2)]
        a, b = (start + chance.choices(pieces, k=chance.randint(0, 3)) for _ in "ab")
        missing = sum(map(letters.get, b)) - sum(map(letters.get, a))
        a, b = "".join(a), "".join(b)
        assert order(collator, a, b) == windows.compare(a + " " * missing, b + " " * -missing), (a, b)


@pytest.mark.parametrize(("name", "varchar"), list(product(BINARY, (False, True))))
@heavy
def test_binary_orders_compare_padded_bytes(name, varchar):
    collator = collator_of(name, varchar)

    def in_order(a, b):
        if varchar:
            return padded(*map(CodePage("10", collator.code_page).encode, (a, b)), b" ")
        both = padded(*((text or " ").encode("utf-16-be", "surrogatepass") for text in (a, b)), b"\0 ")
        swapped = [data[:2] + bytes(data[at ^ 1] for at in range(2, len(data))) for data in both]
        return swapped if name.endswith("_BIN") else both

    short = ["".join(units) for size in range(4) for units in product("\0 a\u0100", repeat=size)]
    for a, b in [*near_pairs(300), *product(short[::3], short[::2])]:
        assert order(collator, a, b) == sign(*in_order(a, b)), (a, b)


@pytest.mark.parametrize(
    ("style", "rising"),
    [
        (
            "CP1_CI_AS",
            ["a\0", "a\t", "a \t", "a  \t", "a", "á", "a  b", "a b", "a-b", "aË", "æ", "àe", "ss", "ß", "st"],
        ),
        ("CP1_CS_AS", ["€", "Š", "š", "0", "A", "a", "AÉ", "ae", "Z", "Þ"]),
        ("CP1_CI_AI", ["c", "ç"]),
    ],
)
def test_byte_orders(style, rising):
    collator = collator_of(f"SQL_Latin1_General_{style}", True)
    for (i, a), (j, b) in product(enumerate(rising), repeat=2):
        assert order(collator, a, b) == sign(i, j), (a, b)


@pytest.mark.parametrize("page", ["1", "850", "437"])
def test_only_the_space_ranks_as_padding(page):
    for style in ("CS_AS", "CI_AS", "CI_AI"):
        collator = collator_of(f"SQL_Latin1_General_CP{page}_{style}", True)
        everything = CodePage("10", collator.code_page).decode(bytes(range(256)))
        assert [
            unit
            for unit in everything
            if order(collator, f"{unit}b", " a") == order(collator, " c", f"{unit}b") == 1
        ] == [" "]


@pytest.mark.parametrize("page", ["1", "850", "437"])
def test_pref_orders_break_ties_only_when_sorting(page):
    collator = collator_of(f"SQL_Latin1_General_Pref_CP{page}_CI_AS", True)
    rising = ["AB", "Ab", "aB", "ab", "Äb", "äB", "Æ", "æ", "b"]
    assert order(collator, "ab", "AB") == 0
    assert collator.sorted(rising[::-1]) == rising
    assert collator.sorted(iter(rising), reverse=True) == rising[::-1]
    assert collator.sorted(range(len(rising))[::-1], key=rising.__getitem__) == list(range(len(rising)))


@pytest.mark.parametrize(
    ("name", "text", "stored"),
    [
        ("SQL_Latin1_General_CP1_CI_AS", "Łódź 中😀", "Lódz ???"),
        ("Cyrillic_General_CI_AS", "Жé", "Жe"),
        ("Japanese_BIN2", "中한", "中?"),
        ("Greek_100_CI_AS_SC_UTF8", "中\ud800😀", "中\ufffd😀"),
    ],
)
def test_varchar_holds_what_its_page_can(name, text, stored):
    collator = collator_of(name, True)
    assert (collator.stored(text), collator_of(name).stored(text)) == (stored, text)
    assert order(collator, text, stored) == 0
    assert collator.find(f"😀{text}!", stored) == (1, len(text) + 1)


def test_conversion_goes_unit_by_unit_and_settles_at_once():
    for number in {collation.code_page for collation in all_collations()} - {0}:
        varchar = varchar_of(number)
        assert len(varchar.stored_units) == 0x10000
        assert varchar.stored(varchar.stored_units) == varchar.stored_units
        assert (
            varchar.page.decode(bytes(range(128)))
            == varchar.stored_units[:128]
            == "".join(map(chr, range(128)))
        )


@pytest.mark.parametrize("character", ["😀", "\u3400"])
def test_collations_without_a_version_give_some_characters_no_weight(character):
    names = ["Latin1_General_CI_AS", "SQL_Latin1_General_CP1_CI_AS", "Japanese_90_CI_AS", "Greek_100_CI_AS"]
    assert [order(collator_of(name), character, "") for name in names] == [0, 0, 1, 1]


@pytest.mark.parametrize(
    "name",
    [
        "Turkish_CI_AS",
        "SQL_Latin1_General_CP1254_CI_AS",
        "Turkish_100_CI_AS",
        "Azeri_Latin_100_CI_AS",
        "Azeri_Cyrillic_100_CI_AS",
    ],
)
def test_turkish_and_azeri_pair_i_with_its_own_capital(name):
    collator = collator_of(name)
    assert [order(collator, *pair) for pair in ("Iı", "İi", "ıi")] == [0, 0, -1]
    assert (collator.upper("iı"), collator.lower("Iİ")) == ("İI", "ıi")


def test_version_80_is_corrected_over_an_installed_table_too(tmp_path, monkeypatch):
    monkeypatch.setenv("NLSCORE_HOME", str(tmp_path / "home"))
    letters = LETTERS + "0x0020 7 2 2 2\n0x0049 14 50 2 18\n0x0069 14 50 2 2\n0xd800 65 2 2 2\n"
    add_table("2003", write_table(tmp_path, letters))
    old, new, turkish = map(presets.sql_server, ("Greek_CI_AS", "Kazakh_90_CI_AS", "Turkish_CI_AS"))
    assert old.profile.table.installed
    assert (order(old, "\u04c5", ""), order(new, "\u04c5", "")) == (1, 0)
    assert (order(old, "\ud800", ""), order(new, "\ud800", "")) == (0, 1)
    assert (order(old, "I", "i"), order(turkish, "I", "i")) == (0, -1)


@each_side
def test_a_trace_covers_the_text_and_parts_where_the_keys_do(name, varchar):
    collator = collator_of(name, varchar)
    for pair in near_pairs(25):
        traces = list(map(collator.trace, pair))
        assert (first_difference(*traces) is None) == (collator.compare(*pair) == 0), pair
        for text, trace in zip(pair, traces, strict=True):
            assert "".join(text[step.start : step.end] for step in trace.steps) == text == trace.text
            assert all(len(level.steps) <= len(level.whole) for level in trace.levels)
