"""ISO-2022, HZ, ISCII and the Unicode forms, and their agreement with other implementations."""

import shutil
import subprocess

import pytest

from nlscore import CodePage, EncodeFlags
from nlscore.codepages import DecodeError, EncodeError, LossKind

JAPANESE = "a 日本語のテキスト\nb、カナ c"
KOREAN = "a 한글 漢字\n둘째 줄 b"
CHINESE = "a~ 中文简体\n第二行 b"


@pytest.mark.parametrize(
    ("number", "codec", "text"),
    [
        (50220, "iso2022_jp", JAPANESE + "¥‾"),
        (50221, "iso2022_jp_ext", JAPANESE + "ｶﾅ丂"),
        (50222, "iso2022_jp_1", JAPANESE + "丂é"),
        (50225, "iso2022_kr", KOREAN),
        (52936, "hz", CHINESE),
        (54936, "gb18030", CHINESE + "😀\x80"),
        (65000, "utf-7", "a+b-é-é!é+😀 ~"),
    ],
)
def test_reads_what_python_writes(number, codec, text):
    assert CodePage("10", number).decode(text.encode(codec), strict=True) == text


@pytest.mark.parametrize(
    ("number", "codec", "text"),
    [
        (50220, "iso2022_jp", JAPANESE),
        (50225, "iso2022_kr", KOREAN),
        (52936, "hz", CHINESE),
        (65000, "utf-7", KOREAN),
    ],
)
def test_python_reads_what_is_written(number, codec, text):
    assert CodePage("10", number).encode(text).decode(codec) == text


@pytest.mark.skipif(not shutil.which("iconv"), reason="iconv is not installed")
@pytest.mark.parametrize(
    ("number", "name", "text"),
    [
        (50220, "ISO-2022-JP", JAPANESE),
        (50225, "ISO-2022-KR", KOREAN),
        (50227, "ISO-2022-CN", CHINESE),
        (50229, "ISO-2022-CN", "體中乂體乂文\n乂 简體 a"),
        (65000, "UTF-7", JAPANESE + "+😀"),
    ],
)
def test_reads_what_iconv_writes(number, name, text):
    written = subprocess.run(["iconv", "-f", "UTF-8", "-t", name], input=text.encode(), capture_output=True)
    if written.returncode:
        pytest.skip(f"this iconv cannot write {name}")
    assert CodePage("10", number).decode(written.stdout, strict=True) == text


@pytest.mark.parametrize(
    ("number", "text", "data"),
    [
        (50220, "あｱ", b'\x1b$B$"%"\x1b(B'),
        (50221, "あｱ", b'\x1b$B$"\x1b(I1\x1b(B'),
        (50222, "ｱa", b"\x1b(J\x0e1\x1b(Ba"),
        (50225, "가a가😀", b"\x1b$)C\x0e0!\x0fa\x0e0!\x0f??"),
        (52936, "啊~", b"~{0!~}~~"),
        (57002, "क्\u200dক", b"\xb3\xe8\xe9\xefC\xb3"),
        (65000, "a+é", b"a+-+AOk-"),
    ],
)
def test_writing(number, text, data):
    assert CodePage("10", number).encode(text) == data


@pytest.mark.parametrize(
    ("number", "data", "start"),
    [
        (50220, b"a\x1b$B$", 4),
        (50220, b"a\x1b$A0!", 1),
        (50229, b"\x1b$+I\x1bO!!", 0),
        (52936, b"a~x", 1),
        (57002, b"a\xef", 1),
        (57004, b"\xb4", 0),
        (54936, b'a\x81\x30"', 1),
        (1200, b"a\0b", 2),
    ],
)
def test_invalid_input(number, data, start):
    page = CodePage("10", number)
    assert "\ufffd" in page.decode(data)
    with pytest.raises(DecodeError) as raised:
        page.decode(data, strict=True)
    assert raised.value.start == start


def test_shifts_in_the_text_are_losses_but_terminal_colours_are_not():
    page = CodePage("10", 50220)
    assert page.decode(page.encode("\x1b[0m", strict=True), strict=True) == "\x1b[0m"
    losses = page.losses("\x1b$B\x0eｱ")
    assert [(loss.start, loss.kind) for loss in losses] == [(i, LossKind.BEST_FIT) for i in (0, 3, 4)]


def test_an_iscii_joiner_needs_its_virama():
    assert [loss.start for loss in CodePage("10", 57002).losses("क्\u200d\u200dक\u200c")] == [3, 5]


def test_a_default_is_written_in_the_ascii_state():
    assert CodePage("10", 50220).encode("あ한", default=b"_") == b'\x1b$B$"\x1b(B_'


@pytest.mark.parametrize("number", [54936, 65001])
def test_strict_unicode_refuses_only_lone_surrogates(number):
    page = CodePage("10", number)
    assert page.encode("\ud83d\ude00", EncodeFlags.ERR_INVALID_CHARS) == page.encode("😀")
    with pytest.raises(EncodeError, match="position 2"):
        page.encode("\ud83d\ude00\ude00", EncodeFlags.ERR_INVALID_CHARS)


def test_utf7_carries_bits_over_a_high_byte_alone():
    page = CodePage("10", 65000)
    assert page.decode(b"+C\xff+AAA") == "\xff\u0800"
    assert page.decode(b"+C!+AAA") == "!\0"


@pytest.mark.parametrize(
    ("data", "lenient", "offset"),
    [
        (b"1+1 = 2", "1 = 2", 2),
        (b"a + b", "a  b", 2),
        (b"a+", "a", 1),
        (b"+AOl-", "é", 3),
        (b"+AOkA", "é", 4),
    ],
)
def test_strict_utf7_refuses_what_windows_drops(data, lenient, offset):
    page = CodePage("10", 65000)
    assert page.decode(data) == lenient
    with pytest.raises(UnicodeDecodeError) as raised:
        page.decode(data, strict=True)
    assert raised.value.start == offset


def test_strict_utf7_takes_every_proper_end_of_a_run():
    assert CodePage("10", 65000).decode(b"+- +AOk +AOkA6Q-a+AOkA6QDp", strict=True) == "+ é ééaééé"
