"""Cells as numbers, for a column that is sorted by value."""

import re
from functools import cache

from nlscore.files.document import Number

_EXPONENT_BYTES = 8
_NINES_COMPLEMENT = str.maketrans("0123456789", "9876543210")


@cache
def _pattern(decimal_comma: bool) -> re.Pattern[str]:
    point, separator = (",", r"\.") if decimal_comma else (r"\.", ",")
    group = f"{separator}[0-9]{{3}}"
    # One separator with no decimals after it, as in 1,234, may be another language's decimal mark.
    groups = rf"(?:{group}){{2,}}|{group}(?={point})|(?:[ '\xa0\u202f][0-9]{{3}})+"
    whole = f"[0-9]{{1,3}}(?:{groups})|[0-9]*"
    return re.compile(rf"([-+−]?)(?={point}?[0-9])({whole})(?:{point}([0-9]*))?(?:[eE]([-+]?[0-9]{{1,9}}))?")


def number_key(cell: str, decimal_comma: bool) -> bytes | None:
    """Bytes that order exactly as the number does, or None if it is none. An empty cell comes first."""
    text = cell.strip()
    if not text:
        return b""
    found = _pattern(decimal_comma and not isinstance(cell, Number)).fullmatch(text)
    if not found:
        return None
    sign, whole, fraction, exponent = found.groups("")
    digits = ((whole if whole.isdigit() else re.sub("[^0-9]", "", whole)) + fraction).lstrip("0")
    if not digits:
        return b"0"
    magnitude = len(digits) - len(fraction) + int(exponent or 0)
    digits = digits.rstrip("0")
    if sign in ("", "+"):
        return b"1" + _biased(magnitude) + digits.encode()
    # The closing mark is above every digit, and so puts -1.5 before -1.
    return b"-" + _biased(-magnitude) + digits.translate(_NINES_COMPLEMENT).encode() + b":"


def _biased(magnitude: int) -> bytes:
    return (magnitude + (1 << 8 * _EXPONENT_BYTES - 1)).to_bytes(_EXPONENT_BYTES, "big")
