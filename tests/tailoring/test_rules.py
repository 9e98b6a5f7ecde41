"""The rules, run by the installed ICU."""

import pickle
from functools import cache

import pytest

from nlscore import Collator, NlsError, SortFlags, presets
from nlscore.errors import UnsupportedError
from nlscore.sides import collator_for
from nlscore.tailoring import icu_rules
from nlscore.tailoring.collator import RulesCollator
from support import heavy, scaled
from support.tailoring import CZECH, DANISH, WESTERN, dense_texts, disagreements

pytest.importorskip("icu")

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"
SIGNS = {"<": -1, "=": 0, ">": 1}


@cache
def ruled(side, *values):
    return RulesCollator(icu_rules(side, values))


def slow(*row):
    return pytest.param(*row, marks=heavy)


@pytest.mark.parametrize(
    ("side", "chain"),
    [
        (f"varchar:{DEFAULT}", "co-op < coat < coop"),
        (f"varchar:{DEFAULT}", "Š < š < 1 < ae = AE < aË < æ = Æ < àe < ss < ß < st"),
        ("varchar:SQL_Latin1_General_CP1_CS_AS", "AE < AÉ < ae"),
        (DEFAULT, "coat < coop < co-op = CO-OP < ss = ß = ｓＳ"),
        (DEFAULT, "e < e\u0301 = é = É < é- = e-\u0301 < è"),
        ("varchar:Latin1_General_CS_AS", "ab < a-b < aB < Ab < áb"),
        ("varchar:Latin1_General_CS_AS", "æ = ae < aE < Ae < Æ = AE"),
        ("varchar:Latin1_General_CI_AI", "e = É = è < f"),
        ("varchar:French_CI_AS", "cote < côte < coté < côté"),
        ("varchar:Czech_CI_AS", "cz < č < h < ch = CH < i"),
        ("varchar:Danish_Norwegian_CI_AS", "aá < ab < z < æ < ø < aa = AA"),
        ("varchar:Danish_Norwegian_CI_AI", "aá = áa < ab < z < aa"),
        ("varchar:Turkish_CI_AS", "h < I = ı < i = İ"),
        ("varchar:Hungarian_CI_AS", "cz < cs < ccs = cscs < d"),
        ("varchar:Traditional_Spanish_CI_AS", "lz < ll < m"),
        ("varchar:Latin1_General_BIN2", "Z < a < € < Š < é"),
        ("varchar:Latin1_General_100_CI_AS", "al¸ < al· < ala"),
        slow("Latin1_General_CI_AS_WS", "a = A < ａ = Ａ < á"),
        slow("varchar:Japanese_CI_AS", "あ = ア = ｱ < が = ｶﾞ < 亜"),
        slow("varchar:Japanese_CI_AS_KS_WS", "ｱ < ア < あ"),
        slow("varchar:Japanese_CI_AI", "カア = カー = かあ < カイ"),
        slow("varchar:Korean_Wansung_CI_AS", "가 < 伽 < 가a < 각 < 나 < a"),
        slow("varchar:Thai_CI_AS", "กา < เก < ขา"),
        slow("Latin1_General_BIN", "ÿ < Ġ"),
        slow("ntfs", "a = A < Z < _"),
        slow("10", "coop < co-op < c-oop < Coop"),
    ],
)
def test_the_rules_keep_each_feature_of_an_order(side, chain):
    words = chain.split()
    for a, relation, b in zip(words[::2], words[1::2], words[2::2], strict=False):
        assert (a, b, collator_for(side).compare(a, b)) == (a, b, SIGNS[relation])
        assert (a, b, ruled(side).compare(a, b), ruled(side).compare_directly(a, b)) == (
            a,
            b,
            *[SIGNS[relation]] * 2,
        )


