"""`diff` on a million values, against merely sorting them on both sides."""

import warnings
from collections.abc import Iterator

from corpora import words
from harness import Result, race

from nlscore import ApproximateTableWarning, reports
from nlscore.sides import collator_for

MIXTURE = ("Latin", "Czech", "Russian", "Japanese", "Chinese")

WITHIN_REACH = 0.125
"""Finding and explaining every change may cost eight times the sorting."""


def _race(names: str, values: list[str]) -> Result:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ApproximateTableWarning)
        sides = [collator_for(name) for name in names.split(",")]
    times = race(
        lambda: reports.diff(values, sides),
        lambda: [sorted(values, key=side.sort_key) for side in sides],
        rounds=1,
    )
    return Result(f"diff {names}, mixed scripts", "two sorts by key", *times, len(values), WITHIN_REACH)


def measure() -> Iterator[Result]:
    values = [word for corpus in MIXTURE for word in words(corpus)]
    for names in "xp,10", "10,uca":
        yield _race(names, values)
