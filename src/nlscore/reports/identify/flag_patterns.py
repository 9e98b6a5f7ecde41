"""Many sets of flags, said in a few words."""

from collections.abc import Iterator, Set
from typing import NamedTuple

from nlscore.flags import SortFlags


class FlagPattern(NamedTuple):
    """Every set of flags that has all of `required`, and otherwise only flags of `optional`."""

    required: SortFlags
    forbidden: SortFlags
    optional: SortFlags

    def allows(self, flags: int) -> bool:
        return flags & ~int(self.optional) == self.required


def subsets(flags: int) -> Iterator[int]:
    """Every combination of the bits of `flags`, from none upwards."""
    flags, subset = int(flags), 0
    while True:
        yield subset
        if subset == flags:
            return
        subset = (subset - flags) & flags


def patterns_of(flag_sets: Set[int], accepted: int) -> tuple[FlagPattern, ...]:
    """Patterns that together allow exactly these sets. Each is widened for as long as it stays true."""
    patterns: list[FlagPattern] = []
    covered: set[int] = set()
    for flags in sorted(flag_sets):
        if flags in covered:
            continue
        allowed, optional = {flags}, 0
        for flag in (member.value for member in SortFlags if member & accepted):
            flipped = {each ^ flag for each in allowed}
            if flipped <= flag_sets:
                allowed |= flipped
                optional |= flag
        covered |= allowed
        parts = flags & ~optional, int(accepted) & ~flags & ~optional, optional
        patterns.append(FlagPattern(*map(SortFlags, parts)))
    return tuple(patterns)
