"""A `str` seen as Windows sees it: one character for each UTF-16 code unit."""

import re
import struct

_SUPPLEMENTARY = re.compile("[\U00010000-\U0010ffff]")


def _surrogate_pair(match: re.Match[str]) -> str:
    high, low = divmod(ord(match[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)


def to_units(text: str) -> str:
    """Split each character above U+FFFF into its two surrogates."""
    return text if text.isascii() else _SUPPLEMENTARY.sub(_surrogate_pair, text)


def from_units(units: str) -> str:
    """Join each surrogate pair into one character, and keep lone surrogates."""
    return pack_units(units).decode("utf-16-le", "surrogatepass")


def pack_units(text: str) -> bytes:
    """UTF-16LE, lone surrogates included."""
    return text.encode("utf-16-le", "surrogatepass")


def unpack_units(data: bytes | bytearray) -> str:
    """One character for each two bytes of UTF-16LE, with no surrogates joined."""
    return "".join(map(chr, struct.unpack(f"<{len(data) // 2}H", data)))


def python_span(text: str, start: int, end: int) -> tuple[int, int]:
    """The indices in `text` of a span of its units, widened to whole characters."""
    first, last = start, end
    for pairs_before, match in enumerate(_SUPPLEMENTARY.finditer(text)):
        high_unit = match.start() + pairs_before
        if high_unit >= end:
            break
        first -= high_unit < start
        last -= high_unit + 1 < end
    return first, last
