"""A collator's weights, cut into pieces that ICU can hold.

PostgreSQL gives rules three levels, and Windows has five. So a text becomes a row of atoms: a letter for
each primary weight, then an accent if it has one, then a tie for each hyphen. Two texts have the same
atoms exactly when the collator holds them equal, trailing spaces aside.
"""

from enum import IntEnum
from typing import NamedTuple

from nlscore._support.utf16 import to_units
from nlscore.collation.accelerated import AcceleratedCollator, without_guard
from nlscore.collation.ordinal.casing import ordinal_key
from nlscore.collation.reference.elements import Rule
from nlscore.collation.reference.keys import punctuation_entry
from nlscore.collation.reference.scanner import Scanner
from nlscore.collation.settings import MIN_WEIGHT, Settings
from nlscore.collation.windows_order import WindowsOrder
from nlscore.errors import UnsupportedError
from nlscore.protocol import BaseCollator
from nlscore.sqlserver.collator import SqlServerCollator
from nlscore.sqlserver.ranked import RankedOrder


class Kind(IntEnum):
    LETTER = 1
    ACCENT = 2
    TIE = 3


class Atom(NamedTuple):
    """Atoms of one kind sort as the collator's weights do."""

    kind: Kind
    weight: bytes
    case: bytes = b""
    kana: bytes = b""


Atoms = tuple[Atom, ...]


class Weigher:
    """Cuts texts into atoms, for a Windows or SQL Server collator."""

    def __init__(self, collator: BaseCollator) -> None:
        collator = without_guard(collator)
        if not isinstance(collator, AcceleratedCollator):
            raise UnsupportedError(
                f"rules can be written for Windows' and SQL Server's orders, and {collator.label} is neither"
            )
        self.collator = collator
        self.column = collator if isinstance(collator, SqlServerCollator) else None
        self._order = order = collator._order
        self.settings = order.settings if isinstance(order, WindowsOrder) else None
        """Those of the Unicode rules. An order of bytes or of units has none."""
        self.reads_bytes = isinstance(order, RankedOrder) and order.first_by_value
        """`_BIN` on nvarchar, which ranks only the first unit by its value. Rules rank all of them so."""

    @property
    def is_binary(self) -> bool:
        """Whether only identical texts are equal, trailing spaces aside."""
        if self.column:
            return self.column.collation.is_binary
        return not self.settings and self.atoms("a") != self.atoms("A")

    def stored(self, text: str) -> str:
        return self.column.stored(text) if self.column else text

    def atoms(self, text: str, convert: bool = True) -> Atoms:
        """Without `convert`, varchar's code page is left out of it."""
        units = to_units(self.stored(text) if convert else text)
        if self.settings:
            return self._linguistic(self.settings, units)
        if isinstance(self._order, RankedOrder) and not self.reads_bytes:
            return tuple(atom for unit in units for atom in _ranked(*self._order.weights_of(unit)))
        weigh = ordinal_key if self.reads_bytes else self.collator._engine.sort_key
        return tuple(Atom(Kind.LETTER, weigh(unit)) for unit in units)

    def is_repeat_mark(self, character: str) -> bool:
        """Whether it takes the weight of the letter before it, as the long-vowel mark of katakana does."""
        elements = Scanner(self.settings, to_units(self.stored(character))) if self.settings else ()
        return any(element.rule in (Rule.REPEAT, Rule.LONG_VOWEL) for element in elements)

    def _linguistic(self, settings: Settings, units: str) -> Atoms:
        atoms: list[Atom] = []
        ties: list[Atom] = []
        accent = MIN_WEIGHT

        def close_letter() -> None:
            if accent != MIN_WEIGHT:
                atoms.append(Atom(Kind.ACCENT, bytes([accent])))
            atoms.extend(ties)
            ties.clear()

        for element in Scanner(settings, units, comparing=True, most_numbers=0):
            if element.primary:
                close_letter()
                atoms.append(Atom(Kind.LETTER, element.primary, element.case, element.kana))
                accent = element.diacritic[0] if element.diacritic else MIN_WEIGHT
            elif element.mark is not None:
                accent = (accent + element.mark) & 0xFF
            elif element.punctuation:
                ties.append(Atom(Kind.TIE, punctuation_entry(settings, 0, element.punctuation)))
        close_letter()
        return tuple(atoms)


def _ranked(ranks: str, variants: bytes) -> list[Atom]:
    """A variant is an accent, even where it stands for case: these orders have no third level."""
    atoms = []
    for place, rank in enumerate(ranks):
        atoms.append(Atom(Kind.LETTER, ord(rank).to_bytes(2, "big")))
        if variants and variants[place]:
            atoms.append(Atom(Kind.ACCENT, variants[place : place + 1]))
    return atoms
