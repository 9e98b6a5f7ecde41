"""`duplicates`: the values that one collation holds equal."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from attrs import frozen

from nlscore.protocol import BaseCollator
from nlscore.reports.distinct import numbered
from nlscore.reports.provenance import Side, notes_on, side_of
from nlscore.sides import collator_for

Value = str | tuple[str, ...]


class Occurrence(NamedTuple):
    value: Value
    line: int


@frozen
class Duplicates:
    """The groups of equal values, in the order in which they begin. `values` is how many were looked at."""

    values: int
    side: Side
    notes: tuple[str, ...]
    groups: tuple[tuple[Occurrence, ...], ...]

    @property
    def rejected(self) -> int:
        """How many values a unique index would refuse: all but the first of each group."""
        return sum(len(group) - 1 for group in self.groups)


def duplicates(
    values: Iterable[str] | Iterable[Sequence[str]],
    side: str | BaseCollator,
    *,
    lines: Sequence[int] | None = None,
    repeats: bool = True,
) -> Duplicates:
    """The values that `side` holds equal. A value may be a row of texts, as in an index on several columns.

    With `repeats=False` only groups with two different spellings or more are kept.
    """
    collator = collator_for(side)
    items: list[Value] = [value if isinstance(value, str) else tuple(value) for value in values]
    numbers = numbered(values, lines, len(items))
    firsts: dict[Hashable, int] = {}
    members: dict[int, list[int]] = {}
    for index, key in enumerate(_keys(items, collator)):
        first = firsts.setdefault(key, index)
        if first != index:
            members.setdefault(first, [first]).append(index)
    groups = tuple(
        tuple(Occurrence(items[index], numbers[index]) for index in group)
        for first, group in sorted(members.items())
        if repeats or any(items[index] != items[first] for index in group)
    )
    own_side = side_of(collator)
    return Duplicates(len(items), own_side, notes_on([own_side]), groups)


def _keys(items: list[Value], collator: BaseCollator) -> Iterable[Hashable]:
    texts = [item for item in items if isinstance(item, str)]
    if len(texts) == len(items):
        return collator.sort_keys(texts)
    if texts or len(set(map(len, items))) > 1 or not items[0]:
        raise ValueError("every value must be one text, or every value a row of as many texts")
    return zip(*map(collator.sort_keys, zip(*items, strict=True)), strict=True)
