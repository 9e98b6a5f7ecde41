"""The values of a report, each once."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Distinct(NamedTuple):
    """Each different text, the line on which it first occurs, and how many there were with the repeats."""

    texts: Sequence[str]
    lines: Sequence[int | None]
    total: int


def numbered(values: Iterable[object], lines: Sequence[int] | None, count: int) -> Sequence[int]:
    """The line of each of `count` values: those given, or 1, 2, 3 and so on."""
    if isinstance(values, str | bytes):
        raise TypeError(f"expected several values, not one {type(values).__name__}")
    if lines is not None and len(lines) != count:
        raise ValueError(f"there are {count:,} values but {len(lines):,} lines")
    return range(1, count + 1) if lines is None else lines


def distinct(values: Iterable[str], lines: Sequence[int] | None) -> Distinct:
    texts = list(values)
    first_lines: dict[str, int] = {}
    for text, line in zip(texts, numbered(values, lines, len(texts)), strict=True):
        first_lines.setdefault(text, line)
    return Distinct(list(first_lines), list(first_lines.values()), len(texts))
