"""How hard the tests try. A plain run is quick; CI's is thorough."""

import os

import pytest
from hypothesis import settings

THOROUGH = os.environ.get("NLSCORE_TEST_THOROUGH", "") not in ("", "0")

heavy = pytest.mark.skipif(not THOROUGH, reason="heavy: set NLSCORE_TEST_THOROUGH=1")


def scaled(count):
    """So many samples in a thorough run, and a tenth of them otherwise."""
    return count if THOROUGH else max(1, count // 10)


def examples(count):
    """For a property that needs more than Hypothesis' usual hundred."""
    return settings(max_examples=scaled(count))
