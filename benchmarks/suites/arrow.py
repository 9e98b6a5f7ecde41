"""Keys for an Arrow column, against ICU and against one thread."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import icu
import pyarrow as pa
from corpora import words
from harness import Result, race

from nlscore import Collator
from nlscore.integrations.arrow import sort_keys


def measure() -> Iterator[Result]:
    column = pa.array(words("Latin", 1_000_000))
    ours, theirs = Collator("10"), icu.Collator.createInstance(icu.Locale("en-US"))

    def by_icu() -> pa.Array:
        return pa.array(list(map(theirs.getSortKey, column.to_pylist())), pa.binary())

    times = race(lambda: sort_keys(column, ours), by_icu, rounds=5)
    yield Result("Arrow keys, 1,000,000 words", "PyICU over the column", *times, len(column))

    halves = column[: len(column) // 2], column[len(column) // 2 :]
    with ThreadPoolExecutor(2) as pool:
        times = race(
            lambda: list(pool.map(sort_keys, halves, [ours] * 2)), lambda: sort_keys(column, ours), rounds=15
        )
    yield Result("Arrow keys, two threads", "one thread", *times, len(column))
