"""Casing and ordinal comparison, against the methods of `str`."""

from collections.abc import Iterator

from corpora import words
from harness import Result, race

from nlscore import WindowsProfile, compare_ordinal, to_lower, to_upper


def _word_by_word(corpus: str) -> Iterator[Result]:
    profile, values = WindowsProfile("10"), words(corpus)
    times = race(lambda: [to_upper(v, profile) for v in values], lambda: [v.upper() for v in values])
    yield Result(f"to_upper, {corpus} words", "str.upper", *times, len(values))
    times = race(lambda: [to_lower(v, profile) for v in values], lambda: [v.lower() for v in values])
    yield Result(f"to_lower, {corpus} words", "str.lower", *times, len(values))
    pairs = list(zip(values, values[1:] + values[:1], strict=True))
    times = race(
        lambda: [compare_ordinal(a, b, profile, ignore_case=True) for a, b in pairs],
        lambda: [a.upper() < b.upper() for a, b in pairs],
    )
    yield Result(f"compare_ordinal without case, {corpus} words", "a.upper() < b.upper()", *times, len(pairs))


def measure() -> Iterator[Result]:
    yield from _word_by_word("Latin")
    yield from _word_by_word("Russian")
