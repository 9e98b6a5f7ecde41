"""Seeded text, and questions that can be asked again part by part."""

from collections.abc import Iterator, Sequence
from random import Random

from nlscore._support.utf16 import from_units
from nlscore.recording.rows import Row


def span(first: int, last: int) -> list[str]:
    return list(map(chr, range(first, last + 1)))


UNITS = span(0, 0xFFFF)
# Planes 1 and 2 and the start of 14 hold nearly all that is assigned above the first.
SUPPLEMENTARY = span(0x10000, 0x2FFFF)[::61] + span(0xE0000, 0xE01FF)[::7]


def texts(seed: str, pieces: Sequence[str], count: int, longest: int = 5) -> list[str]:
    """At most `count` different texts, each of 1 to `longest` pieces."""
    random = Random(seed)
    drawn = (random.choices(pieces, k=random.randint(1, longest)) for _ in range(count))
    return list(dict.fromkeys(from_units("".join(chosen)) for chosen in drawn))


def in_blocks(question: Row, field: str, parts: Sequence[str], size: int) -> Iterator[Row]:
    """The question for each run of `size` parts. Its `parts` names the field and lists them."""
    for start in range(0, len(parts), size):
        block = parts[start : start + size]
        yield {**question, field: from_units("".join(block)), "parts": (field, block)}
