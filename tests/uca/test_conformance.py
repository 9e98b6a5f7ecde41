"""Unicode's conformance files (UTS #10, section 12.2)."""

import gzip
from itertools import pairwise

import pytest

from nlscore.uca import UcaCollator
from support import TRUTH, needs_truth


@needs_truth
@pytest.mark.parametrize(("name", "variable"), [("NON_IGNORABLE", "non-ignorable"), ("SHIFTED", "shifted")])
def test_every_line_is_in_order(name, variable):
    with gzip.open(TRUTH / "uca" / f"CollationTest_{name}_SHORT.txt.gz", "rt", encoding="utf-8") as lines:
        rows = [line.split() for line in lines if line.strip() and not line.startswith("#")]
    keys = UcaCollator("identical", variable).sort_keys(
        "".join(chr(int(digits, 16)) for digits in row) for row in rows
    )
    assert len(keys) > 200_000
    assert [row for row, (before, key) in zip(rows[1:], pairwise(keys), strict=True) if before > key] == []
