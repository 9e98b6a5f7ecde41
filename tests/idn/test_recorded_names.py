"""What real Windows gave."""

from support import needs_truth
from support.recorded import failures


@needs_truth
def test_every_row():
    assert failures("idn/*") == []
