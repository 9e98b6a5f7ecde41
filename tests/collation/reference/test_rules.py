"""Each rule of the algorithm, with bytes worked out from the table's rows."""

import pytest

from nlscore import Collator, SortFlags, presets
from nlscore.protocol import first_difference

F = SortFlags


def key(text, release="10", locale="en-US", flags=0):
    return Collator(release, locale, flags).sort_key(text)


def hexed(spaced):
    return bytes.fromhex(spaced)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("", "01 01 01 01 00", id="empty"),
        pytest.param("\0\u200d", "01 01 01 01 00", id="weightless"),
        pytest.param("aAa", "0e02 0e02 0e02 01 01 0212 01 01 00", id="case is trimmed"),
        pytest.param("aéa", "0e02 0e21 0e02 01 020e 01 01 01 00", id="diacritics are trimmed"),
        pytest.param("e\u0301", "0e21 01 0e 01 01 01 00", id="a mark adds to the diacritic"),
        pytest.param("\u0301a", "0e02 01 0c 01 01 01 00", id="a mark starts the level"),
        pytest.param("e" + "\u0301" * 22, "0e21 01 0a 01 01 01 00", id="marks add modulo 256"),
        pytest.param("ß", "0e91 0e91 01 01 01 01 00", id="expansion"),
        pytest.param("ﬃ", "0e23 0e23 0e32 01 01 01 01 00", id="expansion of an expansion"),
        pytest.param("\ufe71", "0000 0100 01 00dd 01 01 01 00", id="members are raw"),
        pytest.param("中", "fdff3c97 01 01 01 01 00", id="script 5"),
        pytest.param("a-", "0e02 01 01 01 01 fffe8212 00", id="punctuation"),
        pytest.param("か", "220a 01 01 01 ff 02 ff ff 01 00", id="hiragana"),
        pytest.param("ャ", "223a 01 01 01 c4ff 02 c4ff ff 01 00", id="small katakana"),
        pytest.param("ｶｰ", "220a 2202 01 01 01 ff 0305 02 c4c4 ff c4c4 ff 01 00", id="long vowel"),
        pytest.param("かゞ", "220a 220a 01 0203 01 01 ff 0304 02 ff ff 01 00", id="voiced repeat"),
        pytest.param("か\0ゝゝ", "220a220a220a 01 01 01 ff 030404 02 ff ff 01 00", id="looking back"),
        pytest.param("aゝ", "0e02 0e02 01 01 01 01 00", id="repeat of a letter"),
        pytest.param("ゝ", "ffff 01 01 01 01 00", id="nothing to repeat"),
        pytest.param("ßゝ", "0e91 0e91 ffff 01 01 01 01 00", id="repeat of an expansion"),
        pytest.param("\u1100\u1161", "c002 ff83 ff03 ff02 ec97 ffff ff03 ff02 01 01 01 01 00", id="Jamo"),
    ],
)
def test_keys_on_windows_10(text, expected):
    assert key(text) == hexed(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("10", "0d02 04 32 fe"), ("007", "0d02 03 29 fc"), ("0", "0d02 02 fd"), ("123", "0d02 05 23 45 fe")],
)
def test_numbers(text, expected):
    assert key(text, flags=F.DIGITS_AS_NUMBERS) == hexed(expected + "01 01 01 01 00")


@pytest.mark.parametrize(
    ("smaller", "larger", "keys_agree"),
    [
        ("10", "²", True),
        ("²", "3", False),
        ("3", "10", True),
        ("½", "١", False),
        ("file 7 ①", "file 7 3", False),
        ("file 7 3", "file 10 ①", True),
        ("²10", "29", False),
        ("㎠", "cm3", False),
        ("༳a", "5", False),
    ],
)
@pytest.mark.parametrize(
    "collator", [Collator("11", flags=F.DIGITS_AS_NUMBERS), presets.explorer("11")], ids=["11", "Explorer"]
)
def test_a_number_compares_by_its_digits_with_a_digit_that_makes_none(collator, smaller, larger, keys_agree):
    for engine in (collator, collator._engine):
        assert (engine.compare(smaller, larger), engine.compare(larger, smaller)) == (-1, 1)
    assert collator.sorted([larger, smaller]) == ([smaller, larger] if keys_agree else [larger, smaller])


