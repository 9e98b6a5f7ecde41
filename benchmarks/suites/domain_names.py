"""Domain names, against the idna package."""

from collections.abc import Iterator
from contextlib import suppress

import idna
from corpora import words
from harness import Result, race

from nlscore import idn_to_ascii


def _agreed_names(corpus: str) -> Iterator[str]:
    """The names that both convert, and alike."""
    for word in words(corpus, 5_000):
        name = f"www.{word}.com"
        with suppress(UnicodeError):
            if idna.encode(name, uts46=True).decode() == idn_to_ascii(name, "10"):
                yield name


def _to_ascii(corpus: str) -> Result:
    names = list(_agreed_names(corpus))
    times = race(
        lambda: [idn_to_ascii(name, "10") for name in names],
        lambda: [idna.encode(name, uts46=True) for name in names],
    )
    return Result(f"idn_to_ascii, {corpus} names", "The idna package", *times, len(names))


def measure() -> Iterator[Result]:
    return map(_to_ascii, ("Latin", "Russian", "Japanese"))
