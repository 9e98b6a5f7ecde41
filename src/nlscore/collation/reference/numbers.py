"""Runs of digits under DIGITS_AS_NUMBERS. The order is recorded on Windows; the bytes only on Wine."""

LONGEST_RUN = 19
ZEROS = (
    "\u0030\u0660\u06f0\u0966\u09e6\u0a66\u0ae6\u0b66\u0be6\u0c66\u0ce6\u0d66\u0e50\u0ed0"
    "\u0f20\u1040\u1090\u17e0\u1810\u1946\u1bb0\u1c40\u1c50\ua620\ua8d0\ua900\uaa50\uff10"
)
_ZERO_OF = {chr(ord(zero) + value): zero for zero in ZEROS for value in range(10)}
_PREFIX = b"\x0d\x02"
_OFFSET = 2  # keeps the separator and the terminator out of the key


def is_digit(unit: str) -> bool:
    return unit in _ZERO_OF


def read(units: str, start: int) -> tuple[int, bytes] | None:
    """The end and primary weight of the run of one script's digits that starts here."""
    if (zero := _ZERO_OF.get(units[start])) is None:
        return None
    end, limit = start, min(start + LONGEST_RUN, len(units))
    while end < limit and _ZERO_OF.get(units[end]) == zero:
        end += 1
    significant = units[start:end].lstrip(zero)
    nibbles = [_OFFSET + ord(digit) - ord(zero) for digit in zero * (len(significant) % 2) + significant]
    packed = [high << 4 | low for high, low in zip(nibbles[::2], nibbles[1::2], strict=True)]
    leading_zeros = end - start - len(significant)
    return end, _PREFIX + bytes([_OFFSET + len(significant), *packed, 0xFE - leading_zeros])
