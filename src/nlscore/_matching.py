"""Finding one sequence in another in linear time, however nearly it matches."""

from collections.abc import Iterable, Iterator, Sequence


def occurrences(sequence: Iterable[object], pattern: Sequence[object]) -> Iterator[int]:
    """The start of each occurrence, overlapping ones too, by the method of Knuth, Morris and Pratt."""
    borders = [0]

    def advance(matched: int, item: object) -> int:
        while matched and (matched == len(pattern) or pattern[matched] != item):
            matched = borders[matched - 1]
        return matched + (matched < len(pattern) and pattern[matched] == item)

    for item in pattern[1:]:
        borders.append(advance(borders[-1], item))
    if not pattern:
        yield 0
    matched = 0
    for end, item in enumerate(sequence, 1):
        if (matched := advance(matched, item)) == len(pattern):
            yield end - matched
