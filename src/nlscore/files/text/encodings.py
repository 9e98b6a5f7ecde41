"""How a file's bytes become text, and become the same bytes again."""

import codecs
from collections.abc import Callable, Sequence
from typing import Any

from attrs import frozen

from nlscore.errors import UnsupportedError

_UNICODE_PAGES = {
    "65001": "utf-8",
    "1200": "utf-16-le",
    "1201": "utf-16-be",
    "12000": "utf-32-le",
    "12001": "utf-32-be",
}
_UNICODE_NAMES = {
    **{name.replace("-", ""): name for name in (*_UNICODE_PAGES.values(), "utf-16", "utf-32")},
    **{prefix + page: name for page, name in _UNICODE_PAGES.items() for prefix in ("", "cp", "windows")},
    "utf8sig": "utf-8",
    "utf8bom": "utf-8",
    "ucs2": "utf-16",
    "unicode": "utf-16",
}
# ISO-2022, HZ, ISCII and UTF-7: what a line's bytes mean depends on the lines before it.
_SHIFTING_PAGES = frozenset((*range(50220, 50230), 52936, *range(57002, 57012), 65000))


@frozen
class Encoding:
    """A file's text is held in a stored form that `codec` turns back into the original bytes.

    For Unicode that form is the text itself. A code page may give two byte sequences one character,
    so its stored form has a character for each byte, and `interpret` makes text of it.
    """

    name: str
    codec: codecs.CodecInfo
    errors: str = "strict"
    mark: bytes = b""
    interpret: Callable[[str], str] | None = None

    def text(self, stored: str) -> str:
        return self.interpret(stored) if self.interpret else stored


def unicode_name(name: str | int) -> str | None:
    """Python's name for UTF-8, UTF-16 or UTF-32, however it is spelled."""
    return _UNICODE_NAMES.get("".join(filter(str.isalnum, str(name).lower())))


def unicode_encoding(name: str, mark: bytes = b"") -> Encoding:
    # Windows allows lone surrogates in names, so lists of names hold them.
    return Encoding(spelled(name), codecs.lookup(name), "surrogatepass", mark)


def spelled(name: str) -> str:
    """`UTF-16LE` for `utf-16-le`."""
    return name.upper().replace("-LE", "LE").replace("-BE", "BE")


def page_of_locale(name: str | None) -> int | None:
    """CP_ACP or one of its siblings, if the name is `ansi`, `oem` or `mac` in any spelling."""
    if name is None or unicode_name(name):
        return None
    from nlscore.codepages.names import page_number
    from nlscore.codepages.system_pages import SYSTEM_PAGES

    number = page_number(name)
    return number if number in SYSTEM_PAGES else None


def encoding_in(name: str | None, locales: Sequence[str | int]) -> str | None:
    """The encoding's name, with `ansi`, `oem` and `mac` turned into the number of these locales' page."""
    if (number := page_of_locale(name)) is None:
        return name
    from nlscore.codepages.system_pages import locale_page

    if not locales:
        raise UnsupportedError(
            f"the page of --encoding {name} depends on a locale; add one, such as --locale en-US, "
            "or give the page's number"
        )
    first, *others = dict.fromkeys(locale_page(number, locale) for locale in locales)
    if others:
        raise UnsupportedError(
            f"these locales differ in their {name} page; settle it with --encoding {first} or {others[0]}"
        )
    return str(first)


def legacy_encoding(name: str) -> Encoding:
    from nlscore.codepages import find_code_page

    page = find_code_page(name)
    codec, title = page.codec_info(), f"code page {page.number}"
    if page.number in _SHIFTING_PAGES:
        return Encoding(title, codec)
    carriage_return, line_feed = page.encode("\r"), page.encode("\n")
    if carriage_return != b"\r" or page.decode(line_feed) != "\n":
        raise UnsupportedError(f"{title} has no line ends, so it cannot hold a list of values")
    bytewise = _bytewise_codec(line_feed[0])
    return Encoding(title, bytewise, interpret=lambda stored: codec.decode(bytewise.encode(stored)[0])[0])


def _bytewise_codec(line_feed: int) -> codecs.CodecInfo:
    """Latin-1, but with LF where the page has it: EBCDIC has it at 25 or 15."""
    swap = bytes.maketrans(bytes([line_feed, 0x0A]), bytes([0x0A, line_feed]))

    class Encoder(codecs.IncrementalEncoder):
        def encode(self, input: str, final: bool = False) -> bytes:
            return input.encode("latin-1").translate(swap)

    class Decoder(codecs.IncrementalDecoder):
        def decode(self, input: Any, final: bool = False) -> str:
            return bytes(input).translate(swap).decode("latin-1")

    return codecs.CodecInfo(
        lambda text, errors="strict", /: (Encoder().encode(text), len(text)),
        lambda data, errors="strict", /: (Decoder().decode(data), len(data)),
        incrementalencoder=Encoder,
        incrementaldecoder=Decoder,
    )
