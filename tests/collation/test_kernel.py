"""What only the C kernel can get wrong: trusting a table, leaking, and holding on too long."""

import gc
import signal
import sys
import tracemalloc
from collections import deque
from itertools import cycle, islice

import pytest

from nlscore import Collator
from nlscore.errors import TableError
from support import needs_kernel

pytestmark = needs_kernel


def kernel_with(**changes):
    from nlscore.collation._kernel import Kernel

    engine = Collator("10", "cs-CZ")._engine
    return Kernel(engine, None, 1000, **engine.kernel_options() | changes)


def test_the_key_function_is_the_c_call_itself():
    assert type(Collator("10").sort_key) is type(len)


@pytest.mark.parametrize(
    "changes",
    [
        {"weights": b""},
        {"weights": bytes([2, 0, 255, 255]) * 0x10000},
        {"weights": bytes([2, 0, 0, 0]) * 0x10000},
        {"expansions": "ab"},
        {"expansions": "\U00010000a" * 1000},
        {"contractions": {"a": b"1234"}},
        {"contractions": {"a" * 9: b"1234"}},
        {"contractions": {"ab": b"123"}},
        {"contractions": {"ab": bytes([2, 0, 255, 255])}},
        {"contractions": {"a\U00010000": b"1234"}},
        {"contractions": {1: 2}},
        {"script_map": b"short"},
        {"script_traits": b""},
        {"script5_prefix": b"abc"},
        {"zeros": "\uffff"},
        {"layout": "paths", "upper_case": {0x10000: 0}},
    ],
    ids=lambda changes: next(iter(changes)),
)
def test_a_corrupt_table_is_an_error(changes):
    with pytest.raises(TableError, match="corrupt"):
        kernel_with(**changes)


def exercise(collator, words):
    for word in words:
        collator.compare(word, words[0])
        collator.sort_key(word)
    collator.sort_keys(words)
    collator.sorted(words, key=str)
    for failing in (collator.sorted, collator.sort_keys):
        with pytest.raises(TypeError):
            failing([*words, None])
    Collator("10")


def test_nothing_leaks():
    collator = Collator("10", "cs-CZ")
    words = [
        f"{word}{number}"
        for word in ("ch", "ß-é", "カー", "😀", "\u1100", "x" * 3000)
        for number in range(50)
    ]

    def settled():
        for _ in range(5):
            exercise(collator, words)
        gc.collect()
        return tracemalloc.get_traced_memory()[0], [sys.getrefcount(word) for word in words]

    tracemalloc.start()
    try:
        (before, counts_before), (after, counts_after) = settled(), settled()
    finally:
        tracemalloc.stop()
    assert after - before < 4000
    assert counts_after == counts_before


def test_ten_million_calls_leave_no_object_behind():
    collator, words = Collator("10", "cs-CZ"), ["chata", "ß-é", "カー", "😀", "中" * 20]
    gc.collect()
    before = sys.getallocatedblocks()
    deque(map(collator.sort_key, islice(cycle(words), 5_000_000)), maxlen=0)
    deque(map(collator.compare, islice(cycle(words), 5_000_000), cycle(words[1:])), maxlen=0)
    assert sys.getallocatedblocks() - before < 50


def test_sorting_takes_at_most_100_bytes_a_word():
    collator, words = Collator("10"), [f"Wörterbuch{number % 997}" for number in range(200_000)]
    tracemalloc.start()
    try:
        collator.sorted(words)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak / len(words) <= 100


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
@pytest.mark.parametrize("method", ["sorted", "sort_keys"])
def test_a_signal_stops_a_batch_midway(method):
    # Were the whole batch done before signals are looked at, the None would raise TypeError first.
    words = ["\0" * 100_000] * 100_000 + [None]
    call = getattr(Collator("10"), method)
    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            call(words)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)
