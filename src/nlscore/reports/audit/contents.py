"""The columns of one table that the checks need, with each different text held once."""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import compress, repeat
from operator import is_not, mul

from nlscore import limits
from nlscore.databases.database import Cell, Database
from nlscore.databases.numbering import NULL, Numbering, marks
from nlscore.databases.schema import Column, Table
from nlscore.reports.audit.findings import AuditRow
from nlscore.reports.audit.moves import Move
from nlscore.reports.rows import table as packed
from nlscore.reports.rows.keys import sort_keys_in
from nlscore.reports.rows.ranking import Ranking

_SAMPLE = 1 << 10
_VALUES_AT_A_TIME = 1 << 12


def packed_table(values: Sequence[str]) -> packed.Table:
    table = packed.Table()
    table.extend([values], range(len(values)))
    return table


class Texts:
    """A text column. `values` has each text once, as they first occur, and `codes` each row's index."""

    def __init__(self, move: Move) -> None:
        self.move = move
        self.values: list[str] = []
        self.codes = array("i")
        self._characters: set[str] = set()
        self._numbering = Numbering()

    def extend(self, cells: Sequence[Cell]) -> None:
        self.codes += self._numbering.numbers(cells)

    def close(self) -> str | None:
        """Ends the reading, and gives the reason why the values cannot be checked, if there is one."""
        self.values = self._numbering.cells()
        del self._numbering
        for start in range(0, len(self.values), _VALUES_AT_A_TIME):
            values = self.values[start : start + _VALUES_AT_A_TIME]
            try:
                text = "".join(values)
            except TypeError:
                return "some of its values are not text"
            if len(text) > limits.VALUE_LENGTH and max(map(len, values)) > limits.VALUE_LENGTH:
                return f"one of its values is past the limit of {limits.VALUE_LENGTH:,} characters"
            self._add_characters(text)
        return None

    def _add_characters(self, text: str) -> None:
        self._characters.update(text[:_SAMPLE])
        # Deleting the ASCII that is known is far quicker than putting it in the set again.
        known = "".join(filter(str.isascii, self._characters)).encode()
        rest = text.encode("utf-8", "surrogatepass").translate(None, known)
        self._characters.update(rest.decode("utf-8", "surrogatepass"))

    def __getitem__(self, row: int) -> str | None:
        if (code := self.codes[row]) == NULL:
            return None
        return self.values[code].rstrip(" ") if self.move.trims[0] else self.values[code]

    def holding(self, test: Callable[[str], bool]) -> bytes | None:
        """A byte for each code, which is 1 if a character of the value passes the test, or None."""
        if not (wanted := set(filter(test, self._characters))):
            return None
        return bytes(not wanted.isdisjoint(value) for value in self.values) + b"\0"

    @cached_property
    def refused(self) -> bytes | None:
        """The values that the destination cannot take, as `holding` gives them."""
        return self.holding(self.move.refuses)

    @cached_property
    def rankings(self) -> list[Ranking]:
        """For each side, of the values and, after them, of the empty string."""
        rankings, last = [], None
        for side, collator in enumerate(self.move.collators):
            if (values := self.move.weighed(side, self.values, bool(self.refused))) is not last:
                table, last = packed_table(values), values
                table.extend([[""]], [0])
            rankings.append(Ranking(table, sort_keys_in(table, collator)))
        return rankings

    def classes_on(self, side: int) -> "array[int]":
        """A number for each code, which only values that are equal on this side share."""
        classes = self.rankings[side].ranks[:]
        classes[NULL] = len(classes)
        return classes

    def class_of(self, side: int, text: str) -> int | None:
        """That of the values which equal a text, if any do. This weighs only a few of them."""

        def key(text: str) -> bytes:
            return self.move.collators[side].sort_key(*self.move.weighed(side, [text], True))

        def key_at(code: int) -> bytes:
            return key(self.values[code] if code < len(self.values) else "")

        order = self.rankings[side].order
        rank = bisect_left(order, wanted := key(text), key=key_at)
        return rank if rank < len(order) and key_at(order[rank]) == wanted else None

    def has_ties(self, side: int) -> bool:
        """Whether the side holds any two of the values equal."""
        ranking, blank = self.rankings[side], len(self.values)
        # Equal values all have the rank of the first, so the sum of the ranks falls short by each tie.
        return blank * (blank + 1) // 2 - sum(ranking.ranks) > (len(ranking.equals_of(blank)) > 1)

    def tells_rows_apart(self, side: int) -> bool:
        return len(self.codes) == len(self.values) and not self.has_ties(side)

    @cached_property
    def has_nulls(self) -> bool:
        # Searching the bytes is quicker, and no other code has all ones in its highest byte.
        return array("i", [NULL]).tobytes() in self.codes.tobytes()

    def marks(self, flags: bytes | bytearray) -> bytes:
        """A byte for each row, from one for each code."""
        return marks(flags, self.codes)

    def by_row(self, by_code: Sequence[int]) -> Iterator[int]:
        return map(by_code.__getitem__, self.codes)


