"""The C kernel equals the Python reference."""

import sys
from array import array
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import CodePage, WindowsProfile
from nlscore.codepages.loading import release_table
from nlscore.codepages.schemes import lookups
from nlscore.tables.compiled.code_page import UNMAPPED

kernel = pytest.importorskip("nlscore.codepages._kernel")

tables = st.sampled_from([37, 932, 1252, 1253, 10021, 20261, 20932]).map(
    lambda number: release_table(WindowsProfile().rules, number)
)


def runs(part, join):
    """Short parts, some repeated past the kernel's block size."""
    repeated = st.builds(lambda value, times: value * times, part, st.sampled_from([1, 1, 40, 300]))
    return st.lists(repeated, max_size=4).map(join)


texts = runs(st.text("a?\0éÿ€Ωあ日\ud800\ufffe\uffff😀\U00010041", max_size=4), "".join)
data = runs(st.binary(max_size=4) | st.sampled_from([b"a", b"\xe9", b"\x82\xa0", b"\x81\0"]), b"".join)


@given(tables, st.binary(max_size=2), texts, st.integers(0, 400))
def test_encoding(table, default, text, start):
    assert kernel.encode(table.exact, default, text) == lookups.encode(table.exact, default, text)
    assert kernel.find_unmapped(table.exact, text, start) == lookups.find_unmapped(table.exact, text, start)


@given(tables, st.sampled_from([UNMAPPED, 0x3F, 0xE9, 0x30FB]), data)
def test_decoding(table, default, data):
    ours, reference = (
        engine.decode(table.singles, table.pairs, default, data) for engine in (kernel, lookups)
    )
    assert ours == reference
    # A str in too wide a form breaks comparison and `isascii`.
    assert ours[0].isascii() == reference[0].isascii()
    assert len(ours[0]) < 2 or sys.getsizeof(ours[0]) == sys.getsizeof(reference[0])


@pytest.mark.parametrize(
    "call",
    [
        lambda table: kernel.encode(table.singles, b"?", "a"),
        lambda table: kernel.encode(table.exact, b"???", "a"),
        lambda table: kernel.encode(table.exact, b"?"),
        lambda table: kernel.find_unmapped(table.exact, "a", -1),
        lambda table: kernel.decode(array("H"), table.pairs, 0, b"a"),
        lambda table: kernel.decode(table.singles, table.singles, 0, b"a"),
        lambda table: kernel.decode(table.singles, table.pairs, 1 << 16, b"a"),
        lambda table: kernel.decode(table.singles, table.pairs, 0, "a"),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises((TypeError, ValueError), match=r"expected|out of range"):
        call(release_table(WindowsProfile().rules, 932))


def test_threads_share_a_page():
    page, values = CodePage("10", 932), [f"{n}日本語" * 30_000 for n in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda text: page.decode(page.encode(text), strict=True), values)) == values
