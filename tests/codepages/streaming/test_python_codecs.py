"""Python's codec protocol."""

import codecs
import copy
import io
import subprocess
import sys

import pytest

import nlscore
from nlscore.codepages import DecodeError, EncodeError

# Python 3.14 deprecates it, but programs still use it.
pytestmark = pytest.mark.filterwarnings("ignore:codecs.open:DeprecationWarning")


@pytest.fixture(autouse=True)
def registered():
    nlscore.register_codecs()


def test_importing_registers_nothing():
    program = "import nlscore.codepages; 'a'.encode('nls-1252')"
    assert b"unknown encoding" in subprocess.run([sys.executable, "-c", program], capture_output=True).stderr


@pytest.mark.parametrize(
    ("name", "canonical"),
    [
        ("nls-1252", "nls-1252-10"),
        ("NLS_932_XP", "nls-932-xp"),
        ("nls-1252-8.1", "nls-1252-8.1"),
        ("nls-utf-8-7", "nls-65001-7"),
        ("nls-iso-8859-7", "nls-28597-10"),
        ("nls-437-10-1809", "nls-437-2019"),
        ("nls-latin-1-7", "nls-28591-7"),
        ("nls-iso-8859-1-11", "nls-28591-11"),
        ("nls-shift_jis-2019", "nls-932-2019"),
        ("nls-54936-2022", "nls-54936-2022"),
        ("nls-gb18030-server-2022", "nls-54936-2022"),
    ],
)
def test_names(name, canonical):
    assert codecs.lookup(name).name == codecs.lookup(canonical).name == canonical


@pytest.mark.parametrize("name", ["nls", "nls-1", "nls-9999", "nls-1252-95", "other-1252"])
def test_unknown_names(name):
    with pytest.raises(LookupError):
        codecs.lookup(name)


@pytest.mark.parametrize(
    "name",
    [
        "iso-8859-10",
        "iso-8859-11",
        "iso8859_11",
        "8859-11",
        "latin-8",
        "latin-10",
        "latin-11",
        "gb18030-2022",
        "big5-2003",
        "iso-8859-7-2003",
        "sjis-2000",
    ],
)
def test_the_number_in_another_encodings_name_is_no_release(name):
    with pytest.raises(LookupError):
        codecs.lookup(f"nls-{name}")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has its own")
def test_platform_codecs_come_on_request_and_a_later_call_wins():
    nlscore.register_codecs("xp", locale="ru-RU")
    assert ["я".encode(name) for name in ("mbcs", "ansi", "oem")] == [b"\xff", b"\xff", b"\xef"]
    assert codecs.lookup("nls-1252").name == "nls-1252-xp"
    nlscore.register_codecs()
    with pytest.raises(LookupError):
        codecs.lookup("mbcs")


@pytest.mark.parametrize(
    ("errors", "data"),
    [
        ("replace", b"aL?"),
        ("windows", b"aL?"),
        ("ignore", b"a"),
        ("xmlcharrefreplace", b"a&#321;&#20013;"),
        ("backslashreplace", rb"a\u0141\u4e2d"),
    ],
)
def test_encoding_handlers(errors, data):
    assert "aŁ中".encode("nls-1252", errors) == data


@pytest.mark.parametrize(
    ("errors", "text"),
    [
        ("replace", '\ufffd"\ufffd'),
        ("windows", "・\uf8f3"),
        ("ignore", '"'),
        ("surrogateescape", '\udc81"\udcff'),
    ],
)
def test_decoding_handlers(errors, text):
    assert b'\x81"\xff'.decode("nls-932", errors) == text


def test_strict_is_the_default():
    with pytest.raises(EncodeError):
        "¥".encode("nls-932")
    with pytest.raises(DecodeError):
        b"\x81".decode("nls-932")


def test_surrogate_handlers():
    assert '\udc81"'.encode("nls-932", "surrogateescape") == b'\x81"'
    for name in ("nls-65001", "nls-1200"):
        assert "a\ud800b".encode(name, "surrogatepass").decode(name, "surrogatepass") == "a\ud800b"


def test_a_replacement_is_written_in_the_right_shift_state():
    assert "あ한あ".encode("nls-50220", "xmlcharrefreplace").decode("iso2022_jp") == "あ&#54620;あ"


@pytest.mark.parametrize(
    ("answer", "error"), [(("中", 1), EncodeError), ((3, 1), TypeError), (("", 9), IndexError)]
)
def test_a_bad_answer_from_a_handler(answer, error):
    codecs.register_error("nlscore-test", lambda _: answer)
    with pytest.raises(error):
        "中".encode("nls-1252", "nlscore-test")


@pytest.mark.parametrize("number", [932, 1200, 50220, 50229, 52936, 65000])
def test_text_files_write_read_and_seek(number, tmp_path):
    path, lines = tmp_path / "text", ["中文\n", "a日\n", "本"]
    with path.open("w", encoding=f"nls-{number}") as file:
        file.writelines(lines)
    with path.open(encoding=f"nls-{number}") as file:
        assert file.read(1) == "中"
        place = file.tell()
        assert file.readlines() == ["文\n", *lines[1:]]
        file.seek(place)
        assert file.read(4) == "文\na日"


