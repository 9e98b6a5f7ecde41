"""Questions on code pages."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from nlscore.codepages import CodePage, DecodeFlags, EncodeError, EncodeFlags
from nlscore.recording.questions.sampling import SUPPLEMENTARY, UNITS, in_blocks, texts
from nlscore.recording.rows import Row

_BYTES = [f"{byte:02x}" for byte in range(256)]
_MIXED = "aA?~+\\\néĀ€ßΩя中日あｱ한क\u0301😀\ud800"
_COMPOSING = [
    "a",
    "e",
    "é",
    "e\u0301",
    "a\u0308",
    "q\u0301",
    "\u0301",
    "o\u0323\u0302",
    "か\u3099",
    "и\u0306",
]
_COMPANIONS = 0, EncodeFlags.DISCARD_NS, EncodeFlags.SEP_CHARS, EncodeFlags.DEFAULT_CHAR
_COMPOSING_PAGES = 437, 932, 1251, 1252, 1258
_TROUBLESOME_BYTES = "00 0a 0e 0f 1b 21 2b 2d 30 41 7b 7d 7e 80 81 8e 90 a0 a1 bf c2 e0 ed ef f0 f4 fe ff"


def of_page(page: CodePage) -> Iterator[Row]:
    def ask(op: str, rule: str, flags: int = 0, **fields: str) -> Row:
        return {
            "op": op,
            "rule": f"{page.family}: {rule}",
            "codepage": page.number,
            "flags": int(flags),
            **fields,
        }

    is_table = page.family.endswith("-byte")
    yield from in_blocks(ask("encode", "every unit"), "text", UNITS, 256)
    yield from in_blocks(ask("encode", "supplementary characters"), "text", SUPPLEMENTARY[::16], 256)
    if page.family == "single-byte":
        yield from in_blocks(ask("decode", "every byte"), "bytes", _BYTES, 32)
        yield from in_blocks(ask("decode", "glyphs", DecodeFlags.USE_GLYPH_CHARS), "bytes", _BYTES[:128], 32)
    else:
        yield from (ask("decode", "every byte", bytes=byte) for byte in _BYTES)
    if page.family == "double-byte":
        pairs = [lead + trail for lead in _BYTES[0x81:] for trail in _BYTES[0x20:]]
        yield from in_blocks(ask("decode", "every pair of bytes"), "bytes", pairs, 56)
    if is_table:
        strict = DecodeFlags.ERR_INVALID_CHARS
        yield from (ask("decode", "invalid bytes", strict, bytes=byte) for byte in _BYTES[0x80:])
        exact = ask("encode", "no best fit", EncodeFlags.NO_BEST_FIT_CHARS)
        yield from in_blocks(exact, "text", UNITS[:0x400], 128)

    yield from (ask("encode", "flags", flag, text="a") for flag in (*EncodeFlags, 0x1))
    yield from (ask("decode", "flags", flag, bytes="61") for flag in (*DecodeFlags, 0x3, 0x10))
    yield ask("encode", "default character", text="a\u0e01\u4e02", default="2a")
    for text in texts("mixed", _MIXED, 10 if is_table else 150, longest=8):
        yield ask("encode", "text", text=text)
        with suppress(EncodeError):
            yield ask("decode", "text", bytes=page.encode(text).hex())
    for data in texts("bytes", _TROUBLESOME_BYTES.split(), 0 if page.family == "single-byte" else 200):
        yield ask("decode", "invalid bytes", bytes=data)

    if page.number in _COMPOSING_PAGES:
        yield from in_blocks(ask("decode", "composite", DecodeFlags.COMPOSITE), "bytes", _BYTES[0x80:], 1)
        for text, companion in product(texts("composing", _COMPOSING, 30, longest=2), _COMPANIONS):
            yield ask("encode", "composite", EncodeFlags.COMPOSITE_CHECK | companion, text=text)
