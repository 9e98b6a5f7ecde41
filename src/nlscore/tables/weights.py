"""The shape in which the collation algorithm wants its data."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from nlscore.errors import TableError

UNIT_COUNT = 0x10000
LONGEST_EXPANSION = 32
DEFAULT_SORT_GUID = "00000001-57ee-1e5c-00b4-d0000bb1e11e"

# Script members with a meaning of their own (section 3.1.5.2.4).
UNSORTABLE = 0
NONSPACE_MARK = 1
EXPANSION = 2
KANA_SPECIAL = 3
JAMO_SPECIAL = 4
EXTENSION_A = 5
PUNCTUATION = 6
LATIN = 14
KANA = 34


class Weight(NamedTuple):
    """The four bytes of a table row: SM, AW, DW and CW in the specification."""

    script: int
    primary: int
    diacritic: int
    case: int

    @classmethod
    def of_expansion(cls, index: int) -> "Weight":
        return cls(EXPANSION, 0, index & 0xFF, index >> 8)


class JamoRow(NamedTuple):
    """Where a Jamo, or a sequence of them, stands among the modern syllables."""

    is_old: int
    leading: int
    vowel: int
    trailing: int
    extra_weight: int


class CasePairs(NamedTuple):
    """The units that have an upper case, and those that have a lower case, each mapped to it."""

    upper: Mapping[int, int]
    lower: Mapping[int, int]


_Row = TypeVar("_Row", Weight, JamoRow)


class PackedRows(Mapping[str, _Row]):
    """Rows by sequence of units. They stay bytes, since a Chinese order has 47,000 and few are read."""

    def __init__(self, kind: type[_Row], rows: dict[str, bytes]) -> None:
        self._kind: type[_Row] = kind
        self.rows = rows

    def __getitem__(self, units: str) -> _Row:
        return self._kind(*self.rows[units])

    def __contains__(self, units: object) -> bool:
        return units in self.rows

    def __iter__(self) -> Iterator[str]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def starts(self) -> set[tuple[str, int]]:
        """Each first unit, with each length of sequence that it starts."""
        return {(units[0], len(units)) for units in self.rows}

    def beside(self, others: "PackedRows[_Row]") -> "PackedRows[_Row]":
        """These rows, and those of `others` that they lack."""
        merged = PackedRows(self._kind, others.rows | self.rows)
        merged.starts = self.starts | others.starts  # much quicker than going through the rows again
        return merged


class Order(NamedTuple):
    """One locale's order: the default weights with that locale's exceptions laid over them.

    `weights` holds four bytes for each UTF-16 unit. Every string here is a sequence of units.
    """

    weights: bytes
    expansions: Sequence[str]
    contractions: PackedRows[Weight]
    jamo: Mapping[str, JamoRow]
    reverse_diacritics: bool = False
    double_contractions: bool = False
    inverse_casing: bool = False
    three_byte_weights: bool = False

    def weight(self, unit: str) -> Weight:
        offset = 4 * ord(unit)
        return Weight(*self.weights[offset : offset + 4])

    def expanded(self, expansion: Weight) -> list[Weight]:
        """The weights of an expansion's members, none of which expands again (section 3.1.5.2.10)."""
        done: list[Weight] = []
        pending = [expansion]
        for _ in range(2 * LONGEST_EXPANSION):
            weight = pending.pop()
            if weight.script != EXPANSION:
                done.append(weight)
            elif (index := weight.diacritic | weight.case << 8) < len(self.expansions):
                pending += map(self.weight, self.expansions[index][::-1])
            else:
                raise TableError(f"there is no expansion number {index}")
            if not pending:
                return done
        raise TableError(f"an expansion has no end, or more than {LONGEST_EXPANSION} members")

    def expanding(self) -> Iterator[tuple[str, Weight]]:
        """Each unit or contraction that expands, with its weight."""
        for match in re.finditer(bytes([EXPANSION]), self.weights[::4]):
            yield chr(match.start()), self.weight(chr(match.start()))
        yield from (
            (units, Weight(*row)) for units, row in self.contractions.rows.items() if row[0] == EXPANSION
        )
