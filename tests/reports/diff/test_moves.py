"""Composite keys, joins, patterns and code pages, on the way from SQL Server."""

from functools import cache
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import NlsError, reports
from nlscore.protocol import sign
from nlscore.reports import Change, Reason
from nlscore.sides import collator_for

VARCHAR = "varchar:SQL_Latin1_General_CP1_CI_AS"
NVARCHAR = "Latin1_General_100_CI_AS"
WITH_LIKE = [VARCHAR, NVARCHAR, "Latin1_General_CS_AI", "Latin1_General_BIN2", "binary", "postgresql:C"]
PIECES = [*"aAsßȘé\t 😀\u0301", "ss"]

texts = st.lists(st.sampled_from(PIECES), max_size=2).map("".join)
rows = st.lists(st.tuples(texts | st.none(), texts | st.none()), max_size=8)
collators = st.sampled_from(WITH_LIKE).map(cache(collator_for))
patterns = st.lists(st.sampled_from([*PIECES, "%", "%", "_", "[a-s]", "\\a"]), max_size=3).map("".join)


def key(collator, row):
    return [() if cell is None else (collator.sort_key(cell),) for cell in row]


@given(rows, collators, collators)
def test_a_composite_key_compares_column_by_column(rows, a, b):
    def relations(x, y):
        return [sign(key(side, x), key(side, y)) for side in (a, b)]

    report = reports.diff(rows, [a, b])
    for finding in report.findings:
        before, after = relations(finding.value, finding.other)
        assert [finding.before, finding.after] == [("equal", "greater", "less")[n] for n in (before, after)]
        assert before != after
        assert finding.cause.characters
    assert report.differs or all(len(set(relations(*pair))) == 1 for pair in combinations(rows, 2))


def test_the_cause_lies_in_the_column_that_the_sides_disagree_on():
    values = [("Ann", "Lee"), ("AnnL", "ee"), ("Ann", "Lee "), ("Ann", None), ("Ann", "")]
    (finding,) = reports.diff(values, [NVARCHAR, "binary"]).findings
    assert finding[:5] == (Change.SPLIT, ("Ann", "Lee "), 3, ("Ann", "Lee"), 1)
    assert finding.cause.characters == " "


def test_a_composite_key_is_converted_cell_by_cell():
    merge, result = reports.diff([("Ł", None), ("L", None), ("L", "")], ["10"], what="1250,1252").findings
    assert (merge.change, merge.value, merge.other) == (Change.MERGE, ("L", None), ("Ł", None))
    assert (result.before, result.after) == (("a3", None), ("4c", None))


def test_a_null_is_no_text():
    values = [None, "", "NULL", None, " "]
    report = reports.diff(values, [NVARCHAR, "binary"])
    assert {finding.value for finding in report.findings} == {" "}
    assert "There is a null in 2 values" in report.notes[-1]
    assert reports.duplicates(values, "binary").groups == (((None, 1), (None, 4)),)
    assert reports.duplicates(values, "binary", nulls=False).groups == ()


@given(rows, rows, collators, collators)
def test_a_join_changes_exactly_where_the_rows_found_do(child, parent, a, b):
    def found(row, side):
        return {
            n for n, other in enumerate(parent, 1) if None not in row and key(side, row) == key(side, other)
        }

    findings = reports.diff_join(child, parent, [a, b]).findings
    assert sorted(f.line for f in findings) == sorted(
        {child.index(r) + 1 for r in child if found(r, a) != found(r, b)}
    )
    for finding in findings:
        before, after = found(finding.value, a), found(finding.value, b)
        change = (
            Change.OTHER_MATCH if before and after else Change.LOST_MATCH if before else Change.GAINED_MATCH
        )
        assert finding.change is change
        assert finding.other == parent[finding.other_line - 1]
        assert finding.other_line in (before - after if finding.before == "equal" else after - before)
        assert finding.cause.characters