class Others:
    """A column of another type. Whole numbers, the usual keys, take eight bytes each."""

    def __init__(self) -> None:
        self.cells: array[int] | list[Cell] = array("q")

    def extend(self, cells: Sequence[Cell]) -> None:
        if isinstance(self.cells, array):
            try:
                return self.cells.fromlist(list(cells))
            except (TypeError, OverflowError):
                self.cells = list(self.cells)
        return self.cells.extend(cells)

    def __getitem__(self, row: int) -> Cell:
        return self.cells[row]


class Contents:
    """Some columns of a table. `unchecked` has the reason for each that turned out to be of no use."""

    def __init__(
        self,
        database: Database,
        table: Table,
        columns: Sequence[Column],
        moves: Mapping[str, Move],
        advance: Callable[[int], None] = lambda _rows: None,
    ) -> None:
        self.table, self.rows, self._value = table, 0, database.value
        self._declared = {column.name: column for column in columns}
        self.columns = {name: Texts(moves[name]) if name in moves else Others() for name in self._declared}
        for rows, batch in database.batches(table, columns):
            for held, cells in zip(self.columns.values(), batch, strict=True):
                held.extend(cells)
            self.rows += rows
            advance(rows)
        self.unchecked = {name: reason for name, texts in self.texts.items() if (reason := texts.close())}

    @property
    def texts(self) -> dict[str, Texts]:
        return {name: held for name, held in self.columns.items() if isinstance(held, Texts)}

    def keep_only(self, names: Iterable[str]) -> None:
        kept = {*names, *self.table.primary_key}
        self.columns = {name: held for name, held in self.columns.items() if name in kept}

    def row(self, index: int, names: Sequence[str]) -> AuditRow:
        def value(name: str) -> object:
            held = self.columns[name]
            return held[index] if isinstance(held, Texts) else self._value(self._declared[name], held[index])

        key = self.table.primary_key
        usable = all(name in self.columns and name not in self.unchecked for name in key)
        return AuditRow(index + 1, {name: value(name) for name in key if usable}, tuple(map(value, names)))

    def present(self, names: Iterable[str], storable: Iterable[str] = ()) -> bytes | None:
        """A byte for each row, which is 0 if it has a null in `names` or a refused value in `storable`.

        None stands for all ones.
        """
        masks: list[Iterable[int]] = []
        for held in map(self.columns.__getitem__, names):
            if isinstance(held, Texts):
                if held.has_nulls:
                    masks.append(held.marks(b"\1" * len(held.values) + b"\0"))
            elif isinstance(held.cells, list):
                masks.append(map(is_not, held.cells, repeat(None)))
        for held in map(self.columns.__getitem__, storable):
            if isinstance(held, Texts) and held.refused:
                masks.append(held.marks(bytes(not flag for flag in held.refused)))
        while len(masks) > 1:
            masks.append(map(mul, masks.pop(), masks.pop()))
        return bytes(masks[0]) if masks else None


def chosen(items: Iterable[Cell], mask: bytes | None) -> Iterable[Cell]:
    return items if mask is None else compress(items, mask)


def joined(columns: Sequence[Iterable[Cell]]) -> Iterable[Cell]:
    """Each row's cells as one thing to look up."""
    return columns[0] if len(columns) == 1 else zip(*columns, strict=True)
