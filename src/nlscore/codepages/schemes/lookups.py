"""The inner loops of single- and double-byte pages. The C kernel has the same three functions."""

import codecs

from nlscore.tables.compiled.code_page import LEAD, UNMAPPED, Lookup, code_bytes


def encode(codes: Lookup, default: bytes, text: str, /) -> bytes:
    """Section 3.1.5.1.1.2: each unit's code, or the default."""

    def spelled(point: int) -> bytes:
        if point > 0xFFFF:
            return default * 2
        return default if codes[point] == UNMAPPED else code_bytes(codes[point])

    spellings = {point: spelled(point).decode("latin-1") for point in map(ord, set(text))}
    return str.translate(text, spellings).encode("latin-1")


def find_unmapped(codes: Lookup, text: str, start: int, /) -> int:
    """The index of the first character from `start` that has no code, or the length of `text`."""
    for index in range(start, len(text)):
        point = ord(text[index])
        if point > 0xFFFF or codes[point] == UNMAPPED:
            return index
    return len(text)


def decode(singles: Lookup, pairs: Lookup, default: int, data: bytes, /) -> tuple[str, int]:
    """Section 3.1.5.1.1.3: the text, and the count of bytes used.

    It stops at a lead byte before NUL or the end, and where a unit and `default` are both UNMAPPED.
    """
    if not pairs:
        return _decode_singles(singles, default, data)
    units, position = [], 0
    while position < len(data):
        unit, length = singles[data[position]], 1
        if unit == LEAD:
            if position + 1 == len(data) or not data[position + 1]:
                break
            unit, length = pairs[data[position] << 8 | data[position + 1]], 2
        if unit >= UNMAPPED and (unit := default) == UNMAPPED:
            break
        units.append(unit)
        position += length
    return "".join(map(chr, units)), position


def _decode_singles(singles: Lookup, default: int, data: bytes) -> tuple[str, int]:
    characters = "".join([chr(default if unit >= UNMAPPED else unit) for unit in singles])
    try:
        return codecs.charmap_decode(data, "strict", characters)
    except UnicodeDecodeError as error:
        return _decode_singles(singles, default, data[: error.start])