@pytest.mark.parametrize(
    ("collator", "letters"),
    [
        (presets.sql_server(DEFAULT, varchar=True), WESTERN),
        (Collator("10"), WESTERN),
        slow(Collator("10", "cs-CZ", SortFlags.IGNORE_CASE), CZECH),
        slow(Collator("10", "da-DK", SortFlags.IGNORE_NONSPACE), DANISH),
        slow(Collator("10", "fr-FR", SortFlags.STRING_SORT), WESTERN),
        slow(Collator("10", "de-DE_phoneb", SortFlags.IGNORE_SYMBOLS), WESTERN),
    ],
    ids=lambda value: getattr(value, "label", ""),
)
def test_without_the_old_tie_between_hyphens_the_order_is_the_same(collator, letters):
    texts = [text.rstrip(" ") for text in dense_texts(letters, scaled(20_000))]
    assert list(disagreements(collator, ruled(collator).sort_key, texts)) == []


def test_the_data_adds_characters_and_stacked_marks():
    side, values = "Latin1_General_100_CI_AS", ("ա", "Ա", "😀", "😁", "è\u0301", "é\u0300", "\U0010fffd")
    collator = collator_for(side)
    assert ruled(DEFAULT).compare("ա", "Ա")
    assert collator.compare("è\u0301", "é\u0300") == 0
    assert list(disagreements(collator, ruled(side, *values).sort_key, [*values, "", "a", "z"])) == []


@pytest.mark.parametrize(
    "side", [DEFAULT, slow("Latin1_General_100_CI_AI"), slow("Latin1_General_100_CS_AS")]
)
def test_the_data_brings_its_other_cases_widths_and_kana(side):
    values, queries = ("Արամ", "カタカナ", "データ"), ("ԱՐԱՄ", "արամ", "ｶﾀｶﾅ", "かたかな", "ﾃﾞｰﾀ", "でーた")
    assert list(disagreements(collator_for(side), ruled(side, *values).sort_key, values + queries)) == []


def test_varchar_weighs_a_character_that_its_page_lacks_as_what_it_becomes():
    rules = RulesCollator(icu_rules(f"varchar:{DEFAULT}", ["Ā张", None]))
    assert (rules.compare("Ā", "a"), rules.compare("张", "?")) == (0, 0)


def test_the_syntax_of_rules_is_quoted_and_no_line_end_is_part_of_a_rule():
    side = f"varchar:{DEFAULT}"
    text = icu_rules(side, "\0\ud800\ufffd\uffff")
    assert not set(text) & set("\r\0\ud800\ufffd\uffff")
    edited = RulesCollator("\r\n".join(line.rstrip(" \t") for line in text.split("\n")))
    texts = [f"{chr(code)}a" for code in range(1, 128)]
    assert list(disagreements(collator_for(side), edited.sort_key, texts)) == []


def test_an_order_that_is_not_windows_is_refused():
    with pytest.raises(UnsupportedError, match="is neither"):
        icu_rules("binary")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_side_runs_a_file_of_rules(save, encoding):
    path = save("rules.txt", "&b<a=é".encode(encoding))
    side = collator_for(f"icu-rules:{path}")
    assert side.sorted("aéb") == ["b", "a", "é"]
    assert side.find("béb", "a") == (1, 2)
    path.unlink()
    assert pickle.loads(pickle.dumps(side)) == side != RulesCollator("&a<b")
    assert side.version != RulesCollator("&a<b").version


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"&", "does not take this"),
        (b" \n", "holds no rules"),
        (b"&a<\xe9", "must be UTF-8"),
        (None, "cannot read"),
    ],
)
def test_a_bad_file_of_rules_is_named(save, tmp_path, content, message):
    path = tmp_path / "rules.txt" if content is None else save("rules.txt", content)
    with pytest.raises(NlsError, match=message) as caught:
        collator_for(f"icu-rules:{path}")
    assert str(path) in str(caught.value)


def test_the_side_needs_a_file():
    with pytest.raises(UnsupportedError, match="takes a file"):
        collator_for("icu-rules")
