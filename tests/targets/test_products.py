"""Nondeterministic PostgreSQL and Spark, as far as that needs no server."""

import pickle
import unicodedata

import pytest

from nlscore.errors import ApproximateTableWarning, UnknownNameError, UnsupportedError
from nlscore.reports import diff
from nlscore.sides import collator_for

LEVEL_2 = "postgresql:nondeterministic:und-u-ks-level2"


def side(name):
    if "UTF8" not in name.upper():
        pytest.importorskip("icu")
    return collator_for(name)


@pytest.mark.parametrize(
    ("name", "groups"),
    [
        (LEVEL_2, [["a", "A", "ａ"], ["á", "a\u0301"], ["a "], ["B"]]),
        ("postgresql:nondeterministic:sv-u-ks-level1", [["a", "Á"], ["z"], ["ä"]]),
        ("spark:UTF8_BINARY", [["B"], ["a"], ["a "], ["\uffff"], ["😀"]]),
        ("spark:utf8_binary_rtrim", [["", " "], [" a"], ["a", "a  "], ["a\t"]]),
        ("spark:UTF8_LCASE", [["_"], ["I", "i"], ["İ", "i\u0307"], ["z"], ["é", "É"], ["ας", "ΑΣ", "ασ"]]),
        ("spark:UNICODE", [["a"], ["A"], ["á"], ["b"]]),
        ("spark:UNICODE_CI", [["a", "A"], ["á"], ["a "]]),
        ("spark:UNICODE_AI", [["a", "á"], ["A", "Á"]]),
        ("spark:SYSTEM.BUILTIN.UNICODE_RTRIM_AI_CI", [["a", "Á "], ["b"]]),
        ("spark:sv_CI_AS", [["z", "Z"], ["ä"]]),
        ("spark:fr_CAN", [["côte"], ["coté"]]),
    ],
)
def test_order_equality_and_pickling(name, groups):
    collator = side(name)
    keys = [set(collator.sort_keys(group)) for group in groups]
    assert [len(equal) for equal in keys] == [1] * len(groups)
    assert [min(equal) for equal in keys] == sorted(set().union(*keys))
    copy = pickle.loads(pickle.dumps(collator))
    assert (copy, copy.version) == (collator, collator.version)


def test_other_keys_have_another_version():
    names = "UTF8_BINARY UTF8_BINARY_RTRIM UTF8_LCASE UNICODE UNICODE_CI UNICODE_CI_RTRIM de"
    assert len({side(f"spark:{name}").version for name in names.split()}) == 7


def test_trailing_spaces_in_searches_traces_and_reports():
    collator = side("spark:UTF8_LCASE_RTRIM")
    assert collator.endswith("bA ", "a")
    assert collator.startswith("Ab", "a ")
    assert (collator.find("aBb", "b "), collator.rfind("aBb", "b")) == ((1, 2), (2, 3))
    assert [step[:3] for step in collator.trace("a  ").steps] == [
        (0, 1, "code point"),
        (1, 3, "trailing spaces"),
    ]
    assert diff(["a", "A "], ["binary", collator]).findings[0].change.value == "merge"


@pytest.mark.parametrize(
    "name", ["UTF8_LCASE_CI", "UTF8", "UNICODE_CI_CS", "en_US", "UNICODE_RTRIM_RTRIM", "é"]
)
def test_a_name_that_spark_refuses(name):
    with pytest.raises(UnknownNameError, match="unknown Spark collation"):
        side(f"spark:{name}")


@pytest.mark.parametrize(
    "name", ["spark", *(f"postgresql:nondeterministic{end}" for end in ("", ":C", ":de_DE.UTF-8"))]
)
def test_a_missing_or_impossible_collation(name):
    with pytest.raises(UnsupportedError, match="as in "):
        collator_for(name)


def test_sparks_like():
    exact, lower = side("spark:UTF8_BINARY"), side("spark:UTF8_LCASE")
    assert (exact.like("É%", "é\\%"), lower.like("É%", "é\\%"), lower.like("Éx", "é\\%")) == (
        False,
        True,
        False,
    )
    assert lower.like("e%\\", "eE%\\", escape="E")
    assert exact.like("\\a", "\\_", escape="")
    for text, pattern, message in (
        ("a", "\\a", "escape must"),
        ("a", "a\\", "escape must"),
        ("ı", "%", "U.0131"),
    ):
        with pytest.raises(UnsupportedError, match=message):
            lower.like(text, pattern)


@pytest.mark.parametrize("name", [LEVEL_2, "spark:UNICODE_CI", "spark:UTF8_BINARY_RTRIM"])
def test_like_is_refused_where_the_product_refuses_it(name):
    with pytest.raises(UnsupportedError, match="has no LIKE: "):
        side(name).like("a", "a")


def test_doubts_are_about_the_characters_that_versions_disagree_on():
    icu = pytest.importorskip("icu")
    unicode, lower = side("spark:UNICODE"), side("spark:UTF8_LCASE")
    assert unicode.doubts(["Müßig's", "Иван", None]) == lower.doubts(["Müller½"]) == []
    for name, character in (
        ("UNICODE", "½"),
        ("de", "’"),
        ("UNICODE_CI", "㊖"),
        ("UNICODE_AI", "ß"),
        ("lv", "y"),
    ):
        doubts = "".join(side(f"spark:{name}").doubts([character]))
        assert (f"U+{ord(character):04X}" in doubts) == (int(icu.ICU_VERSION.split(".")[0]) < 76)
    assert "U+00DF from ss" in side("spark:UNICODE_AI").doubts(["Straße"])[0]
    assert bool(lower.doubts(["\ua7cb"])) == (unicodedata.category("\ua7cb") == "Cn")


@pytest.mark.parametrize("name", ["postgresql:C", LEVEL_2])
@pytest.mark.parametrize("text", ["a\0", "\ud800"])
def test_what_postgresql_cannot_hold_is_noticed_in_a_batch(name, text):
    with pytest.warns(ApproximateTableWarning, match="NUL or a lone surrogate"):
        side(name).sort_keys(["a", text])
    assert side(name).product == "PostgreSQL"


@pytest.mark.parametrize(("name", "found"), [("binary", False), ("postgresql:C", True)])
def test_the_data_frame_masks_take_these_sides(name, found):
    pa, pd, pl = map(pytest.importorskip, ("pyarrow", "pandas", "polars"))
    from nlscore.integrations import arrow, pandas, polars

    collator, values, pattern = collator_for(name), ["a%", "A%", "ab", None], "a\\%"
    expected = [found, False, False, None]
    assert arrow.like(pa.array(values), pattern, collator).to_pylist() == expected
    assert pa.array(pandas.like(pd.Series(values), pattern, collator)).to_pylist() == expected
    assert pl.DataFrame({"v": values}).select(polars.like("v", pattern, collator))["v"].to_list() == expected