def test_a_number_ends_after_nineteen_digits_or_at_another_script():
    collator = Collator("10", flags=F.DIGITS_AS_NUMBERS)
    assert [(step.start, step.end) for step in collator.trace("1" * 21 + "٣٣").steps] == [
        (0, 19),
        (19, 21),
        (21, 23),
    ]


@pytest.mark.parametrize(
    ("flag", "a", "b"),
    [
        (F.IGNORE_CASE, "a", "A"),
        (F.IGNORE_NONSPACE, "e", "é"),
        (F.IGNORE_NONSPACE, "ヤ", "ャ"),
        (F.IGNORE_SYMBOLS, "a+b-c", "a bc"),
        (F.LINGUISTIC_IGNORE_CASE, "a", "Ａ"),
        (F.LINGUISTIC_IGNORE_DIACRITIC, "e", "é"),
        (F.LINGUISTIC_IGNORE_DIACRITIC, "か", "が"),
        (F.IGNORE_KANA_TYPE, "か", "カ"),
        (F.IGNORE_WIDTH, "A", "Ａ"),
        (F.IGNORE_WIDTH, "カ", "ｶ"),
    ],
)
def test_a_flag_makes_a_pair_equal(flag, a, b):
    assert key(a) != key(b)
    assert key(a, flags=flag) == key(b, flags=flag)
    assert Collator("10", flags=flag).compare(a, b) == 0


def test_the_linguistic_flags_spare_what_is_not_case_or_accent():
    assert key("か", flags=F.LINGUISTIC_IGNORE_CASE) != key("カ", flags=F.LINGUISTIC_IGNORE_CASE)
    assert key("\u05d0", flags=F.LINGUISTIC_IGNORE_DIACRITIC) == key("\u05d0")
    assert key("e\u0301", flags=F.LINGUISTIC_IGNORE_DIACRITIC) == hexed("0e21 01 04 01 01 01 00")
    assert key("＇", flags=F.LINGUISTIC_IGNORE_CASE | F.STRING_SORT) == key("＇", flags=F.STRING_SORT)


def test_ignoring_case_and_width_empties_the_case_level():
    assert key("😀", flags=F.IGNORE_CASE).split(b"\1")[2]
    assert not key("😀", flags=F.IGNORE_CASE | F.IGNORE_WIDTH).split(b"\1")[2]


@pytest.mark.parametrize(
    ("locale", "flags", "words"),
    [
        ("en-US", 0, "coat coop co-op cork"),
        ("en-US", F.STRING_SORT, "co-op coat coop cork"),
        ("en-US", 0, "cote coté côte côté"),
        ("fr-FR", 0, "cote côte coté côté"),
        ("cs-CZ", 0, "cena hrad chata ida"),
        ("es-ES", 0, "llama luz nube ñu"),
        ("es-ES_tradnl", 0, "luz llama nube ñu"),
        ("de-DE", 0, "Muff Müller"),
        ("de-DE_phoneb", 0, "Müller Muff"),
        ("sv-SE", 0, "zon år är ön"),
        ("da-DK", 0, "zoo aarhus"),
        ("zh-CN", 0, "阿 中"),
        ("zh-CN_stroke", 0, "中 阿"),
    ],
)
def test_locale_orders(locale, flags, words):
    assert Collator("10", locale, flags).sorted(words.split()[::-1]) == words.split()


def test_a_contraction_is_the_longest_match_and_may_end_the_text():
    assert key("ch", locale="cs-CZ") == hexed("0e2e 01 01 01 01 00")
    assert [step.end for step in Collator("10", "hu-HU").trace("dzsdz").steps] == [3, 5]


def test_contractions_reach_eight_units():
    collator = Collator("10", "bo-CN")
    longest = max(collator._engine.settings.order.contractions, key=len)
    assert len(longest) == 8
    assert [(step.rule, step.end) for step in collator.trace(longest).steps] == [("contraction", 8)]


