"""For each collation hook: two releases differ, and a plugin's answer alone makes the difference."""

import pytest

from nlscore import Collator, NlsError, SortFlags, WindowsProfile, hooks, presets, to_upper
from nlscore.errors import PluginError
from support import plugins
from support.tables import BACKWARDS, release_plugin, write_table

F = SortFlags


def primary(release, text, locale="en-US", flags=0):
    return Collator(release, locale, flags).trace(text).levels[0].weights.hex()


def test_sort_table():
    assert (Collator("xp").compare("Ș", ""), Collator("10").compare("Ș", "")) == (0, 1)
    assert [Collator(release).sort_key("が")[3] for release in ("10", "11")] == [3, 5]


def test_sort_flags():
    assert Collator("7", flags=F.DIGITS_AS_NUMBERS).compare("2", "10") == -1
    for release, flag in [("vista", F.DIGITS_AS_NUMBERS), ("xp", F.LINGUISTIC_CASING)]:
        with pytest.raises(ValueError, match=f"has no {flag.name}; it accepts IGNORE_CASE"):
            Collator(release, flags=flag)


def test_contraction_masks(tmp_path):
    rows = (
        "COMPRESSION\nLCID 0x409\nTWO\n0x0061 0x0062 14 50 2 2\nFOUR\n0x0061 0x0062 0x0063 0x0061 14 60 2 2\n"
    )
    table = write_table(tmp_path, sections=rows)
    keys = [
        Collator(WindowsProfile(release, table=table)).sort_key("abca")[:-5].hex()
        for release in ("xp", "vista")
    ]
    assert keys == ["0e320e0a0e02", "0e3c"]


def test_max_special_case(tmp_path):
    table = write_table(tmp_path, "0x0061 12 2 2 2\n")
    collators = [
        Collator(WindowsProfile(release, table=table), flags=F.IGNORE_SYMBOLS) for release in ("xp", "vista")
    ]
    assert [collator.compare("a", "") for collator in collators] == [1, 0]


def test_three_byte_weights(tmp_path):
    assert [len(primary(release, "\ue000")) // 2 for release in ("vista", "7")] == [2, 3]
    assert [len(primary(release, "中", "zh-CN")) // 2 for release in ("vista", "7", "10")] == [2, 3, 3]
    assert [len(primary(release, "中", "zh-TW_radstr")) // 2 for release in ("7", "10")] == [2, 3]
    assert primary("7", "中", "zh") == primary("7", "中", "zh-CN")
    flagged = "EXCEPTION\nSORTGUID g 1 HAS_3_BYTE_WEIGHTS\nLOCALENAME zh-CN\n0x0061 245 7 8 2\n"
    table = write_table(tmp_path, sections=flagged)
    keys = [
        Collator(WindowsProfile(release, table=table), "zh-CN").sort_key("a").hex()
        for release in ("10", "11")
    ]
    assert keys == ["f507010801010100", "f507080101010100"]


@pytest.mark.parametrize("locale", ["ko-KR", "ko", 0x412])
def test_korean_remap(locale):
    assert [Collator(release, locale).sort_key("a")[:2].hex() for release in ("xp", "vista")] == [
        "8002",
        "0e02",
    ]
    assert Collator("xp", locale).sorted(["a", "가", "1"]) == ["1", "가", "a"]


def test_jamo(tmp_path):
    table = write_table(tmp_path, "0x1101 4 84 83 2\n")
    assert [primary(WindowsProfile(release, table=table), "\u1101") for release in ("xp", "vista")] == [
        "5354",
        "5453",
    ]
    assert [len(primary(release, "\u1100")) // 2 for release in ("7", "8")] == [2, 8]


def test_punctuation():
    assert [Collator(release).sort_key("-")[4:].hex() for release in ("vista", "7")] == [
        "8007068200",
        "ffff821200",
    ]


def test_script5_prefix():
    assert [Collator(release).sort_key("\u3400")[:2].hex() for release in ("xp", "vista")] == ["feff", "fdff"]


def test_upper_case_table():
    assert [to_upper("șɐ", WindowsProfile(release)) for release in ("xp", "vista", "7")] == ["șɐ", "Șɐ", "ȘⱯ"]


def test_sql_server_versions():
    known = [hooks.SqlServerVersion("160", "10")]
    with pytest.raises(NlsError, match="_160 collations is not known"):
        presets.sql_server("Chinese_Simplified_Pinyin_160_CI_AS_SC_UTF8")
    with plugins(release_plugin("x", sql_server_versions=known)):
        assert presets.sql_server("Chinese_Simplified_Pinyin_160_CI_AS_SC_UTF8").profile.name == "10"


@pytest.mark.parametrize(
    ("hook", "answer", "text", "locale", "expected"),
    [
        ("contraction_masks", {}, "ch", "cs-CZ", "0e0a0e2c"),
        ("three_byte_weights", hooks.ThreeByteWeights(private_use=range(14, 15)), "é", "", "0e210e"),
        ("korean_remap", hooks.KoreanRemap(frozenset({0x409}), range(20, 22)), "a", "en-US", "1002"),
        ("script5_prefix", b"\xab\xcd", "中", "", "abcd3c97"),
        (
            "jamo",
            lambda units, index, order: hooks.JamoWeights(index + 2, b"\x99\x99"),
            "\u1100a",
            "",
            "9999",
        ),
    ],
)
def test_a_plugins_answer_changes_keys_and_version(hook, answer, text, locale, expected):
    with plugins(release_plugin("x", **{hook: answer})):
        changed, base = Collator("x", locale), Collator("10", locale)
        assert changed.sort_key(text).hex() == expected + "0101010100"
        assert changed.sort_key(text) != base.sort_key(text)
        assert changed.version != base.version


def test_a_plugins_own_punctuation_reaches_every_method():
    with plugins(release_plugin("x", punctuation=lambda position, weight: bytes([2 + position]))):
        collator = Collator("x")
    words = ["ab-", "ab", "-ab", "a-b"] * 100
    assert collator.sort_key("a-b").endswith(b"\1\3\0")
    assert collator.compare("-ab", "a-b") == -1
    assert collator.sorted(words)[::100] == ["ab", "-ab", "a-b", "ab-"]
    assert collator.sort_keys(words) == [collator.sort_key(word) for word in words]


def test_a_jamo_function_that_reads_nothing_is_refused():
    stuck = release_plugin("x", jamo=lambda units, index, order: hooks.JamoWeights(index, b""))
    with plugins(stuck), pytest.raises(PluginError, match="at least one unit"):
        Collator("x").sort_key("\u1100")


def test_a_plugin_may_bring_its_tables_as_text(tmp_path):
    (tmp_path / "upper.txt").write_text("0x0061 0x005a\n")
    overlay = write_table(tmp_path, "0x0063 14 99 2 2\n", name="overlay.txt")
    source = hooks.SortTableSource(write_table(tmp_path, BACKWARDS), overlays=(overlay,))
    with plugins(release_plugin("x", sort_table=source, upper_case_table=tmp_path / "upper.txt")):
        assert Collator(WindowsProfile("x", exact=True)).sorted("abc") == list("bac")
        assert to_upper("ab", "x") == "Zb"
