"""The pages that a table defines (section 3.1.5.1.1), and Symbol."""

from array import array
from functools import partial
from typing import TYPE_CHECKING

from nlscore._support.engine import has_kernel
from nlscore.codepages.flags import DecodeFlags, EncodeFlags
from nlscore.codepages.schemes.scheme import Reading, Scheme, Step, Writing
from nlscore.hooks.answers import LeadByteRule
from nlscore.tables.compiled.code_page import LEAD, UNMAPPED, CodePageTable, Lookup, code_bytes, lookup

if not TYPE_CHECKING and has_kernel("codepages"):
    from nlscore.codepages import _kernel as lookups
else:
    from nlscore.codepages.schemes import lookups

_PRIVATE_USE = range(0xE000, 0xF900)


class Tabular(Scheme):
    encode_flags = sum(EncodeFlags) - EncodeFlags.ERR_INVALID_CHARS.value
    decode_flags = sum(DecodeFlags)
    placeholders = _PRIVATE_USE
    """The files give these units to unassigned single bytes, which strict decoding refuses."""

    def __init__(self, table: CodePageTable, lead_byte_rule: LeadByteRule) -> None:
        self._table = table
        self._lead_byte_rule = lead_byte_rule
        self.title = table.title
        self.family = "double-byte" if table.pairs else "single-byte"
        self.default = code_bytes(table.default_code)
        self.longest_default = 2 if table.pairs else 1
        self._codes = table.exact[:]
        for unit, code in table.best_fits.items():
            self._codes[unit] = code
        self._singles: dict[Reading, Lookup] = {}
        self.quick_write = partial(lookups.encode, self._codes, self.default)
        self.quick_read = partial(lookups.decode, table.singles, table.pairs, table.default_unit)

    def _singles_for(self, how: Reading) -> Lookup:
        if how not in self._singles:
            self._singles[how] = array("H", (self._single(byte, how) for byte in range(0x100)))
        return self._singles[how]

    def _single(self, byte: int, how: Reading) -> int:
        if how.glyphs and byte in self._table.glyphs:
            return self._table.glyphs[byte]
        unit = self._table.singles[byte]
        folded = unit < 0x80 and byte not in (unit, self._table.exact[unit])
        refused = unit in self.placeholders or (how.wary and folded)
        return UNMAPPED if refused and not how.lenient else unit

    def write(self, text: str, state: int, how: Writing) -> tuple[bytes, int]:
        return lookups.encode(self._codes if how.best_fit else self._table.exact, how.default, text), 0

    def find_inexact(self, text: str, start: int, state: int) -> int:
        return lookups.find_unmapped(self._table.exact, text, start)

    def has_best_fit(self, character: str) -> bool:
        return ord(character) in self._table.best_fits

    def read(self, data: bytes, state: int, final: bool, how: Reading) -> Step:
        default = self._table.default_unit if how.lenient else UNMAPPED
        text, used = lookups.decode(self._singles_for(how), self._table.pairs, default, data)
        rest = data[used : used + 2]
        if not rest or (not final and len(rest) == 1 and self._table.singles[rest[0]] == LEAD):
            return Step(text, used)
        return Step(text, used, 0, *self._invalid(rest))

    def _invalid(self, rest: bytes) -> tuple[int, str]:
        """How many bytes Windows consumes at invalid input, and what it gives for them."""
        unit, default = self._table.singles[rest[0]], chr(self._table.default_unit)
        if unit != LEAD:
            return 1, default if unit == UNMAPPED else chr(unit)
        if rest[1:] not in (b"", b"\0"):
            return 2, default
        return (len(rest), "\0") if self._lead_byte_rule is LeadByteRule.NUL else (1, default)

    def blamed(self, invalid: bytes) -> int:
        # A stray lead byte must not make an error handler swallow the quote or newline after it.
        return 1 if invalid[-1] < 0x80 else len(invalid)


class Symbol(Tabular):
    """Page 42: controls are themselves, and bytes 20 to FF are U+F020 to U+F0FF."""

    encode_flags = decode_flags = 0
    always_strict = True
    placeholders = range(0)

    def __init__(self) -> None:
        units = {byte: byte if byte < 0x20 else 0xF000 + byte for byte in range(0x100)}
        codes = lookup({unit: byte for byte, unit in units.items()})
        table = CodePageTable(42, "Symbol", 0, 0, lookup(units, 0x100), {}, array("H"), codes, {})
        super().__init__(table, LeadByteRule.DEFAULT_CHARACTER)
        self.default, self.longest_default, self.quick_write = b"", 0, None
