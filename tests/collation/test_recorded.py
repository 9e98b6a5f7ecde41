import pytest

from support import ROOT, TRUTH, heavy, needs_truth
from support.recorded import count_table, failures

pytestmark = needs_truth

FILES = sorted(f"sort/{path.name.partition('.')[0]}" for path in TRUTH.glob("sort/*.jsonl*"))
EXHAUSTIVE = ("sort/access-", "peer/")


@pytest.mark.parametrize(
    "pattern",
    [
        pytest.param(pattern, marks=[heavy] if pattern.startswith(EXHAUSTIVE) else [])
        for pattern in (*FILES, "peer/*", "user-reports")
    ],
)
def test_every_recorded_row_holds_on_its_releases(pattern):
    assert failures(pattern)[:10] == []


@heavy
def test_the_docs_give_the_counts():
    assert (ROOT / "docs/generated/recorded-collation.md").read_text(encoding="utf-8") == count_table() + "\n"
