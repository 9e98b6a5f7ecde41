import pickle
import random

import pytest

from nlscore import Collator, NlsError, SortFlags, WindowsProfile, reports
from nlscore.reports import Change, Reason
from support import heavy


@pytest.mark.parametrize(
    ("sides", "values", "characters", "reason", "levels"),
    [
        ("xp,10", ["Ștefan", "tefan"], "Ș", Reason.WEIGHT, (None, "primary")),
        ("10,xp", ["Ștefan", "tefan"], "Ș", Reason.WEIGHT, ("primary", None)),
        ("xp,10", ["Ștefan", "teak"], "Ș", Reason.WEIGHT, (None, "primary")),
        ("xp,10", ["Șașa", "Șaa"], "ș", Reason.WEIGHT, (None, "primary")),
        ("xp,10", ["Ș-ab", "Șa-b"], "-", Reason.POSITION, ("punctuation", "punctuation")),
        ("10,uca", ["co-op", "coat"], "-", Reason.WEIGHT, ("punctuation", "primary")),
        ("10,uca", ["Straße", "Strasse"], "ß", Reason.DISTINCTION, (None, "diacritic")),
        ("10,uca", ["Straße", "STRASSE"], "ß", Reason.LATER, ("case", "diacritic")),
        ("10,10:cs-CZ", ["chata", "cizí"], "ch", Reason.LATER, ("primary", "primary")),
        ("10,10:sv-SE", ["Ärger", "Zebra"], "Ä", Reason.LATER, ("primary", "primary")),
        ("10:sv-SE,10", ["Bär", "baz"], "ä", Reason.EARLIER, ("primary", "primary")),
        ("10,Latin1_General_100_CI_AS", ["Anna", "anna"], "A", Reason.DISTINCTION, ("case", None)),
        ("10,Latin1_General_100_CS_AS", ["a b", "a b "], " ", Reason.DISTINCTION, ("primary", None)),
        ("10,Latin1_General_100_CS_AS", ["カ", "ｶ"], "ｶ", Reason.DISTINCTION, ("kana", None)),
    ],
)
@pytest.mark.parametrize("direction", [1, -1])
def test_the_cause_is_the_character_whose_treatment_changed(
    sides, values, characters, reason, levels, direction
):
    (finding,) = reports.diff(values[::direction], sides).findings
    assert finding.cause == (characters, reason, levels)


def test_all_numbers_are_one_cause():
    (group,) = reports.diff([f"file{number}" for number in range(120)], "10,explorer").comparisons[0].groups
    assert group.description.startswith("A run of digits")
    assert {finding.cause.reason for finding in group.findings} == {Reason.NUMBER}


def test_a_weightless_character_is_not_blamed_for_a_change_that_stays_without_it():
    (finding,) = reports.diff(["Șchata", "Șcizí"], ["xp", "10:cs-CZ"]).findings
    assert finding.cause.characters == "ch"


def test_the_cause_is_found_far_into_long_values():
    (finding,) = reports.diff(
        ["x" * 200_000 + end + "y" * 200_000 for end in ("ch", "ci")], "10,10:cs-CZ"
    ).findings
    assert finding.cause.characters == "ch"


def test_a_cause_spread_over_too_long_a_value_is_not_guessed():
    middle = "x" * 40_000
    (finding,) = reports.diff([f"ô{middle}e", f"o{middle}é"], "10,10:fr-FR").findings
    assert (finding.change, finding.cause.reason) == (Change.REORDER, Reason.CONTEXT)


@pytest.mark.parametrize(("other", "alphabet"), [("uca", "abcșț-αж"), ("explorer", "0123456789")])
def test_many_findings_need_few_traces(other, alphabet):
    traced = []

    class Counting(Collator):
        def trace(self, text):
            traced.append(text)
            return super().trace(text)

    rng = random.Random(1)
    values = ["".join(rng.choices(alphabet, k=rng.randint(8, 10))) for _ in range(5000)]
    report = reports.diff(values, [Counting("xp"), other])
    assert len(report.findings) > 2500
    assert len(traced) < 500


def test_one_huge_value_is_not_weighed_again_for_each_that_passes_it():
    weighed = []

    class Counting(Collator):
        def sort_key(self, text):
            weighed.append(len(text))
            return super().sort_key(text)

    values = ["b" * 50_000, *(f"{start}{number}" for number in range(200) for start in ("Șa", "c", "d"))]
    assert len(reports.diff(values, [Counting("xp"), "10"]).findings) == 200
    assert sum(weighed) < 200_000


