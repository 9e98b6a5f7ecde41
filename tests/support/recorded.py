"""Checking the recorded collation results. Run this module to print the counts for each release."""

from collections import Counter
from functools import cache, lru_cache
from itertools import pairwise

from nlscore import Collator, WindowsProfile, compare_ordinal
from nlscore.protocol import sign
from support import truth_rows

collator = lru_cache(64)(Collator)


def holds(row, release):
    operation = row["op"]
    if operation == "compare_ordinal":
        return compare_ordinal(row["a"], row["b"], release, row["ignore_case"]) == row["result"]
    c = collator(release, row["locale"], row["flags"])
    if operation == "sort_key":
        return c.sort_key(row["text"]).hex() == row["key"]
    if operation == "sort_key_tail":
        return c.sort_key(row["text"]).hex().endswith(row["key"])
    if operation == "compare":
        return c.compare(row["a"], row["b"]) == row["result"]
    if operation == "compare_keys":
        return sign(c.sort_key(row["a"]), c.sort_key(row["b"])) == row["result"]
    if operation == "order":
        return all(c.compare(a, b) <= 0 for a, b in pairwise(row["sorted"]))
    found = getattr(c, operation)(row["text"], row["needle"])
    if operation in ("startswith", "endswith"):
        return found == row["result"]
    if found is None:
        return row["start"] is None
    return found == (row["start"], row.get("end", found.end))


@cache
def outcomes():
    """For each row on each of its releases: the kind of row, the release, the row, and whether it holds."""
    return [
        (kind, release, row, holds(row, release))
        for folder in ("sort", "peer")
        for row in truth_rows(f"{folder}/*.jsonl")
        for kind, releases in ((folder, row["releases"]), ("open", row.get("open", ())))
        for release in releases
    ]


def count_table():
    """A Markdown table of the rows that hold, by release."""
    counts = {release: Counter() for release in WindowsProfile.names()}
    for kind, release, _, held in outcomes():
        counts[release].update({kind: 1, (kind, "hold"): held})
    lines = ["| Release | Windows results | Open | Wine keys |", "|---|---|---|---|"]
    for release, count in counts.items():
        cells = [
            f"{count[c, 'hold']:,} of {count[c]:,}" if count[c] else "none" for c in ("sort", "open", "peer")
        ]
        lines += [f"| `{release}` | {' | '.join(cells)} |"] if count else []
    return "\n".join(lines)


if __name__ == "__main__":
    print(count_table())
