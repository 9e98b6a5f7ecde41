"""The findings of one comparison, in a few bytes each."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import compress

from nlscore.reports.diff.findings import Cause, Change, Finding
from nlscore.reports.rows.lazy import Lazy

Describe = Callable[[Change, int, int, Cause], Finding]
"""Makes the finding on the row with one index, shown against the row with another."""
Explain = Callable[[int, int], Cause]
"""Finds the cause of a change between the rows with two indexes."""

SAMPLE = 25_000
"""How many findings of one kind are explained, if a report samples and has over twice as many."""


class Ledger:
    """Each finding is known by its number."""

    def __init__(self, describe: Describe) -> None:
        self._describe = describe
        self._rows, self._others, self._kind_numbers = array("I"), array("I"), array("I")
        self._kinds: list[tuple[Change, Cause]] = []
        self._alike: dict[tuple[Change, Cause], tuple[int, array[int]]] = {}
        self.unsampled: dict[Change, Sequence[Finding]] = {}
        """The findings that a sample left out. They have no number, and are explained if they are read."""

    def add_all(
        self, change: Change, rows: Sequence[int], others: Sequence[int], explain: Explain, samples: bool
    ) -> None:
        """Add every finding of one kind. A sample is spread evenly over them."""
        chosen: Iterable[int] = range(len(rows))
        if samples and len(rows) > 2 * SAMPLE:
            chosen = [step * len(rows) // SAMPLE for step in range(SAMPLE)]
            is_left_out = bytearray(b"\1") * len(rows)
            for at in chosen:
                is_left_out[at] = False
            self.unsampled[change] = Lazy(
                lambda at: self._describe(change, rows[at], others[at], explain(rows[at], others[at])),
                array("I", compress(range(len(rows)), is_left_out)),
            )
        for at in chosen:
            self.add(change, rows[at], others[at], explain(rows[at], others[at]))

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
