"""UTF-7 (section 3.1.5.1.5, RFC 2152), as Windows writes and reads it.

Spare bits are kept as an integer with a 1 above them, which marks how many there are.
"""

import re
from base64 import b64decode, b64encode

from nlscore.codepages.schemes.scheme import Reading, Scheme, Step, Writing

_DIRECT = r"A-Za-z0-9'(),\-./:? \t\r\n\0"
_PIECE = re.compile(rf"([{_DIRECT}+]+)|[^{_DIRECT}+]+")
_BASE64 = re.compile(rb"[A-Za-z0-9+/]+")
_POSSIBLE_RUN = re.compile(rb"(?:^[A-Za-z0-9/]|\+)[A-Za-z0-9+/]*")
_NO_BITS = 1
_PADDINGS = (0, 0b1_00, 0b1_0000)

# The reader's modes, in the low two bits of its state.
_OUTSIDE, _AFTER_PLUS, _INSIDE = range(3)
_MODE = 0b11


def _regroup(spare: int, bits: int, count: int, size: int) -> tuple[int, int, int]:
    """Append `count` bits to the spare ones: the whole groups of `size`, their count, and the new spare."""
    joined = spare << count | bits
    groups, left = divmod(joined.bit_length() - 1, size)
    return joined >> left ^ 1 << groups * size, groups, joined & (1 << left) - 1 | 1 << left


def _to_base64(bits: int, digits: int) -> bytes:
    padding = -digits % 4
    return b64encode((bits << 6 * padding).to_bytes((digits + padding) // 4 * 3, "big"))[:digits]


def _from_base64(digits: bytes) -> int:
    padding = -len(digits) % 4
    return int.from_bytes(b64decode(digits + b"A" * padding), "big") >> 6 * padding


class Utf7(Scheme):
    title = "UTF-7"
    family = "Unicode"
    default = b""
    longest_default = 0
    reads_units = closes_each_write = settles_at_a_pause = True

    def write(self, text: str, state: int, how: Writing) -> tuple[bytes, int]:
        """The state is 0 outside a run, and the spare bits inside one."""
        output = bytearray()
        for piece in _PIECE.finditer(text):
            if piece[1]:
                output += self.finish(state) + piece[1].encode().replace(b"+", b"+-")
                state = 0
            else:
                units = piece[0].encode("utf-16-be", "surrogatepass")
                output += b"" if state else b"+"
                bits, digits, state = _regroup(
                    state or _NO_BITS, int.from_bytes(units, "big"), 8 * len(units), 6
                )
                output += _to_base64(bits, digits)
        return bytes(output), state

    def finish(self, state: int) -> bytes:
        if not state:
            return b""
        bits, digits, _ = _regroup(state, 0, 5, 6)
        return _to_base64(bits, digits) + b"-"

    def find_inexact(self, text: str, start: int, state: int) -> int:
        return len(text)

    def read(self, data: bytes, state: int, final: bool, how: Reading) -> Step:
        """A run that Windows drops a part of is invalid at its last byte, which waits for the run to end."""
        parts, position = [], 0
        for run in () if how.lenient else _POSSIBLE_RUN.finditer(data):
            last, ender = run.end() - 1, data[run.end() : run.end() + 1]
            text, state = _decode(data[position:last], state)
            parts.append(text)
            position = last
            text, after = _decode(data[last : run.end()], state)
            if after & _MODE != _OUTSIDE and not (ender or final):
                return Step("".join(parts), last, state)
            if _ends_badly(after, ender):
                return Step("".join(parts), last, after, 1, text)
        text, state = _decode(data[position:], state)
        return Step("".join([*parts, text]), len(data), state)


def _ends_badly(state: int, ender: bytes) -> bool:
    """RFC 2152, rule 2: a `+` opens a run or is `+-`, and only the zeros that pad a digit are left over."""
    if state & _MODE == _AFTER_PLUS:
        return ender != b"-"
    return state & _MODE == _INSIDE and state >> 2 not in _PADDINGS


def _decode(data: bytes, state: int) -> tuple[str, int]:
    spare, mode = state >> 2 or _NO_BITS, state & _MODE
    parts, position = [], 0
    while position < len(data):
        if mode == _OUTSIDE:
            plus = data.find(b"+", position)
            end, mode = (len(data), _OUTSIDE) if plus < 0 else (plus, _AFTER_PLUS)
            parts.append(data[position:end].decode("latin-1"))
            position = end + 1
        elif run := _BASE64.match(data, position):
            bits, units, spare = _regroup(spare, _from_base64(run[0]), 6 * len(run[0]), 16)
            parts.append(bits.to_bytes(2 * units, "big").decode("utf-16-be", "surrogatepass"))
            position, mode = run.end(), _INSIDE
        else:
            ender = data[position]
            if ender == ord("-"):
                parts.append("+" if mode == _AFTER_PLUS else "")
                position += 1
            # After a byte above 7F, Windows carries the spare bits into the next run.
            spare, mode = spare if ender > 0x7F else _NO_BITS, _OUTSIDE
    return "".join(parts), (0 if spare == _NO_BITS else spare) << 2 | mode
