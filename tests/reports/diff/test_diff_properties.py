"""`diff` against the comparison of all pairs, by the definitions in docs/topics/reports.md."""

from functools import cache
from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from nlscore import Collator, SortFlags, reports, to_upper
from nlscore.protocol import sign
from nlscore.reports import Change
from nlscore.sides import collator_for
from support import examples

NAMES = ["xp", "7", "10", "11", "10:cs-CZ", "10:sv-SE", "10:fr-FR", "uca", "uca-shifted", "explorer"]
NAMES += ["Latin1_General_CI_AS", "Latin1_General_100_CI_AI", "Latin1_General_BIN2"]
NAMES += [
    "varchar:SQL_Latin1_General_CP1_CI_AS",
    "varchar:Latin1_General_CS_AS",
    "varchar:Latin1_General_BIN",
]
NAMES += ["binary", "ordinal", "ntfs", "active-directory"]
PIECES = [*"aAcehsStäéßȘӒ-' \t19/カかー々中😀\u0301\u00ad\0\ud800", "ch", "ss", "10"]
RELATIONS = {-1: "less", 0: "equal", 1: "greater"}

texts = st.lists(st.sampled_from(PIECES), max_size=3).map("".join)
values = st.lists(texts, max_size=9)
collators = st.sampled_from(NAMES).map(cache(collator_for)) | st.builds(
    Collator, st.sampled_from(["xp", "10"]), flags=st.sampled_from([1, 2, 4, SortFlags.STRING_SORT])
)


def relation(collator, a, b):
    return sign(collator.sort_key(a), collator.sort_key(b))


def found(report, change):
    return [finding for finding in report.findings if finding.change is change]


def newly_equal(values, tells_apart, holds_equal):
    firsts = {value: next(other for other in values if holds_equal(value, other)) for value in values}
    return {(value, first) for value, first in firsts.items() if tells_apart(value, first)}


@examples(200)
@given(values, collators, collators)
def test_there_are_findings_exactly_when_some_pair_compares_differently(values, a, b):
    differs = any(relation(a, *pair) != relation(b, *pair) for pair in combinations(values, 2))
    differs |= any((relation(a, value, "") == 0) != (relation(b, value, "") == 0) for value in values)
    assert reports.diff(values, [a, b]).differs == differs


@examples(200)
@given(values, collators, collators)
def test_each_finding_is_true_and_names_characters_of_its_values(values, a, b):
    for finding in reports.diff(values, [a, b]).findings:
        pair = finding.value, finding.other
        assert (finding.before, finding.after) == (
            RELATIONS[relation(a, *pair)],
            RELATIONS[relation(b, *pair)],
        )
        assert finding.before != finding.after
        assert finding.line == values.index(finding.value) + 1
        assert finding.cause.characters
        assert set(finding.cause.characters) <= set("".join(pair))
        assert any(finding.cause.levels)


@examples(200)
@given(values, collators, collators)
def test_merges_splits_and_weights_follow_their_definitions(values, a, b):
    report = reports.diff(values, [a, b])
    for change, one, other in (Change.MERGE, a, b), (Change.SPLIT, b, a):
        expected = newly_equal(
            values, lambda x, y, c=one: relation(c, x, y), lambda x, y, c=other: not relation(c, x, y)
        )
        assert sorted((f.value, f.other) for f in found(report, change)) == sorted(expected)
    for change, one, other in (Change.LOST_WEIGHT, a, b), (Change.GAINED_WEIGHT, b, a):
        expected = {value for value in values if relation(one, value, "") and not relation(other, value, "")}
        assert sorted(f.value for f in found(report, change)) == sorted(expected)


@examples(200)
@given(values, collators, collators)
def test_the_reordered_values_are_the_fewest_that_leave_no_pair_reversed(values, a, b):
    weighed = {value for value in values if (relation(a, value, "") == 0) == (relation(b, value, "") == 0)}
    reversed_pairs = [set(p) for p in combinations(weighed, 2) if relation(a, *p) * relation(b, *p) < 0]
    findings = found(reports.diff(values, [a, b]), Change.REORDER)
    moved = {finding.value for finding in findings}

    assert len(moved) == len(findings)
    assert all(pair & moved for pair in reversed_pairs)
    assert all({f.value, f.other} in reversed_pairs and f.other not in moved for f in findings)
    for fewer in combinations(weighed, len(moved) - 1) if moved else ():
        assert not all(pair.intersection(fewer) for pair in reversed_pairs)


@given(values, st.lists(collators, min_size=3, max_size=4))
def test_several_sides_are_each_compared_with_the_next(values, sides):
    together = [comparison.counts for comparison in reports.diff(values, sides).comparisons]
    assert together == [reports.diff(values, pair).comparisons[0].counts for pair in pairwise(sides)]


@given(st.lists(texts, min_size=1, max_size=60), collators, collators)
def test_the_picture_carries_every_value_once(values, a, b):
    flow = reports.diff(values, [a, b]).comparisons[0].flow
    assert sum(ribbon.values for ribbon in flow.ribbons) == len(set(values))
    assert list(flow.before) == a.sorted(flow.before)
    assert list(flow.after) == b.sorted(flow.after)


@given(st.lists(st.text("aAșȘɐⱯß", max_size=2), max_size=9), st.permutations(["xp", "10"]))
def test_upper_case_follows_the_definitions(values, releases):
    old, new = ({value: to_upper(value, release) for value in values} for release in releases)
    report = reports.diff(values, releases, what="upper")
    assert {(f.value, f.before, f.after) for f in found(report, Change.RESULT)} == {
        (value, old[value], new[value]) for value in values if old[value] != new[value]
    }
    for change, one, other in (Change.MERGE, old, new), (Change.SPLIT, new, old):
        expected = newly_equal(values, lambda x, y, r=one: r[x] != r[y], lambda x, y, r=other: r[x] == r[y])
        assert {(f.value, f.other) for f in found(report, change)} == expected


@given(values, collators)
def test_duplicates_are_exactly_the_equal_pairs(values, collator):
    groups = reports.duplicates(values, collator).groups
    assert {(x.line, y.line) for group in groups for x, y in combinations(group, 2)} == {
        (i, j) for (i, x), (j, y) in combinations(enumerate(values, 1), 2) if not relation(collator, x, y)
    }
