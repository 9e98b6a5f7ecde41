"""ISO-2022 (section 3.1.5.1.2): RFC 1468 for Japanese, RFC 1557 for Korean and RFC 1922 for Chinese.

Each page borrows its characters from an EUC page, whose high bits tell the character set.
"""

import unicodedata
from collections.abc import Callable, Mapping
from enum import Enum, auto

from nlscore.codepages.schemes.scheme import Step
from nlscore.codepages.stateful.shifting import UNFINISHED, Shifting, exact_code, invalid, read_pair
from nlscore.tables.compiled.code_page import UNMAPPED, CodePageTable, code_bytes

ESC, SO, SI = b"\x1b", b"\x0e", b"\x0f"
BOTH_HIGH, LEAD_HIGH = 0x8080, 0x8000

# A state is a character set, in the low three bits, and these.
_SET = 0x7
_SHIFTED = 0x8
_SECOND_PLANE = 0x10


def _seven_bit(code: int) -> bytes:
    return (code & 0x7F7F).to_bytes(2, "big")


class _Iso2022(Shifting):
    family = "ISO-2022"
    escapes: Mapping[bytes, Callable[[int], int]]
    """How each escape sequence changes the reader's state."""

    def has_best_fit(self, character: str) -> bool:
        # Windows writes these as they are, and a reader takes them for shifts.
        return character in "\x0e\x0f\x1b"

    def _is_misread(self, text: str, index: int) -> bool:
        if text[index] == "\x1b":
            return text[index + 1 : index + 2] in ("$", "(", ")", "&", "N")
        return self.has_best_fit(text[index])

    def needs_next(self, character: str) -> bool:
        return character == "\x1b"

    def _read_control(self, ahead: bytes, state: int, final: bool) -> Step:
        if ahead.startswith(ESC):
            return self._read_escape(ahead, state, final)
        if ahead.startswith((SO, SI)):
            return Step("", 1, state | _SHIFTED if ahead.startswith(SO) else state & ~_SHIFTED)
        return Step(chr(ahead[0]), 1, state & ~_SHIFTED if ahead.startswith(b"\n") else state)

    def _read_escape(self, ahead: bytes, state: int, final: bool) -> Step:
        for escape, change in self.escapes.items():
            if ahead.startswith(escape):
                return Step("", len(escape), change(state))
            if escape.startswith(ahead) and not final:
                return UNFINISHED
        # A character set that the page lacks must not pass for ASCII. Other escapes are text.
        return invalid(1) if ahead[1:2] in (b"$", b"(") else Step("\x1b", 1, state)


def _designating(character_set: int, keep: int = 0) -> Callable[[int], int]:
    return lambda state: state & keep | character_set


class Kana(Enum):
    """What a Japanese page does with half-width katakana."""

    WIDENED = auto()
    ESCAPED = auto()
    SHIFTED = auto()


_ASCII, _ROMAN, _KANA, _JIS_0208, _JIS_0212 = range(5)
_SHIFTED_KANA = _ROMAN | _SHIFTED
_JAPANESE_ESCAPES = {
    _ASCII: ESC + b"(B",
    _ROMAN: ESC + b"(J",
    _KANA: ESC + b"(I",
    _JIS_0208: ESC + b"$B",
    _JIS_0212: ESC + b"$(D",
}
_HALF_WIDTH = range(0xFF61, 0xFFA0)
_KANA_OFFSET = 0xFF61 - 0x21
_ROMAN_LETTERS = {0x5C: "¥", 0x7E: "‾"}
_SPACING_MARKS = {"\uff9e": "\u309b", "\uff9f": "\u309c"}