def test_characters_of_one_block_with_one_cause_make_one_group():
    (group,) = reports.diff(["a", *(f"a{letter}" for letter in "ሀለሐመሠረሰ")], "xp,10").comparisons[0].groups
    assert group.description.startswith("Each of 7 characters in Ethiopic")
    assert len({finding.cause.characters for finding in group.findings}) == 7


def test_a_repeated_value_counts_once_at_its_first_line():
    report = reports.diff(iter(["tefan", "tefan", "Ștefan", "Ștefan"]), ["xp", "10"], lines=[5, 6, 8, 9])
    assert (report.values, report.distinct) == (4, 2)
    assert [(finding.line, finding.other_line) for finding in report.findings] == [(8, 5)]


def test_sides_may_be_names_profiles_or_collators():
    sides = ["xp", WindowsProfile("10"), Collator("10", flags=SortFlags.IGNORE_CASE)]
    report = reports.diff(["Ștefan", "tefan", "Tefan"], sides)
    assert [comparison.counts for comparison in report.comparisons] == [{"split": 1}, {"merge": 1}]
    assert len({side.label for side in report.sides}) == 3
    assert pickle.loads(pickle.dumps(report)) == report


@pytest.mark.parametrize(
    ("sides", "stand_ins", "shared"),
    [
        ("10,uca", [False, False], False),
        ("10,10:de-DE", [False, False], False),
        ("xp,10", [True, False], False),
        ("xp,2003", [True, True], True),
        ("10,11", [False, True], False),
        ("xp,10,Latin1_General_CI_AS", [True, False, True], True),
    ],
)
def test_stand_ins_are_named_and_so_is_sharing_one(sides, stand_ins, shared):
    report = reports.diff(["کامران"], sides)
    assert [side.stand_in for side in report.sides] == stand_ins
    assert any("U+06A9" in note for note in report.notes) == ("xp" in sides)
    assert any("share a stand-in" in note for note in report.notes) == shared


def test_code_pages_show_the_bytes_and_what_collides():
    report = reports.diff(["Łódź", "Lódz", "Bonn"], ["10"], what="1250,1252")
    merge, result = report.findings
    assert (merge.change, merge.value, merge.other, merge.cause.characters) == (
        Change.MERGE,
        "Lódz",
        "Łódź",
        "Ł",
    )
    assert (result.before, result.after) == ("a3 f3 64 9f", "4c f3 64 7a")


def test_a_domain_that_fails_equals_no_other():
    report = reports.diff(["Ɐ.de", "ɐ.de", "a..b", "c..d"], ["7", "10"], what="idn")
    assert [(f.change, f.value, f.before, f.after) for f in report.findings] == [
        (Change.RESULT, "Ɐ.de", None, "xn--jna.de")
    ]


@heavy
def test_tables_are_compared_by_block():
    report = reports.diff_tables(["xp", "10"], what="upper")
    groups = {(group.description, group.change): group for group in report.comparisons[0].groups}
    assert ("ș", "ș", "Ș") in [
        (f.value, f.before, f.after) for f in groups["Latin Extended-B", Change.RESULT].findings
    ]
    assert not any(block == "Basic Latin" for block, _ in groups)
    assert "one character at a time" in report.notes[-1]


@pytest.mark.parametrize(
    ("sides", "what", "message"),
    [
        (["10"], "order", "two sides or more"),
        (["xp", "10"], "idn", "Windows XP"),
        (["xp", "10"], "uper", "order, upper, idn or a code page"),
        ([Collator("10"), "xp"], "upper", "name a release"),
    ],
)
def test_sides_that_cannot_be_compared_are_refused(sides, what, message):
    with pytest.raises(NlsError, match=message):
        reports.diff([], sides, what=what)


def test_one_text_is_not_taken_for_its_characters():
    with pytest.raises(TypeError, match="several values"):
        reports.diff("names.txt", "xp,10")
    with pytest.raises(ValueError, match="2 values but 1 lines"):
        reports.diff(["a", "b"], "xp,10", lines=[1])


def test_a_name_past_the_limit_is_named_by_its_line():
    with pytest.raises(NlsError, match="line 7: a name of 5,000 characters"):
        reports.diff(["a", "a" * 5000], "7,10", what="idn", lines=[2, 7])


def test_reorders_of_one_cause_come_in_the_order_of_the_file():
    values = ["Șc", "Șa", "Șb", "d", "e", "f", "g"]
    assert [finding.value for finding in reports.diff(values, "xp,10").findings] == ["Șc", "Șa", "Șb"]
