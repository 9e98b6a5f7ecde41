"""The recorded results, as `nlscore verify` checks them. Run this module to print the counts."""

from collections import Counter, defaultdict
from functools import cache

from nlscore import WindowsProfile
from nlscore.recording.checking import Recording
from support import TRUTH

COLUMNS = {"windows": "Windows results", "open": "Open", "access": "Access keys", "peer": "Wine keys"}


@cache
def outcomes(pattern):
    """For each row of the matching files, on each of its releases: file, whether open, and outcome."""
    return [
        (path, case.is_open, case.check())
        for path in sorted(TRUTH.glob(f"{pattern}.jsonl*"))
        for case in Recording(path).cases
    ]


def failures(pattern):
    """The outcomes that differ and are not open. `pattern` is such as `idn/*`."""
    assert outcomes(pattern)
    return [outcome for _, is_open, outcome in outcomes(pattern) if not (is_open or outcome.holds)]


def column_of(path, is_open):
    """Access is not Windows, so its rows count apart, the open ones with them."""
    if path.name.startswith("access-"):
        return "access"
    return "peer" if path.parent.name == "peer" else "open" if is_open else "windows"


def count_table():
    """A Markdown table of the collation rows that hold, by release."""
    held, counts = defaultdict(Counter), defaultdict(Counter)
    for path, is_open, outcome in outcomes("sort/*") + outcomes("peer/*"):
        counts[outcome.release][column_of(path, is_open)] += 1
        held[outcome.release][column_of(path, is_open)] += outcome.holds
    lines = [f"| Release | {' | '.join(COLUMNS.values())} |", "|---" * (len(COLUMNS) + 1) + "|"]
    for release in filter(counts.__contains__, WindowsProfile.names()):
        count = counts[release]
        cells = [f"{held[release][c]:,} of {count[c]:,}" if count[c] else "none" for c in COLUMNS]
        lines.append(f"| `{release}` | {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(count_table())