def test_a_join_names_each_kind_of_change():
    child, parent = ["ann", "Bo", "Ș", "ann", "Cy", "nobody", None], ["Ann", "Bo", "BO", "", "Cy", None]
    report = reports.diff_join(child, parent, ["Latin1_General_CI_AS", "binary"], parent_lines=range(11, 17))
    assert [
        (f.change, f.value, f.line, f.other, f.other_line, f.cause.characters) for f in report.findings
    ] == [
        (Change.LOST_MATCH, "ann", 1, "Ann", 11, "A"),
        (Change.LOST_MATCH, "Ș", 3, "", 14, "Ș"),
        (Change.OTHER_MATCH, "Bo", 2, "BO", 13, "O"),
    ]
    assert report.notes[-1] == "No side finds a row of the parent for 1 distinct value."
    assert reports.diff_join(child, parent, "binary,Latin1_General_CI_AS").comparisons[0].counts == {
        "other-match": 1,
        "gained-match": 2,
    }


@pytest.mark.parametrize(
    ("parent", "sides", "named"),
    [
        (["A", "a"], "Latin1_General_CI_AS,binary", ("A", "equal", "unequal")),
        (["A", "a"], "binary,Latin1_General_CI_AS", ("A", "unequal", "equal")),
        (["a", "A", "ａ"], "Latin1_General_CI_AS,binary", ("A", "equal", "unequal")),
        (["a", "A", "ａ"], "binary,Latin1_General_CI_AS", ("A", "unequal", "equal")),
        (["á", "A"], "Latin1_General_CI_AS,Latin1_General_CS_AI", ("A", "equal", "unequal")),
    ],
)
def test_a_changed_join_names_a_parent_that_only_one_side_finds(parent, sides, named):
    (finding,) = reports.diff_join(["a"], parent, sides).findings
    assert (finding.change.value, finding.other, finding.before, finding.after) == ("other-match", *named)


def test_a_join_needs_as_many_columns_of_each():
    with pytest.raises(NlsError, match="the child has 1 column and the parent has 2"):
        reports.diff_join(["a"], [("a", "b")], [NVARCHAR, "binary"])


@given(st.lists(texts | st.none(), max_size=8), patterns, collators, collators)
def test_a_pattern_changes_exactly_where_like_does(values, pattern, a, b):
    findings = reports.diff_like(values, pattern, [a, b]).findings
    assert {(f.value, f.change) for f in findings} == {
        (value, Change.LOST_MATCH if a.like(value, pattern) else Change.GAINED_MATCH)
        for value in values
        if value is not None and a.like(value, pattern) != b.like(value, pattern)
    }


@pytest.mark.parametrize(
    ("side", "value", "pattern", "characters", "reason"),
    [
        (VARCHAR, "McAdam", "mc%", "M", Reason.DISTINCTION),
        (VARCHAR, "A caB", "%ab", "B", Reason.DISTINCTION),
        (VARCHAR, "Łodz", "L%", "Ł", Reason.DISTINCTION),
        (VARCHAR, "abc  ", "abc", " ", Reason.PADDING),
        (VARCHAR, "b", "[a-c]", "[", Reason.SYNTAX),
        (VARCHAR, "[b]", "[b]", "[", Reason.SYNTAX),
        (VARCHAR, "5%", "5\\%", "\\", Reason.SYNTAX),
        (NVARCHAR, "Straße", "%ss%", "ß", Reason.DISTINCTION),
        (NVARCHAR, "Strasse", "%ß%", "ß", Reason.DISTINCTION),
        (NVARCHAR, "e\u0301", "é", "\u0301", Reason.WEIGHT),
        (NVARCHAR, "STRASSE", "%ße", "ß", Reason.DISTINCTION),
        (NVARCHAR, "a\0b", "ab", "\0", Reason.WEIGHT),
        (NVARCHAR, "😀", "_", "😀", Reason.MATCHING),
        (NVARCHAR, "e\u0301", "e%", "\u0301", Reason.MATCHING),
    ],
)
def test_the_cause_of_a_changed_match(side, value, pattern, characters, reason):
    for sides in [side, "postgresql:C"], ["postgresql:C", side]:
        causes = [finding.cause[:2] for finding in reports.diff_like([value], pattern, sides).findings]
        assert causes == [(characters, reason)]


