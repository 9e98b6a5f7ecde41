"""The findings of one comparison, in a few bytes each."""

from array import array
from collections.abc import Callable, Iterable, Sequence

from nlscore.reports.diff.findings import Cause, Change, Finding
from nlscore.reports.rows.lazy import Lazy

Describe = Callable[[Change, int, int, Cause], Finding]
"""Makes the finding on the row with one index, shown against the row with another."""


class Ledger:
    """Each finding is known by its number."""

    def __init__(self, describe: Describe) -> None:
        self._describe = describe
        self._rows, self._others, self._kind_numbers = array("I"), array("I"), array("I")
        self._kinds: list[tuple[Change, Cause]] = []
        self._alike: dict[tuple[Change, Cause], tuple[int, array[int]]] = {}

    def add(self, change: Change, index: int, other: int, cause: Cause) -> None:
        kind = change, cause
        if (alike := self._alike.get(kind)) is None:
            alike = self._alike[kind] = len(self._kinds), array("I")
            self._kinds.append(kind)
        alike[1].append(len(self._rows))
        self._kind_numbers.append(alike[0])
        self._rows.append(index)
        self._others.append(other)

    def by_kind(self) -> Iterable[tuple[tuple[Change, Cause], Sequence[int]]]:
        """The numbers of the findings that have the same change and cause."""
        return ((kind, numbers) for kind, (_, numbers) in self._alike.items())

    def findings(self, numbers: Sequence[int] | None = None) -> Sequence[Finding]:
        return Lazy(self._finding, range(len(self._rows)) if numbers is None else numbers)

    def _finding(self, number: int) -> Finding:
        change, cause = self._kinds[self._kind_numbers[number]]
        return self._describe(change, self._rows[number], self._others[number], cause)
