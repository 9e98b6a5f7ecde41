import re
from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import limits
from nlscore.errors import InputError, LimitError, StorageError, UnknownNameError
from nlscore.files import read_values
from nlscore.files.document import Settings
from nlscore.files.source import Source
from nlscore.files.text.lines import Lines, TextFile

UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", UNICODE)
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("words", [["b", "a"], ["Zoë", "𝒳"], ["上海", "一", "東京"], ["Яна", "ગુજરાત"]])
def test_unicode_is_recognised(save, encoding, mark, end, words):
    path = save("a.txt", (mark + end.join(words) + end).encode(encoding))
    assert read_values(path).texts == words


def test_values_are_split_at_cr_and_lf_only_and_never_changed(save):
    odd = [" a ", "", "b\x0b\x0c\x1c\x85\u2028\u2029c", "\ufeffe\u0301\t", "x\0y", "\udc80"]
    values = read_values(save("a.txt", "\n".join(odd).encode(errors="surrogatepass")))
    assert values.texts == odd
    assert list(values.lines) == [1, 2, 3, 4, 5, 6]
    assert values.rows == [(text,) for text in odd]


@given(st.text("a é\r\n𝒳"), st.sampled_from(UNICODE), st.integers(1, 9))
def test_chunks_may_end_anywhere(text, encoding, chunk_bytes):
    source = Source("a", BytesIO(f"\ufeff{text}".encode(encoding)), chunk_bytes, None)
    batches = list(Lines(TextFile(source, None), Settings()).batches())
    expected = re.split("\r\n|\r|\n", text)
    expected = expected if expected[-1] else expected[:-1]
    assert [value for batch in batches for value in batch.columns[0]] == expected
    assert [line for batch in batches for line in batch.lines] == list(range(1, len(expected) + 1))


@pytest.mark.parametrize(
    ("name", "codec", "words"),
    [
        (1252, "cp1252", ["Zoë", "€"]),
        ("shift_jis", "cp932", ["表", "ｱ"]),
        ("037", "cp037", ["b", "a\x85"]),
        ("50220", "iso2022_jp", ["東京", "a"]),
        ("UTF-16", "utf-16-be", ["b", "a"]),
        ("cp65001", "utf-8", ["é", "a"]),
    ],
)
def test_a_named_encoding(save, name, codec, words):
    assert read_values(save("a.txt", "\r\n".join(words).encode(codec)), encoding=name).texts == words


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"a\r\nb\r\nZo\xeb\r\n", None, "line 3: byte EB is not UTF-8; .*--encoding 1252"),
        (b"a\n" * 600_000 + b"\xff\n", None, "line 600001: byte FF"),
        (("Съешь же ещё этих мягких французских булок\n" * 5).encode("cp1251"), None, "be --encoding 1251"),
        ("東京\n".encode("iso2022_jp"), None, "ISO-2022.*--encoding 50220"),
        (b"\0\0\0\0\0", None, "NUL bytes.*--encoding"),
        (b"\xff\xfea\0\n\0b", None, "line 2: .* not UTF-16LE; the file is cut short"),
        (b"\xef\xbb\xbfa\n", 1252, "byte-order mark of UTF-8"),
        (b"a\nb\x81\n", 932, "line 2: .* not code page 932"),
        (b"\x1f\x8b\x08\0", None, "gzip"),
        (b"\xd0\xcf\x11\xe0", None, r"\.xls"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_no_encoding_is_guessed(save, data, encoding, message):
    with pytest.raises(InputError, match=message):
        read_values(save("a.txt", data), encoding=encoding)


def test_an_unknown_encoding(save):
    with pytest.raises(UnknownNameError):
        read_values(save("a.txt", "a"), encoding="klingon")


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.jsonl"])
@pytest.mark.parametrize("data", [b"", b"\xef\xbb\xbf"])
def test_an_empty_file_has_no_values(save, name, data):
    assert read_values(save(name, data)).rows == []


def test_a_line_may_reach_the_limit_but_not_pass_it(save):
    longest = "x" * limits.VALUE_LENGTH
    assert read_values(save("a.txt", f"a\n{longest}\r\n")).texts[1] == longest
    with pytest.raises(LimitError, match="line 2"):
        read_values(save("a.txt", f"a\n{longest}x\n"))


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(StorageError, match=f"cannot read {re.escape(str(path))}"):
            read_values(path)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_letter_that_is_cr_in_the_other_byte_order(save, encoding, end):
    words = ["\u0d15\u0d00\u0d00", "\u0d2e\u0d00"]
    assert read_values(save("a.txt", (end.join(words) + end).encode(encoding))).texts == words


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_such_a_letter_leaves_the_byte_order_open_where_only_cr_ends_lines(save, encoding):
    with pytest.raises(InputError, match="--encoding utf-16le or --encoding utf-16be"):
        read_values(save("a.txt", "\u0d15\u0d00\r\u0d2e\r".encode(encoding)))