@pytest.mark.parametrize("opener", [open, codecs.open])
@pytest.mark.parametrize(
    ("number", "first", "second"),
    [
        (50220, "日", "ab本"),
        (50220, "日本", "bb"),
        (50222, "ｱ", "ab"),
        (50229, "乂", "ab體"),
        (52936, "中", "bb"),
        (50225, "한", "ab글"),
        (57002, "ক\n", "क"),
        (65000, "é", "é"),
    ],
)
def test_text_files_append_after_any_shift(number, first, second, opener, tmp_path):
    path = tmp_path / "text"
    for part in (first, second):
        with opener(path, "a", encoding=f"nls-{number}") as file:
            file.write(part)
    assert path.read_text(f"nls-{number}") == first + second


@pytest.mark.parametrize("split", range(4))
def test_an_encoders_state_carries_over_to_another(split):
    text, first, second = "a日本b", *(codecs.getincrementalencoder("nls-50220")() for _ in range(2))
    start = first.encode(text[:split])
    second.setstate(first.getstate())
    assert start + second.encode(text[split:], True) == text.encode("iso2022_jp")


def test_stream_reader_and_writer():
    stream = io.BytesIO()
    writer = codecs.getwriter("nls-50220")(stream)
    writer.write("日")
    writer.write("本")
    writer.reset()
    assert stream.getvalue() == "日本".encode("iso2022_jp")
    reader = codecs.getreader("nls-50220")(io.BytesIO(stream.getvalue()))
    assert [reader.read(1), reader.read(1), reader.read(1)] == ["日", "本", ""]
    with pytest.raises(DecodeError):
        codecs.getreader("nls-932")(io.BytesIO(b"a\x81 ")).read()


@pytest.mark.parametrize("size", [1, -1])
@pytest.mark.parametrize("text", ["a\ud83d", "\ud83d\ud83d", "😀😀"])
@pytest.mark.parametrize("name", ["nls-65000", "nls-65001-xp"])
def test_a_stream_reader_keeps_a_final_surrogate(name, text, size):
    reader = codecs.getreader(name)(io.BytesIO(text.encode(name)), "windows")
    assert "".join(iter(lambda: reader.read(size), "")) == text


def test_symbol_fails_as_windows_does_without_any_registration():
    program = "import nlscore; nlscore.CodePage('10', 42).codec_info().encode('a', 'windows')"
    errors = subprocess.run([sys.executable, "-c", program], capture_output=True).stderr
    assert b"not in code page 42" in errors


@pytest.mark.parametrize("mode", ["w+", "a+"])
def test_a_stream_is_read_back_and_written_on(mode, tmp_path):
    with codecs.open(tmp_path / "text", mode, "nls-50220") as file:
        file.write("日本")
        file.seek(0)
        assert file.read() == "日本"
        file.write("bb")
    assert (tmp_path / "text").read_text("nls-50220") == "日本bb"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *((name, "a日本\nb日") for name in ("932", "50220", "50227", "52936")),
        *((name, "a日😀é") for name in ("1200", "12001", "54936", "65000", "65001", "65001-xp")),
        ("57002", "aक्षক\nक"),
    ],
)
def test_a_growing_file_may_pause_at_any_byte(name, text, tmp_path):
    path, found = tmp_path / "log", ""
    with path.open("wb", buffering=0) as log, codecs.open(path, "r", f"nls-{name}") as reader:
        for byte in text.encode(f"nls-{name}"):
            log.write(bytes([byte]))
            found += reader.read(None)
    assert found == text


@pytest.mark.parametrize(("name", "data", "text"), [("57002", b"\xb3", "क"), ("65000", b"+AOk", "é")])
def test_a_stream_reader_gives_a_last_character_that_could_have_gone_on(name, data, text):
    assert codecs.getreader(f"nls-{name}")(io.BytesIO(data)).read() == text


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_goes_its_own_way(duplicate):
    decoder = codecs.getincrementaldecoder("nls-50220")("replace")
    decoder.decode(b"\x1b$BF")
    twin = duplicate(decoder)
    assert (decoder.decode(b"|\x1b(Bab"), twin.decode(b"|K\\"), twin.errors) == ("日ab", "日本", "replace")
    encoder = codecs.getincrementalencoder("nls-50220")()
    encoder.encode("日")
    twin = duplicate(encoder)
    assert (encoder.encode("a"), twin.encode("本")) == (b"\x1b(Ba", b"K\\")


def test_appending_after_a_seek_to_the_start(tmp_path):
    (tmp_path / "text").write_text("日本", "nls-50220")
    with codecs.open(tmp_path / "text", "a+", "nls-50220") as file:
        file.seek(0)
        file.write("bb")
    assert (tmp_path / "text").read_text("nls-50220") == "日本bb"


@pytest.mark.parametrize("read", [lambda reader: reader.read(), "".join])
@pytest.mark.parametrize(("number", "data"), [(932, b"a\n\x93"), (50220, b"a\n\x1b$BF"), (65001, b"a\n\xc3")])
def test_a_reader_that_is_left_within_a_character_warns(number, data, read):
    reader = codecs.getreader(f"nls-{number}")(io.BytesIO(data))
    assert read(reader) == "a\n"
    with pytest.warns(UnicodeWarning, match="ended within a character"):
        del reader
