"""A `str` seen as Windows sees it: one character for each UTF-16 code unit."""

import re

_SUPPLEMENTARY = re.compile("[\U00010000-\U0010ffff]")


def _surrogate_pair(match: re.Match[str]) -> str:
    high, low = divmod(ord(match[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)


def to_units(text: str) -> str:
    """Split each character above U+FFFF into its two surrogates."""
    return text if text.isascii() else _SUPPLEMENTARY.sub(_surrogate_pair, text)


def from_units(units: str) -> str:
    """Join each surrogate pair into one character, and keep lone surrogates."""
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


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
