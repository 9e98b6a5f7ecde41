"""Single- and double-byte pages, their flags, and what they lose."""

import pickle

import pytest

from nlscore import CodePage, DecodeFlags, EncodeFlags, NlsError
from nlscore.codepages import DecodeError, EncodeError, Loss, LossKind, all_code_pages, find_code_page
from nlscore.errors import UnknownNameError, UnsupportedError

LATIN, JAPANESE = CodePage("10", 1252), CodePage("10", 932)
COMPOSE = EncodeFlags.COMPOSITE_CHECK


def test_best_fit_and_default():
    assert LATIN.encode("Łódź 中😀") == b"L\xf3dz ???"
    assert LATIN.encode("Łódź", EncodeFlags.NO_BEST_FIT_CHARS) == b"?\xf3d?"
    assert LATIN.encode("中😀", default=b"_") == b"___"
    assert CodePage("10", 37).encode("中") == b"\x6f"
    assert JAPANESE.encode("한", default=b"\x81\xac") == b"\x81\xac"


@pytest.mark.parametrize(("number", "default"), [(1252, b""), (1252, b"ab"), (932, b"abc"), (65001, b"?")])
def test_a_default_that_the_page_cannot_take(number, default):
    with pytest.raises(UnsupportedError, match="default"):
        CodePage("10", number).encode("a", default=default)


def test_bytes_that_python_refuses():
    assert LATIN.decode(b"\x81", DecodeFlags.ERR_INVALID_CHARS) == "\x81"
    assert CodePage("10", 936).decode(b"\x80") == "€"


def test_a_lead_byte_takes_an_unknown_trail_with_it():
    assert JAPANESE.decode(b'a\x81"b') == "a・b"


@pytest.mark.parametrize(
    ("number", "data", "span"),
    [
        (932, b'ab\x81"', (2, 3)),
        (932, b"ab\x85\x85", (2, 4)),
        (932, b"a\x81", (1, 2)),
        (874, b"a\xdd", (1, 2)),
    ],
)
def test_strict_decoding_gives_the_offset(number, data, span):
    with pytest.raises(DecodeError) as raised:
        CodePage("10", number).decode(data, DecodeFlags.ERR_INVALID_CHARS)
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, UnicodeDecodeError)
    assert isinstance(error, NlsError)
    assert (error.start, error.end) == span


def test_only_strict_refuses_bytes_folded_onto_ascii():
    page = CodePage("10", 20127)
    assert page.decode(b"caf\xe9", DecodeFlags.ERR_INVALID_CHARS) == "cafi"
    with pytest.raises(DecodeError, match="position 3"):
        page.decode(b"caf\xe9", strict=True)


def test_strict_encoding_refuses_a_best_fit():
    assert JAPANESE.encode("日本", strict=True) == "日本".encode("cp932")
    with pytest.raises(EncodeError, match="position 2"):
        JAPANESE.encode("日本¥", strict=True)


def test_glyphs():
    assert CodePage("10", 437).decode(b"\x01a\x7f", DecodeFlags.USE_GLYPH_CHARS) == "☺a⌂"
    assert LATIN.decode(b"\x01", DecodeFlags.USE_GLYPH_CHARS) == "\x01"


def test_composite_decoding():
    assert LATIN.decode(b"\xe9\xbd", DecodeFlags.COMPOSITE) == "e\u0301½"
    assert LATIN.decode(b"\xe9", DecodeFlags.PRECOMPOSED) == "é"
    assert CodePage("10", 949).decode("한".encode("cp949"), DecodeFlags.COMPOSITE) == "한"


@pytest.mark.parametrize(
    ("flags", "data", "lost"),
    [
        (0, b"e\xb4x\xb4", [(1, LossKind.BEST_FIT), (3, LossKind.BEST_FIT)]),
        (COMPOSE, b"\xe9x\xb4", [(3, LossKind.BEST_FIT)]),
        (COMPOSE | EncodeFlags.SEP_CHARS, b"\xe9x\xb4", [(3, LossKind.BEST_FIT)]),
        (COMPOSE | EncodeFlags.DISCARD_NS, b"\xe9x", [(2, LossKind.DISCARDED)]),
        (COMPOSE | EncodeFlags.DEFAULT_CHAR, b"\xe9?", [(2, LossKind.DEFAULT)]),
    ],
)
def test_composite_encoding(flags, data, lost):
    assert LATIN.encode("e\u0301x\u0301", flags) == data
    assert [(loss.start, loss.kind) for loss in LATIN.losses("e\u0301x\u0301", flags)] == lost


