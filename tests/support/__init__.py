"""Helpers that the tests share."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager
from importlib.metadata import entry_points
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

from nlscore._support.engine import has_kernel
from nlscore.hooks.registry import registry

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


def run(*arguments, stdin=b"", env=None, **options):
    """Run the command as a user does. Its output is bytes, and a traceback fails the test."""
    result = subprocess.run(
        [sys.executable, "-m", "nlscore", *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        env=os.environ | (env or {}),
        check=False,
        **options,
    )
    assert b"Traceback" not in result.stderr, result.stderr.decode()
    return result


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
