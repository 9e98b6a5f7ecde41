"""Punycode after a prefix (sections 3.1.5.4.4 and 3.1.5.4.5, RFC 3492)."""

from bisect import bisect

from nlscore.idn.errors import IdnError

DOMAIN_PREFIX = "xn--"
LOCAL_PREFIX = "xl--"

_DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789"
_BASE = len(_DIGITS)


def encoded(text: str, prefix: str) -> str:
    """Its time is quadratic, so callers bound the length first."""
    return text if text.isascii() else prefix + _punycode(text)


def _punycode(text: str) -> str:
    """RFC 3492, section 6.3. Python's codec gives the same, but scans the text twice for each character."""
    placed, waiting = [], []
    for index, character in enumerate(text):
        if character < "\x80":
            placed.append(index)
        else:
            waiting.append((ord(character), index))
    output = text.encode("ascii", "ignore").decode() + "-" if placed else ""
    last_point, next_place, bias, damping = 0x80, 0, 72, 700
    for point, index in sorted(waiting):
        place = bisect(placed, index)
        placed.insert(place, index)
        delta = (point - last_point) * len(placed) + place - next_place
        output += _digits(delta, bias)
        delta //= damping
        last_point, next_place, bias, damping = point, place + 1, _bias(delta + delta // len(placed)), 2
    return output


def _digits(number: int, bias: int) -> str:
    """Section 3.3: an integer that tells its own length."""
    digits, level = "", _BASE - bias
    while number >= (threshold := 1 if level < 1 else 26 if level > 26 else level):
        number, digit = divmod(number - threshold, _BASE - threshold)
        digits += _DIGITS[threshold + digit]
        level += _BASE
    return digits + _DIGITS[number]


def _bias(delta: int) -> int:
    """Section 6.1, after the delta is scaled."""
    bias = 0
    while delta > 455:
        delta //= _BASE - 1
        bias += _BASE
    return bias + _BASE * delta // (delta + 38)


def decoded(text: str, prefix: str) -> str:
    if not text.lower().startswith(prefix):
        return text
    body = text[len(prefix) :]
    # RFC 3492, section 6.2: a hyphen is a delimiter only after some text. Python's codec skips it anyway.
    if body.rfind("-") == 0:
        raise IdnError("punycode", text)
    try:
        return body.encode("ascii").decode("punycode")
    except UnicodeError as error:
        raise IdnError("punycode", text) from error
