"""Helpers that the tests share."""

import json
import os
from contextlib import contextmanager
from importlib.metadata import entry_points
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

from nlscore._support.engine import has_kernel
from nlscore.hooks.registry import registry
from support.commands import run as run
from support.effort import examples as examples
from support.effort import heavy as heavy
from support.effort import scaled as scaled

ROOT = Path(__file__).parents[2]
TRUTH = Path(os.environ.get("NLSCORE_TRUTH", ROOT.parent / "shared" / "truth"))

needs_truth = pytest.mark.skipif(
    not TRUTH.is_dir(), reason="the results recorded on Windows are not at hand (set NLSCORE_TRUTH)"
)
needs_kernel = pytest.mark.skipif(not has_kernel("collation"), reason="the C kernel is off or not built")


def truth_rows(pattern):
    """The rows of the recorded JSON Lines files that match `pattern`."""
    for path in sorted(TRUTH.glob(pattern)):
        with path.open(encoding="utf-8") as lines:
            yield from map(json.loads, lines)


@contextmanager
def plugins(*extra):
    """Run with these objects as further plugins, found as installed ones are."""
    found = list(entry_points(group="nlscore"))
    for index, plugin in enumerate(extra):
        found.append(SimpleNamespace(name=f"extra{index}", value="tests", load=lambda plugin=plugin: plugin))
    with mock.patch("nlscore.hooks.registry.entry_points", return_value=found):
        registry.cache_clear()
        try:
            yield
        finally:
            registry.cache_clear()
