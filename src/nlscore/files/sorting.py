"""Putting the rows of documents in a collator's order."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import chain, compress
from typing import TYPE_CHECKING, Any, NamedTuple

from attrs import frozen

from nlscore.collation.accelerated import AcceleratedCollator
from nlscore.errors import InputError
from nlscore.files.document import Batch, Cell
from nlscore.files.numbers import number_key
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
    row: tuple[Cell, ...]
    previous: tuple[Cell, ...]
    equal: bool


class NotANumberError(InputError):
    """A cell of a column that is sorted by value holds something else."""

    def __init__(self, line: int, cell: str) -> None:
        super().__init__(f"{cell[:40]!r} is not a number")
        self.line, self.cell = line, cell


class Sorted(NamedTuple):
    """`records` come in slices, and hold `total` rows less those that were not unique."""

    total: int
    records: Iterator[list[str]]


class _Pile:
    """Rows in memory. The records of plain lines are their values, and are held only once."""

    def __init__(self) -> None:
        self.columns: list[list[Any]] = []
        self.records: list[str] | None = None
        self.size = 0
        self.is_all_text = True

    def add(self, batch: Batch) -> None:
        self.columns = self.columns or [[] for _ in batch.columns]
        if self.records is None and batch.records is not batch.columns[0]:
            self.records = self.columns[0].copy()
        for held, more in zip([*self.columns, self.records], [*batch.columns, batch.records], strict=True):
            if held is not None:
                held.extend(more)
                self.size += _STRING_OVERHEAD * len(more) + _BYTES_A_CHARACTER * self._length(more)

    def _length(self, cells: list[Any]) -> int:
        try:
            return len("".join(cells))
        except TypeError:
            self.is_all_text = False
            return sum(map(len, filter(None, cells)))


@frozen
class Order:
    """Rows compare by the keys of their columns in turn. Equal rows keep their order, also in reverse.

    Nulls come first, as in SQL Server. The columns whose places are in `by_value` compare as numbers.
    """

    collator: BaseCollator
    reverse: bool = False
    unique: bool = False
    by_value: frozenset[int] = frozenset()
    decimal_comma: bool = False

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
                pile.add(batch._replace(columns=self._comparable(batch)))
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
        last_row: tuple[Cell, ...] = ()
        last_key: list[Any] = []
        for batch in filter(operator.attrgetter("lines"), batches):
            keys = [*last_key, *self._keys(self._comparable(batch))]
            for i in compress(range(1, len(keys)), map(wrong, keys, keys[1:])):
                at = i - len(last_key)
                previous = _row(batch, at - 1) if at else last_row
                return Disorder(batch.lines[at], _row(batch, at), previous, keys[i] == keys[i - 1])
            last_row, last_key = _row(batch, -1), keys[-1:]
        return None

    def _comparable(self, batch: Batch) -> list[list[Any]]:
        """The batch's columns, with keys in place of the cells that are compared by value."""
        return [
            list(map(self._number_key, batch.lines, cells)) if place in self.by_value else cells
            for place, cells in enumerate(batch.columns)
        ]

    def _number_key(self, line: int, cell: Cell) -> bytes | None:
        if cell is None:
            return None
        if (key := number_key(cell, self.decimal_comma)) is None:
            raise NotANumberError(line, cell)
        return key

    def _keys(self, columns: Sequence[list[Any]]) -> Sequence[Any]:
        # Tuples, since a Windows key may hold any byte that could part two joined keys.
        collators = [self.collator] if self.unique else filter(None, [self.collator, self._tie_breaker])
        keys = [
            self._column_keys(collator, place, column)
            for collator in collators
            for place, column in enumerate(columns)
        ]
        return keys[0] if len(keys) == 1 else list(zip(*keys, strict=True))

    @property
    def _tie_breaker(self) -> BaseCollator | None:
        """SQL Server's `Pref` orders put upper case first, but only among rows whose every key ties."""
        return getattr(self.collator, "tie_breaker", None)

    def _column_keys(self, collator: BaseCollator, place: int, cells: list[Any]) -> list[bytes]:
        """A null's key is empty, and no other is, not even that of an empty text."""
        present = [cell for cell in cells if cell is not None]
        keys = iter(present if place in self.by_value else collator.sort_keys(present))
        return [b"" if cell is None else b"\0" + next(keys) for cell in cells]

    def _arranged(self, pile: _Pile, with_columns: bool = False) -> list[list[Any]]:
        """The records in order, and after them the columns if they are asked for."""
        if self._tie_breaker and pile.columns:
            keys = self._keys(pile.columns)
            ranks = sorted(range(len(keys)), key=keys.__getitem__, reverse=self.reverse)
            return _picked([pile.records or pile.columns[0], *pile.columns], ranks)
        if pile.records is None:
            lines = self.collator.sorted(pile.columns[0], reverse=self.reverse) if pile.columns else []
            return [lines, lines]
        if pile.is_all_text and len(pile.columns) == 1 and not with_columns and _asks_in_turn(self.collator):
            # This spares the records a detour through a list of indices.
            next_cell = partial(next, iter(pile.columns[0]))
            return [self.collator.sorted(pile.records, key=next_cell, reverse=self.reverse)]
        order: Sequence[int] = range(len(pile.records))
        # Each pass is stable, so the first column, sorted last, decides first.
        for place, column in reversed(list(enumerate(pile.columns))):
            nulls = [] if pile.is_all_text else [index for index in order if column[index] is None]
            others = [index for index in order if column[index] is not None] if nulls else order
            if place in self.by_value:
                others = sorted(others, key=column.__getitem__, reverse=self.reverse)
            else:
                others = self.collator.sorted(others, key=column.__getitem__, reverse=self.reverse)
            order = others + nulls if self.reverse else nulls + others
        return _picked([pile.records, *pile.columns] if with_columns else [pile.records], order)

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


def _asks_in_turn(collator: BaseCollator) -> bool:
    """Whether its `sorted` is known to call the key function once for each item, in their order."""
    return type(collator).sorted in (BaseCollator.sorted, AcceleratedCollator.sorted)


def _picked(lists: Iterable[list[Any]], order: Sequence[int]) -> list[list[Any]]:
    return [list(map(cells.__getitem__, order)) for cells in lists]


def _row(batch: Batch, at: int) -> tuple[Cell, ...]:
    return tuple(column[at] for column in batch.columns)


def _slices(strings: list[Any]) -> Iterator[list[Any]]:
    return (strings[start : start + _ROWS_A_SLICE] for start in range(0, len(strings), _ROWS_A_SLICE))
