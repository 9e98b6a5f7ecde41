"""Every page gives its own characters back, whole and in pieces."""

import random

import pytest

from nlscore import CodePage
from nlscore.codepages import all_code_pages
from support import heavy

NUMBERS = [page.number for page in all_code_pages()]
PLANE = "".join(chr(point) for point in range(0x10000) if not 0xD800 <= point < 0xE000) + "😀\U0010ffff"

# Bytes that mean something in some page, so that random strings of them reach every state.
FRAGMENTS = [
    *(bytes([byte]) for byte in b"\0\n\x0e\x0f\x1b !+-/0AN$(~\x7f"),
    *(bytes([byte]) for byte in b"\x80\x81\x90\xa0\xa6\xbf\xd8\xdc\xe8\xe9\xf0\xff"),
    *b"\x1b$B \x1b(I \x1b(J \x1b$(D \x1b$)A \x1b$)G \x1b$*H \x1bN".split(),
    *b"~{ ~} +2D3 eAA 0! \xef\x43 \xef\x40".split(),
    *(b"\xed\xa0\xbd", b"\xed\xb8\x80", b"\xf0\x9f\x98", b"\x81\x30", b"\x3d\xd8", b"\0\0"),
]


def pieces(sequence, chance, longest):
    position = 0
    while position < len(sequence):
        yield sequence[position : (position := position + chance.randint(1, longest))]


def own_characters(page):
    """Those that the page writes exactly."""
    own, position = [], 0
    if page.family == "single-byte":
        return [c for c in page.decode(bytes(range(256))) if not page.losses(c)]
    for loss in page.losses(PLANE):
        own += PLANE[position : loss.start]
        position = loss.end
    return [*own, *PLANE[position:]]


@pytest.mark.parametrize("number", NUMBERS)
@heavy
def test_own_characters(number):
    page, chance = CodePage("10", number), random.Random(number)
    # By design, an ISCII nukta joins the letter before it, and ESC the bytes after it.
    characters = [
        c for c in own_characters(page) if page.family != "ISCII" or c not in "\u093c\u09bc\u0a3c\u0abc\u0b3c"
    ]
    characters = [c for c in characters if c != "\x1b"]
    assert len(characters) > 60
    chance.shuffle(characters)
    text = "".join(characters)
    data = page.encode(text, strict=True)
    assert page.decode(data) == text

    text = text[:1500]
    data, codec = page.encode(text), page.codec_info()
    encoder, decoder = codec.incrementalencoder(), codec.incrementaldecoder("windows")
    written = [encoder.encode(piece, False) for piece in pieces(text, chance, 5)]
    assert b"".join(written) + encoder.encode("", True) == data
    assert "".join(map(decoder.decode, pieces(data, chance, 5))) + decoder.decode(b"", True) == text


@pytest.mark.parametrize("errors", ["windows", "backslashreplace"])
@pytest.mark.parametrize("release", ["xp", "10"])
@pytest.mark.parametrize("number", [932, 1200, 12001, 50222, 50225, 50229, 52936, 54936, 57002, 65000, 65001])
@heavy
def test_a_split_changes_nothing_even_in_noise(number, release, errors):
    codec, chance = CodePage(release, number).codec_info(), random.Random(number)
    for _ in range(150):
        data = b"".join(chance.choices(FRAGMENTS, k=chance.choice([3, 8, 40])))
        state, parts = (b"", 0), []
        for piece in [*pieces(data, chance, 3), b""]:
            decoder = codec.incrementaldecoder(errors)
            decoder.setstate(state)
            parts.append(decoder.decode(piece, not piece))
            state = decoder.getstate()
        assert "".join(parts) == codec.decode(data, errors)[0], data


@pytest.mark.parametrize("release", ["xp", "10"])
@pytest.mark.parametrize("number", [1200, 54936, 65000, 65001])
def test_a_surrogate_pair_split_between_pieces(number, release):
    page = CodePage(release, number)
    first, second = (page.codec_info().incrementalencoder() for _ in range(2))
    data = first.encode("a\ud83d", False)
    second.setstate(first.getstate())
    assert data + second.encode("\ude00", True) == page.encode("a😀")
