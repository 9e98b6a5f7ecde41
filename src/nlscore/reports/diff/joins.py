"""Which values of a child find other rows of their parent from one side to the next."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import compress, count, islice, pairwise
from operator import ne

from nlscore.protocol import BaseCollator
from nlscore.reports.diff.causes import explainer_for
from nlscore.reports.diff.findings import Cause, Change, Finding
from nlscore.reports.diff.ledger import Ledger
from nlscore.reports.rows.keys import first_equals, sort_keys_in
from nlscore.reports.rows.table import Table


class Join:
    """The parent's rows and then the child's in one table, so that a match is an earlier equal."""

    def __init__(self, child: Table, parent: Table, collators: Sequence[BaseCollator]) -> None:
        self._table = table = Table(child.width, child.of_rows)
        for part in filter(len, (parent, child)):
            table.extend_from(part)
        self._parents = len(parent)
        self._sides = [(side, first_equals(table, sort_keys_in(table, side))) for side in collators]

    def orphans(self) -> int:
        """How many of the child's values find no row on any side."""
        of_children = (islice(firsts, self._parents, None) for _, firsts in self._sides)
        return sum(min(firsts) >= self._parents for firsts in zip(*of_children, strict=True))

    def steps(self, samples: bool = False) -> Iterator[tuple[Ledger, None]]:
        table = self._table
        for (before, old), (after, new) in pairwise(self._sides):
            ledger, explain = Ledger(partial(_finding, table, old)), explainer_for(before, after)
            pairs: dict[Change, array[int]] = defaultdict(partial(array, "I"))
            for change, index, other in match_changes(old, new, self._parents):
                pairs[change].extend((index, other))
            for change, both in pairs.items():
                ledger.add_all(change, both[::2], both[1::2], partial(_cause, explain, table), samples)
            yield ledger, None


def match_changes(old: Sequence[int], new: Sequence[int], parents: int) -> Iterator[tuple[Change, int, int]]:
    """Each child whose matches differ, with a parent that it equals on one side only."""
    # For the first of some equal parents, another that equals it on one side only.
    strays: dict[int, int] = {}
    for parent in compress(range(parents), map(ne, old, new)):
        strays.setdefault(old[parent], parent)
        strays.setdefault(new[parent], parent)
    for index, before, after in islice(zip(count(), old, new), parents, None):
        if before >= parents:
            if after < parents:
                yield Change.GAINED_MATCH, index, after
        elif after >= parents:
            yield Change.LOST_MATCH, index, before
        elif before != after:
            yield Change.OTHER_MATCH, index, before if new[before] != after else after
        elif before in strays:
            yield Change.OTHER_MATCH, index, strays[before]


def _cause(explain: Callable[..., Cause], table: Table, index: int, other: int) -> Cause:
    return explain(table.value(index), table.value(other))


def _finding(
    table: Table, old: Sequence[int], change: Change, index: int, other: int, cause: Cause
) -> Finding:
    relations = ("equal", "unequal") if old[index] == old[other] else ("unequal", "equal")
    pair = table.value(index), table.lines[index], table.value(other), table.lines[other]
    return Finding(change, *pair, *relations, cause)