@pytest.mark.parametrize(
    ("number", "flags"),
    [(1252, 0x80), (1252, 0x1), (1252, -1), (65001, 0x400), (65000, 0x80), (50220, 0x400)],
)
def test_refused_encoding_flags(number, flags):
    with pytest.raises(UnsupportedError, match="does not take"):
        CodePage("10", number).encode("a", flags)


@pytest.mark.parametrize(("number", "flags"), [(1252, 0x10), (1252, 0x3), (65000, 0x8), (42, 0x8)])
def test_refused_decoding_flags(number, flags):
    with pytest.raises(UnsupportedError):
        CodePage("10", number).decode(b"a", flags)


def test_losses():
    losses = JAPANESE.losses("😀a¥é？")
    assert losses == [
        Loss(0, "😀", LossKind.DEFAULT, b"??", "??"),
        Loss(2, "¥", LossKind.BEST_FIT, b"\\", "\\"),
        Loss(3, "é", LossKind.BEST_FIT, b"e", "e"),
    ]
    assert [loss.yields_punctuation for loss in losses] == [False, True, False]
    assert JAPANESE.losses("¥", EncodeFlags.NO_BEST_FIT_CHARS)[0].kind is LossKind.DEFAULT


def test_symbol_has_no_default():
    symbol = CodePage("10", 42)
    assert symbol.decode(b"\x1fA", strict=True) == "\x1f\uf041"
    with pytest.raises(EncodeError, match="position 1"):
        symbol.encode("\uf041A")


def test_wrong_types():
    for call in (lambda: LATIN.encode(b"a"), lambda: LATIN.decode("a"), lambda: LATIN.decode(3)):
        with pytest.raises(TypeError):
            call()
    assert LATIN.decode(memoryview(bytearray(b"a-\x80"))[::2]) == "a€"


@pytest.mark.parametrize(
    ("name", "number"),
    {
        "CP1252": 1252,
        "Windows-1252": 1252,
        "037": 37,
        "IBM037": 37,
        "sjis": 932,
        "Shift_JIS": 932,
        "latin-1": 28591,
        "latin2": 28592,
        "ISO8859-15": 28605,
        "UTF8": 65001,
        "utf-16-le": 1200,
        "macintosh": 10000,
        "us-ascii": 20127,
        "cp273": 20273,
        "ansi": 1251,
        "oem": 866,
        0: 1251,
        1: 866,
    }.items(),
)
def test_names(name, number):
    assert find_code_page(name, locale="ru-RU").number == number


def test_names_that_mean_no_page():
    with pytest.raises(UnknownNameError, match="utf-16le"):
        find_code_page("utf-16")
    with pytest.raises(UnknownNameError):
        find_code_page(29001)
    with pytest.raises(UnsupportedError, match="depends on the locale"):
        find_code_page(0)
    with pytest.raises(UnsupportedError, match="Unicode-only"):
        find_code_page("oem", locale="hi-IN")


def test_pages_are_values_that_pickle_by_name():
    pages = all_code_pages("xp")
    assert len(set(pages)) == 140
    assert pickle.loads(pickle.dumps(pages)) == pages
    assert len(pickle.dumps(JAPANESE)) < 400
    assert CodePage("xp", 932) != JAPANESE
    with pytest.raises(AttributeError):
        JAPANESE.number = 1


def test_the_single_bytes_of_euc_jp():
    page, controls = CodePage("10", 20932), bytes(range(0x80, 0xA0)).replace(b"\x8e", b"")
    assert page.decode(controls + b"\xa0\xff") == controls.decode("latin-1") + "\uf8f0\uf8f3"
    assert page.encode("\x80\uf8f0") == b"??"
