import pytest

from support import needs_truth
from support.recorded import failures


@needs_truth
@pytest.mark.parametrize("name", ["casing", "map"])
def test_every_recorded_mapping_holds(name):
    assert failures(f"mappings/{name}") == []
