"""Orders in which each unit has a rank whatever stands around it: the binary ones, and `SQL_` on varchar.

Some units rank below the space, so a key cannot just drop the padding. It follows each space with a mark
for what comes after its run: something lower, the end, or something higher. The end is itself such a space.
"""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from attrs import frozen

from nlscore._support.utf16 import to_units
from nlscore.collation.ordinal.order import UnitOrder
from nlscore.limits import checked
from nlscore.protocol import Level, Step, Trace, sign
from nlscore.sqlserver.padding import trailing_spaces
from nlscore.tables.compiled.container import Container, bundled, pack_integers, unpack_integers
from nlscore.tables.weights import UNIT_COUNT

if TYPE_CHECKING:
    from nlscore.collation.reference.search import Span
    from nlscore.sqlserver.varchar import Varchar

_BEFORE_LOWER, _AT_END, _BEFORE_HIGHER = "\0\1\2"
_LIGATURE_VARIANT = 0xFF
_SURROGATES = range(0xD800, 0xE000)


@frozen(eq=False, repr=False)
class RankedOrder:
    """An order, and its own engine. Each table has an entry for every UTF-16 unit, or is empty."""

    ranks: bytes
    """One byte for each unit, or two in little-endian order."""
    variants: bytes = b""
    """What decides between texts of the same ranks."""
    second_ranks: bytes = b""
    """Where this is not 0, the unit is a ligature of two letters."""
    first_by_value: bool = False
    """Whether the first unit of a text is its own rank."""
    caveats: tuple[str, ...] = ()

    def engine(self) -> "RankedOrder":
        return self

    @property
    def _width(self) -> int:
        return len(self.ranks) // UNIT_COUNT

    def _ranks_of(self, unit: int) -> str:
        if self._width == 2:
            return chr(self.ranks[2 * unit] | self.ranks[2 * unit + 1] << 8)
        second = self.second_ranks[unit] if self.second_ranks else 0
        return chr(self.ranks[unit]) + (chr(second) if second else "")

    def _variants_of(self, unit: int) -> bytes:
        if not self.variants:
            return b""
        return bytes([self.variants[unit], *[_LIGATURE_VARIANT] * bool(self.second_ranks[unit])])

    def weights_of(self, unit: str) -> tuple[str, bytes]:
        """Two units are equal if these are."""
        return self._ranks_of(ord(unit)), self._variants_of(ord(unit))

    def _packed(self, ranks: str) -> bytes:
        return ranks.encode("latin-1" if self._width == 1 else "utf-16-be", "surrogatepass")

    def _first_level(self, units: str) -> list[bytes]:
        """The part of each unit, and then that of the padding. No space ends the units."""
        space = self._ranks_of(ord(" "))
        parts, mark = [space + _AT_END], _AT_END
        for unit in reversed(units):
            ranks = self._ranks_of(ord(unit))
            if ranks != space:
                mark = _BEFORE_LOWER if ranks < space else _BEFORE_HIGHER
            parts.append(ranks + mark * (ranks == space))
        parts.reverse()
        if self.first_by_value:
            parts[0] = units[0] if units else " " + parts[0]
        return list(map(self._packed, parts))

    def sort_key(self, text: str) -> bytes:
        units = to_units(checked(text).rstrip(" "))
        variants = b"".join(map(self._variants_of, map(ord, units)))
        return b"".join(self._first_level(units)) + variants.rstrip(b"\0")

    def compare(self, a: str, b: str) -> int:
        return sign(self.sort_key(a), self.sort_key(b))

    def trace(self, text: str) -> Trace:
        kept = checked(text).rstrip(" ")
        parts = iter(self._first_level(to_units(kept)))
        names, rule = (("primary", "variant"), "letter") if self.variants else (("ordinal",), "code unit")
        steps = []
        for at, units in enumerate(map(to_units, kept)):
            weights = b"".join(next(parts) for _ in units), b"".join(map(self._variants_of, map(ord, units)))
            steps.append(Step(at, at + 1, rule, weights[: len(names)]))
        levels = []
        for place, name in enumerate(names):
            whole = b"".join(step.weights[place] for step in steps)
            owners = tuple(at for at, step in enumerate(steps) for _ in step.weights[place])
            if place:
                levels.append(Level(name, whole.rstrip(b"\0"), owners, whole))
            else:
                padding = next(parts)
                levels.append(Level(name, whole + padding, (*owners, *[None] * len(padding))))
        return Trace(text, (*steps, *trailing_spaces(text, len(levels))), tuple(levels))

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator["Span"]:
        return UnitOrder().matches(self._folded(text), self._folded(needle), anchored)

    def _folded(self, text: str) -> str:
        """The text with one character for all the units that are equal."""
        if not self.variants:
            return text
        weights = ((self.ranks[unit], self._variants_of(unit)) for unit in map(ord, to_units(checked(text))))
        return "".join(chr(rank | variants[0] << 8 | (len(variants) - 1) << 14) for rank, variants in weights)

    def kernel_options(self) -> dict[str, Any]:
        tables = {"ranks": self.ranks, "variants": self.variants, "second_ranks": self.second_ranks}
        return {"layout": "ranked", "layout_options": tables | {"first_by_value": self.first_by_value}}

    def facts(self) -> tuple[object, ...]:
        import hashlib

        tables = self.ranks + self.variants + self.second_ranks
        return "ranked", hashlib.sha256(tables).hexdigest(), self.first_by_value


@cache
def unit_order(little_endian: bool) -> RankedOrder:
    """Binary nvarchar. `_BIN` compares the units after the first as they lie in memory."""
    ranks = unpack_integers("H", pack_integers("H", range(UNIT_COUNT)))
    if little_endian:
        ranks.byteswap()
    return RankedOrder(pack_integers("H", ranks), first_by_value=little_endian)


@cache
def page_order(varchar: "Varchar") -> RankedOrder:
    """Binary varchar: the order of the code page's bytes."""
    if varchar.is_utf8:
        # UTF-8 goes by code point, so the surrogates rise above all other units.
        count = len(_SURROGATES)
        high, rest = range(UNIT_COUNT - count, UNIT_COUNT), range(_SURROGATES.start, UNIT_COUNT - count)
        return RankedOrder(pack_integers("H", [*range(_SURROGATES.start), *high, *rest]))
    codes = varchar.page.encode(varchar.stored_units)
    if len(codes) == UNIT_COUNT:
        return RankedOrder(codes)
    # No lead byte is a character by itself, so a single byte ranks as if the lowest trail byte followed it.
    pairs = [b"", *varchar.page.encode("\0".join(varchar.stored_units[1:])).split(b"\0")]
    return RankedOrder(b"".join(pair.ljust(2, b"\0")[::-1] for pair in pairs))


@cache
def _byte_orders() -> Container:
    return Container(bundled("sql-server/varchar-orders.nls"), "varchar orders")


def has_byte_order(number: int) -> bool:
    return str(number) in _byte_orders()


@cache
def byte_order(varchar: "Varchar", number: int) -> RankedOrder:
    """One of the server's own orders, in which each byte has a letter and a variant of it."""
    codes, tables = varchar.page.encode(varchar.stored_units), _byte_orders().section(str(number))
    ranks, variants, second_ranks = (codes.translate(tables[start : start + 256]) for start in (0, 256, 512))
    return RankedOrder(ranks, variants, second_ranks)
