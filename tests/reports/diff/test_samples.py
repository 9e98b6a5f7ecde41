"""A report that looks for causes in a sample still holds every finding, and says what it left out."""

import io
from collections import Counter
from functools import partial

import pytest

from nlscore import reports
from nlscore.reports.diff import ledger
from nlscore.reports.diff.comparison import diff_of, join_diff_of
from nlscore.reports.rows.intake import table_of

SIDES = ["Latin1_General_100_CI_AS", "binary"]


def order_of(words, samples):
    return diff_of(partial(table_of, [*words, *map(str.upper, words)]), SIDES, "order", samples=samples)


def join_of(words, samples):
    return join_diff_of(partial(table_of, words), partial(table_of, map(str.upper, words)), SIDES, samples)


@pytest.mark.parametrize("compare", [order_of, join_of])
@pytest.mark.parametrize(("count", "left_out"), [(8, 0), (9, 5), (26, 22)])
def test_a_sample_changes_only_the_groups(compare, count, left_out, monkeypatch):
    monkeypatch.setattr(ledger, "SAMPLE", 4)
    words = [chr(ord("a") + number) for number in range(count)]
    whole, sampled = compare(words, False), compare(words, True)
    assert sampled.comparisons[0].counts == whole.comparisons[0].counts
    assert Counter(sampled.findings) == Counter(whole.findings)
    first = sampled.comparisons[0].groups[0]
    assert len(first.findings) * ("sample" in first.description) == left_out
    for report, says_so in (whole, False), (sampled, left_out > 0):
        reports.write(report, text := io.StringIO())
        assert ("sample" in text.getvalue()) is says_so


def test_a_sample_is_spread_over_the_file(monkeypatch):
    monkeypatch.setattr(ledger, "SAMPLE", 4)
    _, *explained = join_of([*"abcdefghijkl"], True).comparisons[0].groups
    assert sorted(finding.value for group in explained for finding in group.findings) == [*"adgj"]
