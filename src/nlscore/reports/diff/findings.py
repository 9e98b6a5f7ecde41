"""What `diff` answers with."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from attrs import field, frozen

from nlscore.reports.provenance import Side
from nlscore.reports.rows.table import Value

RELATIONS = {-1: "less", 0: "equal", 1: "greater"}


class Change(str, Enum):
    """What happens to a value between two sides. Reports list these in this order, gravest first."""

    MERGE = "merge"
    LOST_WEIGHT = "lost-weight"
    SPLIT = "split"
    GAINED_WEIGHT = "gained-weight"
    REORDER = "reorder"
    RESULT = "result"
    LOST_MATCH = "lost-match"
    OTHER_MATCH = "other-match"
    GAINED_MATCH = "gained-match"


class Reason(str, Enum):
    """What the two sides do differently with the characters of a cause."""

    WEIGHT = "weight"
    """They weigh at another level, or on one side only."""
    DISTINCTION = "distinction"
    """Only one side tells them from what the other value has in their place."""
    EARLIER = "earlier"
    LATER = "later"
    POSITION = "position"
    """Both values have them, and the sides rank their places in opposite ways."""
    NUMBER = "number"
    """The digits around this one are read as a number on one side, or in another way."""
    CONVERSION = "conversion"
    CONTEXT = "context"
    """No single character accounts for the change."""
    PADDING = "padding"
    """It is at the end of a value, where only one side's pattern may leave it over."""
    SYNTAX = "syntax"
    """It is in a pattern, where only one side gives it a meaning."""
    MATCHING = "matching"
    """A pattern takes it for another number of characters, or for a part of the one before."""


class Cause(NamedTuple):
    """The characters responsible, and the level at which they count on each side, if they do."""

    characters: str
    reason: Reason
    levels: tuple[str | None, str | None] = (None, None)


class Finding(NamedTuple):
    """One value that changes.

    `before` and `after` say how it compares with `other`: `less`, `equal` or `greater`. For a changed
    result there is no other value, and they are the two results, with None for a failure. In a join,
    `other` is a row of the parent, which is `equal` or `unequal`. A pattern as `other` is `like` or `unlike`.
    The values of a composite key are tuples.
    """

    change: Change
    value: Value
    line: int | None
    other: Value | None
    other_line: int | None
    before: Value | None
    after: Value | None
    cause: Cause


@frozen
class Group:
    """The findings of one kind that share a cause or, where tables are compared, a Unicode block."""

    change: Change
    description: str
    findings: Sequence[Finding] = field(repr=lambda findings: f"<{len(findings)}>")


class Ribbon(NamedTuple):
    """The values that go from one band of the order to another, with one change or none."""

    source: int
    target: int
    change: Change | None
    values: int


@frozen
class Flow:
    """Both orders cut into equal bands, each named by its first value, and the traffic between them."""

    before: tuple[Value, ...]
    after: tuple[Value, ...]
    ribbons: tuple[Ribbon, ...]


@frozen
class Comparison:
    """What changes from one side to the next."""

    before: Side
    after: Side
    groups: tuple[Group, ...]
    flow: Flow | None = field(default=None, repr=False)

    @property
    def counts(self) -> dict[str, int]:
        """The number of findings of each kind that occurs."""
        counts: dict[str, int] = {}
        for group in self.groups:
            counts[group.change.value] = counts.get(group.change.value, 0) + len(group.findings)
        return counts


@frozen
class Diff:
    """Each side compared with the next. `notes` say how far the result can be trusted."""

    what: str
    of_tables: bool
    values: int
    distinct: int
    sides: tuple[Side, ...]
    notes: tuple[str, ...]
    comparisons: tuple[Comparison, ...]

    @property
    def differs(self) -> bool:
        return any(comparison.groups for comparison in self.comparisons)

    @property
    def findings(self) -> list[Finding]:
        """The findings of every group of every comparison."""
        return [f for comparison in self.comparisons for group in comparison.groups for f in group.findings]
