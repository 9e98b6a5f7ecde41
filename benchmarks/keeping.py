"""How near each way of keeping SQL Server's default collation in PostgreSQL comes to it.

Usage: python benchmarks/keeping.py

It needs the test and icu extras, and the C library's locale en_US.UTF-8 for citext.
"""

import sys
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path

from nlscore.protocol import BaseCollator
from nlscore.sides import collator_for
from nlscore.tailoring import icu_rules
from nlscore.tailoring.collator import RulesCollator

# The texts are those on which the tests try a real server.
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.tailoring import WESTERN, dense_texts

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"
BUILT = (f"varchar:{DEFAULT}", DEFAULT, "Japanese_CI_AS", "Hungarian_100_CI_AI", "Chinese_PRC_CI_AS")


def wrong(source: BaseCollator, other: BaseCollator, texts: list[str]) -> str:
    """Of the neighbours in the source's order, how many change in equality, and how many only in order."""
    verdicts = ((source.compare(a, b), other.compare(a, b)) for a, b in pairwise(source.sorted(texts)))
    in_equality = Counter(0 in pair for pair in verdicts if pair[0] != pair[1])
    return f"{in_equality[True]:,} | {in_equality[False]:,}"


def main() -> None:
    texts = sorted({text.rstrip(" ") for text in dense_texts(WESTERN, 50_000)})
    sources = [collator_for(side) for side in (f"varchar:{DEFAULT}", DEFAULT)]
    ways = {
        "The rules": [RulesCollator(icu_rules(source)) for source in sources],
        "A stock collation": [collator_for("postgresql:nondeterministic:en-US-u-ks-level2")] * 2,
        "citext": [collator_for("postgresql:citext")] * 2,
        "The key function": sources,
    }
    print(f"{len(texts) - 1:,} pairs; equality and order on varchar, then on nvarchar")
    for way, others in ways.items():
        print(way, *map(wrong, sources, others, [texts] * 2), sep=" | ")
    for side in BUILT:
        rules, start = icu_rules(side), time.process_time()
        RulesCollator(rules)
        print(f"ICU builds {side} in {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    main()
