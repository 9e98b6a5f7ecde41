"""The shape in which the collation algorithm wants its data."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

UNIT_COUNT = 0x10000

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

    @property
    def expansion_index(self) -> int:
        return self.diacritic | self.case << 8


class JamoRow(NamedTuple):
    """Where a Jamo, or a sequence of them, stands among the modern syllables."""

    is_old: int
    leading: int
    vowel: int
    trailing: int
    extra_weight: int


class Order(NamedTuple):
    """One locale's order: the default weights with that locale's exceptions laid over them.

    `weights` holds four bytes for each UTF-16 unit. Every string here is a sequence of units.
    """

    weights: bytes
    expansions: Sequence[str]
    contractions: Mapping[str, bytes]
    jamo: Mapping[str, JamoRow]
    reverse_diacritics: bool = False
    double_contractions: bool = False
    inverse_casing: bool = False
    three_byte_weights: bool = False

    def weight(self, unit: str) -> Weight:
        offset = 4 * ord(unit)
        return Weight(*self.weights[offset : offset + 4])
