from itertools import pairwise

import pytest

from nlscore import Collator, presets
from support import ROOT, needs_truth, truth_rows
from support.recorded import count_table, outcomes

pytestmark = needs_truth


@pytest.mark.parametrize("folder", ["sort", "peer"])
def test_every_recorded_row_holds_on_its_releases(folder):
    cases = [case for case in outcomes() if case[0] == folder]
    assert cases
    assert [(release, row) for _, release, row, held in cases if not held] == []


def test_the_docs_give_the_counts():
    assert count_table() in (ROOT / "docs" / "releases.md").read_text(encoding="utf-8")


def test_users_reports_hold():
    rows = list(truth_rows("user-reports.jsonl"))
    assert rows
    for row in rows:
        via = row["via"]
        if "release" in via:
            collator = Collator(via["release"], via["locale"], via["flags"])
        else:
            ((preset, argument),) = via.items()
            collator = getattr(presets, preset)(argument)
        if row["op"] == "equal":
            assert (collator.compare(row["a"], row["b"]) == 0) is row["result"], row
            assert (collator.sort_key(row["a"]) == collator.sort_key(row["b"])) is row["result"], row
        else:
            assert all(collator.compare(a, b) < 0 for a, b in pairwise(row["sorted"])), row
            assert collator.sorted(row["sorted"][::-1]) == row["sorted"]