def test_a_surrogate_pair_is_a_three_byte_contraction_in_chinese():
    assert len(key("\U00020000", locale="zh-CN")) == 3 + 5
    assert key("\U00020000", locale="zh-CN") == key("\ud840\udc00", locale="zh-CN")


def test_hungarian_doubling():
    assert key("ddzs", locale="hu-HU") == key("dzsdzs", locale="hu-HU")
    assert key("cch", locale="cs-CZ") != key("chch", locale="cs-CZ")


def test_turkish_casing_needs_its_flag():
    plain, linguistic = (Collator("10", "tr-TR", F.IGNORE_CASE | more) for more in (0, F.LINGUISTIC_CASING))
    assert (plain.compare("i", "I"), linguistic.compare("i", "İ"), linguistic.compare("ı", "I")) == (0, 0, 0)
    assert linguistic.compare("i", "I") == 1


def test_a_compatibility_character_takes_its_targets_weights():
    assert key("\uf900") == key("\u8c48")


def test_comparison_skips_what_a_key_keeps_raw():
    assert Collator("10").compare("\ufe71", "\u0640\u064b") == 0
    assert key("\ufe71") != key("\u0640\u064b")


def test_windows_7_keeps_the_width_of_punctuation_in_keys_only():
    assert key("－", "7", flags=F.IGNORE_WIDTH) != key("-", "7", flags=F.IGNORE_WIDTH)
    assert Collator("7", flags=F.IGNORE_WIDTH).compare("－", "-") == 0
    assert key("－", "8", flags=F.IGNORE_WIDTH) == key("-", "8", flags=F.IGNORE_WIDTH)


def test_a_punctuation_position_is_cut_to_sixteen_bits():
    assert key("a" * 0x4000 + "-", "xp").endswith(hexed("8007 0682 00"))
    assert key("a" * 0x10001 + "-").endswith(hexed("fffe 8212 00"))


def test_the_state_machine_reads_an_old_syllable_as_one():
    # U+1100 U+1103 is an old leading cluster: index 1, vowel 20, trailing 27, extra weight 5.
    nearest = chr(0xAC00 + (1 * 21 + 20) * 28 + 27)
    assert key("\u1100\u1103\u1161", "xp") == key(nearest, "xp")[:2] + hexed("ff05 ff03 ff00 01 01 01 01 00")
    assert len(Collator("xp").trace("\u1100\u1161").steps) == 2


def test_the_state_machine_does_not_skip_a_state():
    spans = lambda text: [step.end for step in Collator("xp").trace(text).steps]  # noqa: E731
    assert spans("\u1100\u1172\u1161\u1175") == [4]
    assert spans("\u1100\u1172\u1175") == [1, 2, 3]


@pytest.mark.parametrize("run", ["ゝ", "ー\u0301", "\0ゝ", "-", "\u0301", "\u1100"])
def test_long_runs_finish(run):
    # Quadratic work would take hours here.
    collator = Collator("10")
    text = "か" + run * 50_000
    assert collator.sort_key(text).startswith(hexed("220a"))
    assert collator.compare(text, text + "a") != 0


@pytest.mark.parametrize(
    ("locale", "a", "b", "level", "starts"),
    [
        ("", "abé", "abe", "diacritic", (2, 2)),
        ("", "abe\u0301", "abe", "diacritic", (3, 2)),
        ("fr-FR", "éab", "eab", "diacritic", (0, 0)),
        ("", "ßaB", "ssab", "case", (2, 3)),
        ("", "カカャ", "カカヤ", "kana", (2, 2)),
        ("", "😀x", "😀y", "primary", (1, 1)),
    ],
)
def test_a_difference_names_the_character_behind_it(locale, a, b, level, starts):
    found = first_difference(*map(Collator("10", locale).trace, (a, b)))
    assert (found.level, (found.a.start, found.b.start)) == (level, starts)


def test_the_state_machine_notes_a_filler_that_it_does_not_read():
    assert [key(text, "7")[:4].hex() for text in ("\u1113\u1161", "\u1113\u1161\u1160")] == [
        "c6faff07",
        "c6f9ff87",
    ]
