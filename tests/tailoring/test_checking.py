"""The check says what differs, and is never silent."""

import os
from itertools import cycle

import pytest

from nlscore import Collator, SortFlags, presets
from nlscore.errors import UnsupportedError
from nlscore.sides import collator_for
from nlscore.sqlserver.names import all_collations
from nlscore.tailoring import departures
from nlscore.tailoring.checking import Cause, check
from nlscore.tailoring.collator import RulesCollator
from nlscore.tailoring.rules import tailor
from support import heavy
from support.tailoring import alike_in, dense_texts, disagreements

pytest.importorskip("icu")

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"


def test_the_default_collation_on_varchar_differs_in_three_ways():
    found = departures(f"varchar:{DEFAULT}", ["Li", "li "])
    assert [(each.cause, each.changes_equality) for each in found] == [
        (Cause.TRAILING_SPACES, True),
        (Cause.UNTAILORABLE, True),
        (Cause.CONTROLS, False),
    ]
    assert str(found[0]).endswith('bpchar: in the data, "Li" = "li " becomes "Li" < "li "')
    assert str(found[2]).startswith("order differs: ")
    assert str(found[2]).endswith(': "a" > "a<U+0009>" becomes "a" < "a<U+0009>"')


def test_each_example_on_nvarchar_is_a_true_one():
    tailoring = tailor(DEFAULT, ["a\u0323", "ạ"])
    found = {each.cause: each for each in check(tailoring)}
    assert set(found) == {
        Cause.TRAILING_SPACES,
        Cause.HIDDEN_SPACES,
        Cause.EQUIVALENTS,
        Cause.MARKS,
        Cause.HYPHENS,
    }
    assert found[Cause.HYPHENS][1:5] == ("c-oop", "co-op", -1, 1)
    assert '"a<U+0323>" < "<U+1EA1>" becomes' in str(found[Cause.EQUIVALENTS])
    sides = collator_for(DEFAULT), RulesCollator(tailoring.rules)
    for each in found.values():
        assert [side.compare(each.a, each.b) for side in sides] == [each.before, each.after]


@heavy
@pytest.mark.parametrize(
    ("side", "values", "cause"),
    [
        (Collator("10", flags=SortFlags.DIGITS_AS_NUMBERS), (), Cause.NUMBERS),
        ("Latin1_General_BIN", (), Cause.BYTE_ORDER),
        ("Latin1_General_100_CS_AS", (), Cause.VARIANTS),
        ("varchar:Japanese_CI_AS", (), Cause.REPEAT_MARKS),
        ("varchar:Korean_Wansung_CI_AS", (), Cause.HANGUL),
        (DEFAULT, ["\ufffd"], Cause.UNTAILORABLE),
        ("explorer", (), Cause.OTHER),
    ],
)
def test_each_limit_is_named(side, values, cause):
    assert cause in {each.cause for each in departures(side, values)}


@pytest.mark.parametrize("fault", ["&a=b", "&z<<<Z", "&z<q"])
def test_a_fault_in_the_rules_is_found(fault):
    tailoring = tailor(f"varchar:{DEFAULT}")
    found = {each.cause: each for each in check(tailoring._replace(rules=tailoring.rules + fault))}
    assert found[Cause.OTHER].changes_equality


@heavy
def test_under_a_deterministic_collation_equivalent_spellings_stay_apart():
    tailoring = tailor("Latin1_General_BIN2")
    merged = [{each.cause for each in check(tailoring, ties) if each.after == 0} for ties in (False, True)]
    assert Cause.EQUIVALENTS in merged[0]
    assert merged[1] == set()


def _designators():
    """Each designator in each version, and each known order of varchar, with the styles and types in turn."""
    styles = cycle(["_CI_AS", "_CS_AS", "_CI_AI", "_CS_AS_KS_WS", "_CS_AI"])
    types, seen = cycle([True, False]), set()
    for each in all_collations():
        if each.sort_order is not None:
            yield each.name, True
            if each.lcid not in seen:
                seen.add(each.lcid)
                yield each.name, False
        elif each.name.endswith("_CI_AS"):
            yield each.name.removesuffix("_CI_AS") + next(styles), next(types) and bool(each.code_page)


@heavy
@pytest.mark.skipif(not os.environ.get("NLSCORE_TEST_SWEEP"), reason="slow: set NLSCORE_TEST_SWEEP=1")
@pytest.mark.parametrize("share", range(8))
def test_every_designator_agrees_or_says_how_it_differs(share):
    for name, varchar in list(_designators())[share::8]:
        try:
            collator = presets.sql_server(name, varchar=varchar)
        except UnsupportedError:
            continue
        tailoring = tailor(collator)
        stated = check(tailoring)
        assert [str(each) for each in stated if each.cause is Cause.OTHER] == [], collator.label
        # Trailing spaces are always stated, and must not stand for anything else.
        kinds = {each.changes_equality for each in stated if each.cause is not Cause.TRAILING_SPACES}
        letters = alike_in((tailoring.coverage.page_characters or list(tailoring.coverage.characters))[:600])
        texts = [text.rstrip(" ") for text in dense_texts(letters, 1000)]
        for a, b, before, after in disagreements(collator, RulesCollator(tailoring.rules).sort_key, texts):
            assert True in kinds if 0 in (before, after) else kinds, (collator.label, a, b)
