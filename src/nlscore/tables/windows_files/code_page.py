"""The c_NNN.nls files of a Windows installation, from XP to the present.

Every number is a little-endian word. A header comes first, then the tables that decode, then one code
for each of the 65,536 units.
"""

from array import array

from nlscore.errors import TableError
from nlscore.tables.compiled.code_page import LEAD, UNMAPPED, CodePageTable, Lookup, lookup
from nlscore.tables.compiled.container import unpack_integers

_HEADER_WORDS = 13
_LEAD_RANGES = slice(14, 26)
_SINGLES = _HEADER_WORDS + 1
_ROW, _UNITS = 0x100, 0x10000
_MARKS = {1: 0, 2: 4}
"""The word before the encoding table, by the most bytes in a character."""

SIGNATURE = _HEADER_WORDS.to_bytes(2, "little")


def read_code_page(data: bytes, name: str) -> CodePageTable:
    """The page in a file's content."""
    try:
        return _table(data)
    except ValueError as error:
        raise TableError(f"{name}: not a sound Windows code page file: {error}") from error


def _table(data: bytes) -> CodePageTable:
    if not data.startswith(SIGNATURE):
        raise ValueError(f"it lacks the header of {_HEADER_WORDS} words that Windows has had since XP")
    if len(data) < 2 * _SINGLES:
        raise ValueError("it is cut short within its header")
    _, number, width, default_code, default_unit, *echoes = unpack_integers("H", data[: _LEAD_RANGES.start])
    if width not in _MARKS:
        raise ValueError(f"it claims {width} bytes in a character, not 1 or 2")
    start = 2 * (_SINGLES + unpack_integers("H", data[_LEAD_RANGES.stop : 2 * _SINGLES])[0])
    if len(data) != (size := start + width * _UNITS):
        raise ValueError(f"it has {len(data):,} bytes, where its header makes it {size:,}")
    words = unpack_integers("H", data[2 * _SINGLES : start])
    codes = unpack_integers("H", data[start:]) if width == 2 else array("H", iter(data[start:]))
    leads = _lead_bytes(data[_LEAD_RANGES], width)
    units, glyphs = _decoding(words, leads, width)
    if echoes != [units.get(default_code), codes[default_unit]]:
        raise ValueError("the default character in its header disagrees with its tables")
    if max(default_code, default_unit, *units.values(), *glyphs.values()) >= UNMAPPED:
        raise ValueError("it decodes to U+FFFE or U+FFFF, which are no characters")
    if stray := set(codes) - units.keys() - set(range(_ROW)):
        raise ValueError(f"it encodes to {min(stray):04X}, whose first byte is no lead byte")

    # A gap holds a filler, which is a mapping only where the other direction agrees,
    # or in a 7-bit page such as US-ASCII, where byte 80 is NUL again.
    drops_high_bit = all(units.get(0x80 + byte) == units.get(byte) for byte in range(0x80))
    units = {
        code: unit
        for code, unit in units.items()
        if unit != (0 if code < _ROW else default_unit) or codes[unit] == code or drops_high_bit
    }
    exact = {unit: code for code, unit in units.items() if codes[unit] == code}
    return CodePageTable(
        number,
        "",
        default_code,
        default_unit,
        lookup(
            {code: unit for code, unit in units.items() if code < _ROW} | dict.fromkeys(leads, LEAD), _ROW
        ),
        glyphs,
        lookup({code: unit for code, unit in units.items() if code >= _ROW}) if leads else array("H"),
        lookup(exact),
        {unit: code for unit, code in enumerate(codes) if code != default_code and unit not in exact},
    )


def _lead_bytes(ranges: bytes, width: int) -> list[int]:
    spans = [span for span in zip(ranges[::2], ranges[1::2], strict=True) if any(span)]
    if bool(spans) != (width == 2) or not all(0 < first <= last < 0xFF for first, last in spans):
        raise ValueError("its ranges of lead bytes are impossible")
    return [byte for first, last in spans for byte in range(first, last + 1)]


def _decoding(words: Lookup, leads: list[int], width: int) -> tuple[dict[int, int], dict[int, int]]:
    """The unit of each code, fillers included, and the glyph of each byte that has one."""

    def take(start: int, count: int) -> Lookup:
        if start + count >= len(words):
            raise ValueError("a decoding table runs into the encoding table")
        return words[start : start + count]

    units = dict(enumerate(take(0, _ROW)))
    (glyph_count,) = take(_ROW, 1)
    if glyph_count not in (0, _ROW):
        raise ValueError(f"it claims {glyph_count} glyphs, not 0 or {_ROW}")
    glyphs = {byte: unit for byte, unit in enumerate(take(_ROW + 1, glyph_count)) if unit != units[byte]}
    (range_count,) = take(_ROW + 1 + glyph_count, 1)
    base = _ROW + 2 + glyph_count
    offsets = {lead: offset for lead, offset in enumerate(take(base, _ROW if range_count else 0)) if offset}
    if offsets.keys() != set(leads):
        raise ValueError("its lead bytes are not those that have a table")
    for lead, offset in offsets.items():
        if offset % _ROW:
            raise ValueError(f"the table of the lead byte {lead:02X} is out of place")
        del units[lead]
        units.update(enumerate(take(base + offset, _ROW), lead << 8))
    if words[-1] != _MARKS[width]:
        raise ValueError("its encoding table is not where its header says")
    return units, glyphs
