"""Ctrl-C stops each long loop of the kernels. Nothing here depends on how long one takes."""

import _thread
import signal
from array import array
from functools import partial
from operator import methodcaller

import pytest

from nlscore import Collator, presets
from nlscore.sides import collator_for
from support import needs_kernel

pytestmark = needs_kernel
WITH_GIL, WITHOUT_GIL = (1 << 20) + (1 << 17), (1 << 23) + (1 << 17)
"""Somewhat more steps than a loop takes between two looks at signals."""


def assert_interrupted(function, *arguments):
    """No Python runs from the signal to the end of the call, so only C can prevent the last step."""
    finished = []
    steps = _thread.interrupt_main, partial(function, *arguments), partial(finished.append, True)
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            list(map(methodcaller("__call__"), steps))
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert not finished


def test_the_check_fails_on_a_loop_that_heeds_nothing():
    with pytest.raises(AssertionError):
        assert_interrupted(bytes(WITH_GIL).count, 1)


@pytest.mark.parametrize(
    "pattern", ["%" + "_" * 2000 + "b", "%a" * 2000 + "b", "%" + "[a]" * 500 + "b"], ids=len
)
@pytest.mark.parametrize("name", ["Latin1_General_100_CI_AS", "Greek_BIN2"])
def test_like_and_patindex(name, pattern):
    matcher = presets.sql_server(name).like_matcher(pattern)
    assert_interrupted(matcher, "a" * 4000)
    assert_interrupted(matcher.locate, "a" * 4000)


def test_like_with_one_huge_class():
    matcher = presets.sql_server("Greek_BIN2").like_matcher("%[" + "b" * 1000 + "]")
    assert_interrupted(matcher, "я" * 1000)


def test_like_on_one_row_of_a_column():
    matcher = presets.sql_server("Greek_BIN2").like_matcher("%" + "_" * 3000 + "b")
    assert_interrupted(
        matcher.fill_mask, 4, 0, b"", array("i", [0, 4000]), (b"a" * 4000,), 0, 1, bytearray(1)
    )


def test_search():
    from nlscore.collation.accelerated import matcher_of

    collator, text = Collator("10"), "ß" * (WITH_GIL // 2)
    for method in collator.find, collator.rfind:
        assert_interrupted(method, text, "sssa")
    assert_interrupted(collator.startswith, "a", text)
    assert_interrupted(matcher_of(collator, "find", "sssa"), text)


def test_keys_and_sorting():
    from nlscore.collation import _kernel
    from nlscore.collation.accelerated import kernel_of

    kernel = kernel_of(Collator("10"))
    assert_interrupted(kernel.sort_keys, ["a", "b"])
    assert_interrupted(kernel.sorted, ["a", "b"], None, False)
    assert_interrupted(_kernel.first_marked, bytes(0x10000), ["я" * 1000] * 2000, 0)
    assert_interrupted(_kernel.rank_keys, [[bytes(WITH_GIL)]], (), array("I", [0]), array("I", [0]))


def test_uca():
    assert_interrupted(collator_for("uca").sort_key, "a")


def test_code_pages():
    from nlscore.codepages import _kernel

    words, data = array("H", [0]) * 0x10000, b"\x80" * WITHOUT_GIL
    assert_interrupted(_kernel.encode, words, b"?", "a" * WITHOUT_GIL)
    assert_interrupted(_kernel.find_unmapped, words, "a" * WITH_GIL, 0)
    for unit, pairs in (0xE9, b""), (0x410, b""), (0x410, words):
        assert_interrupted(_kernel.decode, array("H", [unit]) * 256, pairs, 63, data)


def test_csv():
    from nlscore.files import _kernel

    text = ("a" * 999 + "\n") * (WITH_GIL // 1000)
    assert_interrupted(_kernel.plain_rows, text, 0, ",", True, 1, (0,), None, None, False)


def test_reports():
    from nlscore.reports import _kernel

    count = WITH_GIL // 4
    rows, out = array("I", range(count)), array("I", [0]) * count
    assert_interrupted(_kernel.recurring, bytes(8 * count))
    assert_interrupted(_kernel.gather, rows, rows, out)
    assert_interrupted(_kernel.place_by_rank, rows, rows, out)
    assert_interrupted(_kernel.mark_displaced, rows, rows, bytearray(count), out)
    assert_interrupted(_kernel.traffic, rows, rows, bytes(count), 24)
