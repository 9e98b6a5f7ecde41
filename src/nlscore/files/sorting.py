"""Putting the rows of documents in a collator's order."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import chain, compress
from typing import TYPE_CHECKING, Any, NamedTuple

from attrs import frozen

from nlscore.files.document import Batch
from nlscore.protocol import BaseCollator

if TYPE_CHECKING:
    from nlscore.files.runs import Keyed

# Measured: what a string costs beside its characters, with its share of the lists and of the keys.
_STRING_OVERHEAD = 130
_BYTES_A_CHARACTER = 4
_ROWS_A_SLICE = 8192


class Disorder(NamedTuple):
    """The first row that is out of order, and the one before it."""

    line: int
    row: tuple[str, ...]
    previous: tuple[str, ...]
    equal: bool


class Sorted(NamedTuple):
    """`records` come in slices, and hold `total` rows less those that were not unique."""

    total: int
    records: Iterator[list[str]]


class _Pile:
    """Rows in memory. The records of plain lines are their values, and are held only once."""

    def __init__(self) -> None:
        self.columns: list[list[str]] = []
        self.records: list[str] | None = None
        self.size = 0

    def add(self, batch: Batch) -> None:
        self.columns = self.columns or [[] for _ in batch.columns]
        if self.records is None and batch.records is not batch.columns[0]:
            self.records = self.columns[0].copy()
        for held, more in zip([*self.columns, self.records], [*batch.columns, batch.records], strict=True):
            if held is not None:
                held.extend(more)
                self.size += _STRING_OVERHEAD * len(more) + _BYTES_A_CHARACTER * len("".join(more))


@frozen
class Order:
    """Rows compare by the keys of their columns in turn. Equal rows keep their order, also in reverse."""

    collator: BaseCollator
    reverse: bool = False
    unique: bool = False

    @contextmanager
    def sort(self, batches: Iterable[Batch], budget: int) -> Iterator[Sorted]:
        """Read every batch, and hold about `budget` bytes of them in memory at most."""
        with ExitStack() as stack:
            pile, runs, count = _Pile(), None, 0
            for batch in batches:
                if pile.size > budget:
                    from nlscore.files.runs import Runs

                    runs = runs or stack.enter_context(closing(Runs(budget, self.reverse)))
                    runs.add(chain.from_iterable(self._keyed(pile)))
                    pile = _Pile()
                pile.add(batch)
                count += len(batch.records)
            if runs:
                runs.add(chain.from_iterable(self._keyed(pile)))
                del pile
                yield Sorted(count, self._records(runs.merged()))
            elif self.unique:
                yield Sorted(count, self._records(self._keyed(pile)))
            else:
                yield Sorted(count, _slices(self._arranged(pile)[0]))

    def first_disorder(self, batches: Iterable[Batch]) -> Disorder | None:
        strict, lax = (operator.le, operator.lt) if self.reverse else (operator.ge, operator.gt)
        wrong = strict if self.unique else lax
        columns: list[list[str]] = []
        for batch in batches:
            before = columns or [[] for _ in batch.columns]
            columns = [last[-1:] + more for last, more in zip(before, batch.columns, strict=True)]
            keys = self._keys(columns)
            for i in compress(range(1, len(keys)), map(wrong, keys, keys[1:])):
                row, previous = (tuple(column[at] for column in columns) for at in (i, i - 1))
                return Disorder(batch.lines[i - len(keys)], row, previous, keys[i] == keys[i - 1])
        return None

    def _keys(self, columns: Sequence[list[str]]) -> Sequence[Any]:
        # Tuples, since a Windows key may hold any byte that could part two joined keys.
        keys = [self.collator.sort_keys(column) for column in columns]
        return keys[0] if len(keys) == 1 else list(zip(*keys, strict=True))

    def _arranged(self, pile: _Pile, with_columns: bool = False) -> list[list[str]]:
        """The records in order, and after them the columns if they are asked for."""
        if pile.records is None:
            lines = self.collator.sorted(pile.columns[0], reverse=self.reverse) if pile.columns else []
            return [lines, lines]
        order: Sequence[int] = range(len(pile.records))
        # Each pass is stable, so the first column, sorted last, decides first.
        for column in reversed(pile.columns):
            order = self.collator.sorted(order, key=column.__getitem__, reverse=self.reverse)
        wanted = [pile.records, *pile.columns] if with_columns else [pile.records]
        return [list(map(strings.__getitem__, order)) for strings in wanted]

    def _keyed(self, pile: _Pile) -> Iterator[list["Keyed"]]:
        """Sort now, and make keys a slice at a time."""
        slices = zip(*map(_slices, self._arranged(pile, with_columns=True)), strict=True)
        return (list(zip(self._keys(columns), records, strict=True)) for records, *columns in slices)

    def _records(self, pages: Iterable[list["Keyed"]]) -> Iterator[list[str]]:
        last = None
        for page in pages:
            keys, records = zip(*page, strict=True)
            yield list(compress(records, map(operator.ne, keys, (last, *keys))) if self.unique else records)
            last = keys[-1]


def _slices(strings: list[str]) -> Iterator[list[str]]:
    return (strings[start : start + _ROWS_A_SLICE] for start in range(0, len(strings), _ROWS_A_SLICE))
