"""Helpers that the tests share."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TRUTH = Path(os.environ.get("NLSCORE_TRUTH", ROOT.parent / "shared" / "truth"))

needs_truth = pytest.mark.skipif(
    not TRUTH.is_dir(), reason="the results recorded on Windows are not at hand (set NLSCORE_TRUTH)"
)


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
