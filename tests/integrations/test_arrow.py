import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import Collator, presets
from nlscore.errors import InputError
from nlscore.uca import UcaCollator
from support.texts import texts

pa = pytest.importorskip("pyarrow")
from nlscore.integrations.arrow import sort_keys  # noqa: E402

TEN = Collator("10", "cs-CZ")
COLLATORS = [TEN, presets.explorer("10"), presets.sql_server("Greek_BIN2"), UcaCollator()]
KINDS = [pa.string(), pa.large_string(), pa.string_view(), pa.dictionary(pa.int32(), pa.string())]
values = st.lists(st.none() | texts.map(lambda text: text.encode(errors="replace").decode()), max_size=20)


def expected(column, collator=TEN):
    return [None if text is None else collator.sort_key(text) for text in column]


@given(values, st.sampled_from(KINDS), st.sampled_from(COLLATORS), st.integers(0, 10), st.integers(0, 20))
def test_any_slice_of_any_layout(column, kind, collator, start, length):
    keys = sort_keys(pa.array(column, kind).slice(min(start, len(column)), length), collator)
    keys.validate(full=True)
    assert keys.to_pylist() == expected(column[start : start + length], collator)
    assert keys.type == (pa.large_binary() if kind == pa.large_string() else pa.binary())


def test_chunks_are_kept():
    keys = sort_keys(pa.chunked_array([["a", None], [], ["b"]], pa.string()), TEN)
    assert [chunk.to_pylist() for chunk in keys.chunks] == [expected(["a", None]), [], expected(["b"])]
    assert sort_keys(pa.chunked_array([], pa.string()), TEN).type == pa.binary()
    assert sort_keys(pa.nulls(2), TEN).to_pylist() == [None, None]


@pytest.mark.parametrize("kind", KINDS)
def test_keys_far_longer_than_usual(kind):
    column = ["ﬃ-カ" * length for length in (*range(300), 100_000, 1)]
    assert sort_keys(pa.array(column, kind), TEN).to_pylist() == expected(column)


@pytest.mark.parametrize("content", [b"\xff", b"\xc0\x80", b"\xed\xa0\x80", b"\xe4\xb8", b"\xf4\x90\x80\x80"])
def test_invalid_utf8_is_refused(content):
    with pytest.raises(InputError, match="malformed"):
        sort_keys(pa.array([b"fine", content]).view(pa.string()), TEN)


def test_an_offset_outside_the_data_is_refused():
    buffers = [None, pa.py_buffer(struct.pack("3i", 0, 1 << 30, 2)), pa.py_buffer(b"ab")]
    with pytest.raises(InputError, match="malformed"):
        sort_keys(pa.Array.from_buffers(pa.string(), 2, buffers), TEN)


@pytest.mark.parametrize("wrong", [["a"], pa.array([1]), pa.array([b"a"])])
def test_only_strings_are_taken(wrong):
    with pytest.raises(TypeError, match="expected an Arrow array"):
        sort_keys(wrong, TEN)


@pytest.mark.parametrize("kind", [pa.string(), pa.string_view()])
def test_a_shared_dictionary_is_not_weighed_for_every_chunk(kind):
    weighed = []

    class Counting(Collator):
        def sort_key(self, text):
            weighed.append(text)
            return super().sort_key(text)

    words = [f"word {number}" for number in range(100)]
    column = pa.DictionaryArray.from_arrays(pa.array(range(100)), pa.array(words, kind))
    chunks = pa.chunked_array([column[start : start + 10] for start in range(0, 100, 10)])
    assert sort_keys(chunks, Counting("10", "cs-CZ")).to_pylist() == expected(words)
    assert weighed == words
