import pytest

from support import ROOT, needs_truth
from support.recorded import count_table, failures

pytestmark = needs_truth


@pytest.mark.parametrize("pattern", ["sort/*", "peer/*", "user-reports"])
def test_every_recorded_row_holds_on_its_releases(pattern):
    assert failures(pattern)[:10] == []


def test_the_docs_give_the_counts():
    assert count_table() in (ROOT / "docs/topics/tables.md").read_text(encoding="utf-8")