def test_an_escape_holds_on_every_side():
    values, sides = ["[a]", "a", "\\a"], [VARCHAR, "postgresql:C"]
    assert not reports.diff_like(values, "![a]", sides, escape="!").differs
    assert not reports.diff_like(values, "\\a", sides, escape="!").differs


@pytest.mark.parametrize(
    ("values", "sides", "escape", "message"),
    [
        ([], "10,binary", None, "Windows 10 has no LIKE"),
        ([], f"{VARCHAR},binary", "ab", "one character"),
        ([("a", "b")], f"{VARCHAR},binary", None, "one column"),
    ],
)
def test_a_pattern_that_cannot_be_tried_is_refused(values, sides, escape, message):
    with pytest.raises(NlsError, match=message):
        reports.diff_like(values, "a%", sides, escape=escape)


def test_every_report_counts_what_a_code_page_cannot_hold():
    values, sides = ["Bonn", "Łódź", "€?", "東京", "Łódź", None], [VARCHAR, NVARCHAR]
    join = reports.diff_join(values, ["京"], sides)
    for report in reports.diff(values, sides), reports.diff_like(values, "%", sides), join:
        assert [side.altered for side in report.sides] == [3, 0]
        assert any("cannot hold 3 values" in n and 'line 2, "Łódź" becomes "Lódz"' in n for n in report.notes)
    assert any("cannot hold 1 parent value," in note for note in join.notes)
    assert reports.duplicates([("東", "京"), ("a", "b")], VARCHAR).side.altered == 1


def test_a_cause_is_always_in_the_values():
    (finding,) = reports.diff(["ss", "ßé9"], ["varchar:Japanese_CI_AS", VARCHAR]).findings
    assert finding.cause.characters in finding.value + finding.other


def test_a_capital_is_blamed_at_the_levels_that_decide_and_without_a_trace_for_each(monkeypatch):
    (finding,) = reports.diff(["Säugling", "saugfähig"], [VARCHAR, "binary"]).findings
    assert finding.cause == (
        "S",
        Reason.EARLIER,
        (collator_for(VARCHAR).trace("").levels[0].name, "code point"),
    )

    binary, traced = type(collator_for("binary")), []
    trace = binary.trace
    monkeypatch.setattr(binary, "trace", lambda self, text: traced.append(text) or trace(self, text))
    values = ["".join(letters) for letters in product("aA", "bcd", "efg", "hij", "klm", "nop")]
    assert len(reports.diff(values[::5], [VARCHAR, "binary"]).findings) > 40
    assert len(traced) < 25


@pytest.mark.parametrize(
    ("sides", "values", "characters", "reason"),
    [
        ([VARCHAR, "binary"], ["ann", "Ann"], "A", Reason.DISTINCTION),
        ([VARCHAR, "binary"], ["ann", "Bo"], "B", Reason.EARLIER),
        ([VARCHAR, "binary"], ["ann", "ann "], " ", Reason.DISTINCTION),
        ([VARCHAR, "binary"], ["é", "f"], "é", Reason.LATER),
        ([VARCHAR, "binary"], ["a", "a\t"], "\t", Reason.LATER),
        ([VARCHAR, NVARCHAR], ["Łodz", "Lodz"], "Ł", Reason.DISTINCTION),
        ([VARCHAR, NVARCHAR], ["co-op", "coat"], "-", Reason.WEIGHT),
        (["Latin1_General_BIN2", "binary"], ["a", "a\t"], "\t", Reason.LATER),
        ([VARCHAR, "uca-shifted"], ["ann", "ann "], " ", Reason.DISTINCTION),
        (["ordinal", "binary"], ["😀", "ｶ"], "😀", Reason.LATER),
        (["ntfs", "binary"], ["ann", "Ann"], "A", Reason.DISTINCTION),
        (["ntfs", "binary"], ["a", "_"], "a", Reason.LATER),
    ],
)
def test_causes_on_sides_that_pad_or_go_by_code_point(sides, values, characters, reason):
    for ordered in values, values[::-1]:
        (finding,) = reports.diff(ordered, sides).findings
        assert finding.cause[:2] == (characters, reason)
