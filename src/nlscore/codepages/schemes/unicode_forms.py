"""The pages that hold all of Unicode, on Python's codecs: UTF-8, UTF-16, UTF-32 and GB18030."""

import re

from nlscore._support.utf16 import from_units
from nlscore.codepages.flags import DecodeFlags, EncodeFlags
from nlscore.codepages.schemes.scheme import REPLACEMENT, Reading, Scheme, Step, Writing

_LONE_SURROGATE = re.compile(
    "[\ud800-\udfff](?:(?<=[\ud800-\udbff])(?![\udc00-\udfff])|(?<=[\udc00-\udfff])(?<![\ud800-\udbff].))"
)
_NARROW_LEAD = re.compile(rb"[\xe0\xed\xf0\xf4][\x80-\xbf]")


class UnicodeForm(Scheme):
    """Lone surrogates and invalid bytes become U+FFFD."""

    family = "Unicode"
    encode_flags = EncodeFlags.ERR_INVALID_CHARS.value
    decode_flags = DecodeFlags.ERR_INVALID_CHARS.value
    longest_default = 0
    errors = "strict"
    substitute = REPLACEMENT

    def __init__(self, python_name: str) -> None:
        self.python_name = python_name
        self.title = python_name.upper()
        self.default = REPLACEMENT.encode(python_name)

    def write(self, text: str, state: int, how: Writing) -> tuple[bytes, int]:
        try:
            return text.encode(self.python_name), 0
        except UnicodeEncodeError:
            return self._mended(from_units(text)).encode(self.python_name, self.errors), 0

    def _mended(self, text: str) -> str:
        return _LONE_SURROGATE.sub(REPLACEMENT, text)

    def find_inexact(self, text: str, start: int, state: int) -> int:
        lone = None if text.isascii() else _LONE_SURROGATE.search(text, start)
        return lone.start() if lone else len(text)

    def needs_next(self, character: str) -> bool:
        return "\ud800" <= character <= "\udbff"

    def read(self, data: bytes, state: int, final: bool, how: Reading) -> Step:
        try:
            return Step(data.decode(self.python_name, self.errors), len(data))
        except UnicodeDecodeError as error:
            start, end = error.start, self._invalid_end(data, error, final)
        text = data[:start].decode(self.python_name, self.errors)
        if end == len(data) and not final:
            return Step(text, start)
        return Step(text, start, 0, end - start, self.substitute)

    def _invalid_end(self, data: bytes, error: UnicodeDecodeError, final: bool) -> int:
        return error.end


class Gb18030(UnicodeForm):
    """Section 3.1.5.1.3. Windows has the mapping of 2000, as Python does."""

    def __init__(self) -> None:
        super().__init__("gb18030")

    def _invalid_end(self, data: bytes, error: UnicodeDecodeError, final: bool) -> int:
        # Python blames all of a short tail, whatever ASCII it holds.
        return error.start + 1 if final else error.end


class Utf8(UnicodeForm):
    """Section 3.1.5.1.6, under `Utf8Rules.REPLACING`."""

    def __init__(self) -> None:
        super().__init__("utf-8")

    def _invalid_end(self, data: bytes, error: UnicodeDecodeError, final: bool) -> int:
        # Unlike Python, Windows takes a lead byte and a continuation outside its range as one fault.
        return max(error.end, error.start + 2) if _NARROW_LEAD.match(data, error.start) else error.end


class LenientUtf8(Utf8):
    """Under `Utf8Rules.LENIENT`, surrogates pass through and other invalid bytes are dropped."""

    encode_flags = 0
    reads_units = True
    errors = "surrogatepass"
    substitute = ""

    def _mended(self, text: str) -> str:
        return text

    def find_inexact(self, text: str, start: int, state: int) -> int:
        return len(text)
