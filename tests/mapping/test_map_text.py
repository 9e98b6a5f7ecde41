import json
import pickle
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import CodePage, WindowsProfile
from nlscore.errors import UnknownNameError, UnsupportedError
from nlscore.mapping import MapFlags, map_text
from support import needs_kernel, run

TEN = WindowsProfile("10")
HIRAGANA, KATAKANA = MapFlags.HIRAGANA, MapFlags.KATAKANA
HALF, FULL = MapFlags.HALF_WIDTH, MapFlags.FULL_WIDTH
UPPER, LOWER, LINGUISTIC = MapFlags.UPPER_CASE, MapFlags.LOWER_CASE, MapFlags.LINGUISTIC_CASING


@pytest.mark.parametrize(
    ("flags", "text", "result"),
    [
        (KATAKANA, "\u3040ぁゖ\u3097゜ゝゞゟｱ", "\u3040ァヶ\u3097゜ヽヾゟｱ"),
        (HIRAGANA, "゠ァヶヷーヽヾヿｱ", "゠ぁゖヷーゝゞヿｱ"),
        (HALF, "\u3000！［＼］～｟｠。￠￦←│", " ![＼]~｟｠｡¢₩←│"),
        (FULL, " ![\\]~⦅⦆｡¢₩￩￨", "\u3000！［\\］～⦅⦆。￠￦￩￨"),
        (HALF, "ㄱㅣ", "ﾡￜ"),
        (HALF, "ガパヴヷヸヾがゞヵ", "ｶﾞﾊﾟｳﾞﾜﾞヰﾞヽﾞがゞヵ"),
        (HALF, "‘’“”\u3099\u309a゛゜", "''\"\"ﾞﾟﾞﾟ"),
        (FULL, "ｶﾞﾊﾟｳﾞﾜﾞカﾞは゜ゝ゛ヽ゛う゛", "ガパヴヷガぱゞヾゔ"),
        (FULL, "ﾞｱﾞｶﾟｶﾞﾞﾟﾊﾟガ゛か\u3099", "゛ア゛カ゜ガ゛゜パガ゛か\u3099"),
        (FULL, "\U0001d400\ud835\udc01\U0002f820😀\ud835①e\u0301", "AB刻😀\ud835①ｅ\u0301"),
        (HALF, "\U0001d400", "\U0001d400"),
        (FULL | HIRAGANA, "ｶﾞﾜﾞ", "がヷ"),
        (HALF | KATAKANA, "がゞゕ", "ｶﾞヽﾞヵ"),
        (HALF | HIRAGANA, "ガヷー", "がﾜﾞｰ"),
        (FULL | UPPER, "aß\U00010428", "Ａß\U00010400"),
        (HALF | LOWER, "ＡΣ", "aσ"),
        (MapFlags.BYTE_REVERSAL, "a\u00d8😀", "\u6100\ud800\u3dd8\u00de"),
        (MapFlags.BYTE_REVERSAL | UPPER, "a", "\u4100"),
        (HALF, "", ""),
    ],
)
def test_each_rule_to_its_edges(flags, text, result):
    # The first call builds the mapper, and only later ones can run in the kernel.
    assert map_text(text, "10", flags) == map_text(text, TEN, int(flags)) == result
    assert map_text(text, "10", flags) == result


@pytest.mark.parametrize(
    ("flags", "text", "on_xp", "on_vista", "on_7"),
    [
        (KATAKANA, "ゔゕゖ", "ヴゕゖ", "ヴゕゖ", "ヴヵヶ"),
        (HIRAGANA, "ヴヵヶ", "ゔヵヶ", "ゔヵヶ", "ゔゕゖ"),
        (HALF, "ヴヷヺヾ", "ｳﾞヷヺヾ", "ｳﾞﾜﾞｦﾞヽﾞ", "ｳﾞﾜﾞｦﾞヽﾞ"),
        (FULL, "ｳﾞﾜﾞゝ゛", "ヴワ゛ゝ゛", "ヴヷゞ", "ヴヷゞ"),
        (FULL, "\U0001d7ca\U0001ee00", "\U0001d7ca\U0001ee00", "Ϝ\U0001ee00", "Ϝ\U0001ee00"),
    ],
)
def test_what_older_releases_leave(flags, text, on_xp, on_vista, on_7):
    assert [map_text(text, release, flags) for release in ("xp", "vista", "7")] == [on_xp, on_vista, on_7]