class Japanese(_Iso2022):
    """Pages 50220 to 50222, on page 20932. They differ only in writing."""

    # An escape ends a shift, because Windows writes no SI after shifted kana.
    escapes = {escape: _designating(state) for state, escape in _JAPANESE_ESCAPES.items()} | {
        ESC + b"$@": _designating(_JIS_0208),
        ESC + b"$(B": _designating(_JIS_0208),
        ESC + b"&@": lambda state: state,
        ESC + b")I": lambda state: state,
    }
    resumption = _JAPANESE_ESCAPES[_ASCII]

    def __init__(self, title: str, table: CodePageTable, kana: Kana) -> None:
        super().__init__()
        self.title, self._table, self._kana = title, table, kana

    def has_best_fit(self, character: str) -> bool:
        widened = self._kana is Kana.WIDENED and ord(character) in _HALF_WIDTH
        return widened or super().has_best_fit(character)

    def write_one(self, character: str, state: int) -> tuple[bytes, int] | None:
        if ord(character) in _HALF_WIDTH:
            if self._kana is not Kana.WIDENED:
                wanted = _KANA if self._kana is Kana.ESCAPED else _SHIFTED_KANA
                return self._shift(state, wanted) + bytes([ord(character) - _KANA_OFFSET]), wanted
            character = _SPACING_MARKS.get(character) or unicodedata.ucd_3_2_0.normalize("NFKC", character)
        code = exact_code(self._table, character)
        if code is None:
            return None
        if code <= 0xFF:
            return self._shift(state, _ASCII) + code_bytes(code), _ASCII
        wanted = _JIS_0208 if code & 0x80 else _JIS_0212
        return self._shift(state, wanted) + _seven_bit(code), wanted

    @staticmethod
    def _shift(state: int, wanted: int) -> bytes:
        if state == wanted:
            return b""
        return _JAPANESE_ESCAPES[wanted & _SET] + (SO if wanted & _SHIFTED else b"")

    def finish(self, state: int) -> bytes:
        return self._shift(state, _ASCII)

    def read_one(self, ahead: bytes, state: int, final: bool) -> Step:
        byte = ahead[0]
        if byte <= 0x20 or byte == 0x7F:
            return self._read_control(ahead, state, final)
        if byte > 0x7F or state == _KANA or state & _SHIFTED:
            unit = (byte & 0x7F) + _KANA_OFFSET
            return Step(chr(unit), 1, state) if unit in _HALF_WIDTH else invalid(1)
        if state in (_JIS_0208, _JIS_0212):
            return read_pair(self._table, ahead[:2], BOTH_HIGH if state == _JIS_0208 else LEAD_HIGH, state)
        return Step(_ROMAN_LETTERS.get(byte, chr(byte)) if state == _ROMAN else chr(byte), 1, state)


KS_X_1001, GB_2312, CNS_11643 = 1, 2, 3
_BASE_PAGES = {KS_X_1001: 20949, GB_2312: 20936, CNS_11643: 20000}
_SHIFT_OUT_ESCAPES = {KS_X_1001: ESC + b"$)C", GB_2312: ESC + b"$)A", CNS_11643: ESC + b"$)G"}
_SECOND_PLANE_ESCAPE = ESC + b"$*H"
_SINGLE_SHIFT = ESC + b"N"


class ShiftOut(_Iso2022):
    """Pages 50225, 50227 and 50229: ASCII, and a double-byte set between SO and SI.

    Windows reaches the second plane of CNS 11643 with SO too, and RFC 1922 with ESC N. Both are read.
    """

    escapes = {escape: _designating(state, keep=_SHIFTED) for state, escape in _SHIFT_OUT_ESCAPES.items()} | {
        _SECOND_PLANE_ESCAPE: lambda state: state | _SECOND_PLANE,
        _SINGLE_SHIFT: lambda state: state,
        ESC + b"(B": lambda state: state,
    }
    resumption = SI

    def __init__(self, title: str, tables: Callable[[int], CodePageTable], character_set: int) -> None:
        super().__init__()
        self.title, self._tables, self._set = title, tables, character_set
        self._table = tables(_BASE_PAGES[character_set])

    def write_one(self, character: str, state: int) -> tuple[bytes, int] | None:
        code = exact_code(self._table, character)
        if code is None:
            return None
        if code <= 0xFF:
            return self.finish(state) + code_bytes(code), state & ~_SHIFTED
        wanted = self._set if code & 0x80 else _SECOND_PLANE
        escape = b"" if state & ~_SHIFTED == wanted else _SHIFT_OUT_ESCAPES.get(wanted, _SECOND_PLANE_ESCAPE)
        return escape + (b"" if state & _SHIFTED else SO) + _seven_bit(code), wanted | _SHIFTED

    def finish(self, state: int) -> bytes:
        return SI if state & _SHIFTED else b""

    def read_one(self, ahead: bytes, state: int, final: bool) -> Step:
        byte = ahead[0]
        if ahead.startswith(_SINGLE_SHIFT):
            step = self._read_second_plane(ahead[2:], state & ~_SECOND_PLANE)
            return step._replace(used=step.used and 4, invalid=step.invalid and 2 * step.invalid)
        if byte <= 0x20 or byte == 0x7F:
            return self._read_control(ahead, state, final)
        if byte > 0x7F or not state & _SHIFTED:
            unit = self._table.singles[byte]
            return Step(chr(unit), 1, state) if unit < UNMAPPED else invalid(1)
        if state & _SECOND_PLANE:
            return self._read_second_plane(ahead[:2], state)
        return read_pair(self._tables(_BASE_PAGES[state & _SET or self._set]), ahead[:2], BOTH_HIGH, state)

    def _read_second_plane(self, pair: bytes, state: int) -> Step:
        return read_pair(self._tables(_BASE_PAGES[CNS_11643]), pair, LEAD_HIGH, state)
