"""Finding one sequence in another in linear time, however nearly it matches."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count


def starts_here(sequence: Iterable[object], pattern: Sequence[object]) -> Iterator[bool]:
    """For each place with room for the pattern, whether it is there (Knuth, Morris and Pratt).

    The sequence is read once, and no further than each answer needs.
    """
    borders = [0]

    def advance(matched: int, item: object) -> int:
        while matched and (matched == len(pattern) or pattern[matched] != item):
            matched = borders[matched - 1]
        return matched + (matched < len(pattern) and pattern[matched] == item)

    for item in pattern[1:]:
        borders.append(advance(borders[-1], item))
    if not pattern:
        yield True
    matched = 0
    for read, item in enumerate(sequence, 1):
        matched = advance(matched, item)
        if read >= len(pattern):
            yield matched == len(pattern)


def occurrences(sequence: Iterable[object], pattern: Sequence[object]) -> Iterator[int]:
    """The start of each occurrence, overlapping ones too."""
    return compress(count(), starts_here(sequence, pattern))