KANA_AND_WIDTH = [kana | width for kana in (0, HIRAGANA, KATAKANA) for width in (0, HALF, FULL)][1:]


@needs_kernel
@given(
    st.text(st.sampled_from("\0a¢ゕかはうゝカガワヷヾｶﾊﾜﾞﾟ゛゜\u3099’Ａ中😀\U0001d400\ud835\udc00")),
    st.sampled_from(["xp", TEN]),
    st.sampled_from(KANA_AND_WIDTH),
)
def test_the_kernel_equals_the_reference(text, profile, flags):
    expected = map_text.__wrapped__(text, profile, flags)
    assert map_text(text, profile, flags) == map_text(text, flags=flags, profile=profile) == expected


@needs_kernel
@pytest.mark.parametrize("flags", KANA_AND_WIDTH)
def test_the_kernel_knows_every_unit_and_pair(flags):
    pairs = (chr(unit) + mark for unit in (*range(0x3040, 0x3100), *range(0xFF60, 0xFFA1)) for mark in "゛゜ﾞﾟ")
    text = "".join((*map(chr, range(0xD800)), *map(chr, range(0xDC00, 0x10000)), *pairs))
    assert map_text.__wrapped__(text, TEN, flags) == map_text(text, TEN, flags)


def test_the_locale_counts_only_in_linguistic_casing():
    upper = partial(map_text, "iı", "10")
    assert upper(UPPER, "tr-TR") == "Iı"
    assert (upper(UPPER | LINGUISTIC, "tr-TR"), upper(UPPER | LINGUISTIC)) == ("İI", "II")
    with pytest.raises(UnknownNameError):
        upper(UPPER, "turkish")


@pytest.mark.parametrize("page", [932, "shift_jis", "ansi", CodePage("10", 932)], ids=str)
def test_strconv_passes_through_the_page_before_and_after(page):
    assert map_text("é한ゔ￥￠", "10", HALF, "ja-JP", page) == "e?ｳﾞ\\￠"


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (0, "no mapping"),
        (-1, "negative"),
        (HIRAGANA | KATAKANA, "hiragana and katakana"),
        (HALF | FULL, "half width and full width"),
        (LINGUISTIC | HALF, "needs upper case or lower case"),
        (MapFlags.TITLE_CASE, "title case.*not published"),
        (MapFlags.SIMPLIFIED_CHINESE, "Chinese.*not published"),
        (MapFlags.TRADITIONAL_CHINESE | HALF, "Chinese"),
        (0x2, "accents or symbols"),
        (0x4, "accents or symbols"),
        (0x400, "sort_key"),
        (UPPER | 0x10000, "0x10000 is not a flag"),
    ],
)
def test_a_refusal_says_why(flags, reason):
    with pytest.raises(UnsupportedError, match=reason):
        map_text("a", "10", flags)


def test_wrong_arguments():
    with pytest.raises(UnsupportedError, match="no byte reversal"):
        map_text("a", "10", MapFlags.BYTE_REVERSAL, code_page=932)
    for text, flags in ((b"a", HALF), (None, HALF), ("a", "half")):
        with pytest.raises(TypeError):
            map_text(text, "10", flags)


def test_it_pickles_for_other_processes():
    assert pickle.loads(pickle.dumps(partial(map_text, profile="xp", flags=HALF)))("Ａ") == "A"


def test_the_command():
    assert run("map", "--half-width", "--katakana", "がっこう").stdout.decode() == "ｶﾞｯｺｳ\n"
    assert run("map", "--katakana", "-w", "xp", stdin="あ\nゕ\n").stdout.decode() == "ア\nゕ\n"
    result = run("map", "--full-width", "--upper-case", "--code-page", 932, "é", "--format", "json")
    assert (json.loads(result.stdout)["results"], result.stderr) == ([{"text": "é", "result": "Ｅ"}], b"")
    plain = run("map", "--upper-case", "--locale", "tr", "i")
    assert (plain.stdout, b"unless you add --linguistic-casing" in plain.stderr) == (b"I\n", True)
    refused = run("map", "--title-case", "a")
    assert (refused.returncode, refused.stdout, b"not published" in refused.stderr) == (2, b"", True)
