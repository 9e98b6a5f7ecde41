"""Start-up time and memory, each in a fresh process."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from corpora import words
from harness import Figure, race

from nlscore import Collator

BASELINE = (
    "import pluggy, attrs, importlib_resources, importlib.metadata as m; m.entry_points(group='nlscore')"
)
FIRST_KEY = "import nlscore; nlscore.Collator(nlscore.WindowsProfile('10')).sort_key('a')"
MEASURING = """
import re, sys, time
def status(name): return 1024 * int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
import nlscore
{prepare}
open("/proc/self/clear_refs", "w").write("5")  # resets the peak
before, start = status("VmRSS"), time.perf_counter()
{work}
print(time.perf_counter() - start, status("VmHWM") - before)
"""


def _run(script: str) -> str:
    return subprocess.check_output([sys.executable, "-W", "ignore", "-c", script], text=True)


def _cost(work: str, prepare: str = "") -> tuple[float, float]:
    """Seconds, and the bytes added at the peak."""
    seconds, added = _run(MEASURING.format(prepare=prepare, work=work)).split()
    return float(seconds), float(added)


def measure() -> Iterator[Figure]:
    ours, baseline = race(lambda: _run(FIRST_KEY), lambda: _run(BASELINE), rounds=20)
    yield Figure("First en-US key, over importing the fixed dependencies", ours / baseline, "×")
    seconds = min(_cost("nlscore.uca.UcaCollator().sort_key('a')")[0] for _ in range(5))
    yield Figure("First UCA key, once nlscore is imported", 1000 * seconds, "ms")
    for number in (1252, 936):
        seconds = min(
            _cost(f"nlscore.CodePage('2022', {number})", "nlscore.CodePage('2022', 437)")[0] for _ in range(5)
        )
        yield Figure(f"Load code page {number}", 1000 * seconds, "ms")
    _, added = _cost("kept = nlscore.Collator('10', 'zh-TW_radstr')", "nlscore.Collator('10')")
    yield Figure("Memory for the largest Chinese collator", added / 1e6, "MB")

    many, collator = words("Latin", 1_000_000), Collator("10")
    few = many[:100_000]
    large, small = race(lambda: collator.sorted(many), lambda: collator.sorted(few))
    yield Figure("Time to sort 1,000,000 words, over 100,000", large / small, "×")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words.txt")
        path.write_text("\n".join(many), encoding="utf-8")
        reading = f"values = [line[:-1] for line in open({str(path)!r}, encoding='utf-8')]"
        reading += "; c = nlscore.Collator('10')"
        yield Figure(
            "Peak memory to sort 1,000,000 words",
            _cost("c.sorted(values)", reading)[1] / 1e6,
            "bytes a word",
        )
