"""What only the C kernel can get wrong: trusting a table, leaking, and holding on too long."""

import gc
import pickle
import subprocess
import sys
import tracemalloc
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import pytest

from nlscore import Collator
from nlscore.collation.accelerated import matcher_of
from nlscore.errors import TableError
from nlscore.protocol import Match
from support import heavy, needs_kernel

pytestmark = needs_kernel


def kernel_with(**changes):
    from nlscore.collation._kernel import Kernel

    engine = Collator("10", "cs-CZ")._engine
    return Kernel(engine, None, 1000, **engine.kernel_options() | changes)


@pytest.mark.parametrize("method", ["sort_key", "find", "rfind", "startswith", "endswith"])
def test_a_method_is_the_c_call_itself(method):
    assert type(getattr(Collator("10"), method)) is type(len)


def test_search_behaves_as_a_python_method_would():
    find = pickle.loads(pickle.dumps(Collator("10").find))
    assert repr(find(needle="b", text="abc")) == repr(Match(start=1, end=2))
    with pytest.raises(TypeError, match="expected str, not tuple"):
        find("abc", ("a", "b"))
    with pytest.raises(TypeError, match=r"find\(text, needle\)"):
        find("abc")


@pytest.mark.parametrize("release", ["xp", "7", "11"])
def test_jamo_and_search_need_no_python(release):
    collator, text = Collator(release), "\u1112\u1161\u11ab\u1113\u1161 ß-é カー 😀"
    assert collator.compare(text, text[:-1]) == 1
    assert collator.sort_key(text) > collator.sort_key(text[:-1])
    assert collator.find(text, text[3:]) == (3, len(text))
    assert "reference" not in vars(collator._engine)


def run_python(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout


def test_a_kernel_that_fails_to_load_leaves_the_work_to_python():
    script = """if True:
        import sys
        class Broken:
            def find_spec(name, *_):
                if name == "nlscore.collation._kernel":
                    raise ImportError("wrong ELF class")
        sys.meta_path.insert(0, Broken)
        from nlscore import Collator
        from nlscore._support.engine import describe_engine
        print(Collator("10").sorted("bAa"), describe_engine())
    """
    assert (
        run_python(script) == "['a', 'A', 'b'] pure Python (the C kernel failed to load: wrong ELF class)\n"
    )


@pytest.mark.skipif(sys.version_info < (3, 12), reason="isolated interpreters came with Python 3.12")
def test_isolated_interpreters_load_the_kernel():
    work = """if True:
        from nlscore import Collator
        from nlscore.collation.accelerated import matcher_of
        collator = Collator("10")
        matcher = matcher_of(collator, "find", "ss")
        print(type(matcher).__name__, matcher("Maße"), collator.find("Maße", "ss"), flush=True)
    """
    # The main interpreter goes first, since Python 3.12.1 crashes if another is the first to import datetime.
    script = f"""if True:
        exec({work!r})
        import {"_interpreters" if sys.version_info >= (3, 13) else "_xxsubinterpreters"} as interpreters
        for _ in range(2):
            interpreter = interpreters.create()
            assert not interpreters.run_string(interpreter, {work!r})
            interpreters.destroy(interpreter)
        exec({work!r})
    """
    assert run_python(script) == "Matcher True Match(start=2, end=3)\n" * 4


def test_threads_share_one_matcher():
    pa = pytest.importorskip("pyarrow")
    from nlscore.integrations.arrow import mask

    words = [f"ß-{number}é" * (number % 5) for number in range(20_000)]
    matcher, column = matcher_of(Collator("10"), "find", "7éss"), pa.array(words)
    with ThreadPoolExecutor(4) as pool:
        masks = [found.to_pylist() for found in pool.map(mask, [column] * 8, [matcher] * 8)]
    assert masks == [["7éß" in word for word in words]] * 8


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
        {"jamo": {"\u1100": b"1234"}},
        {"jamo": {"\u1100" * 9: b"12345"}},
        {"jamo": {1: 2}},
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
        collator.rfind(word, word)
        matcher_of(collator, "endswith", word)(word)
    collator.sort_keys(words)
    collator.sorted(words, key=str)
    for failing in (collator.sorted, collator.sort_keys):
        with pytest.raises(TypeError):
            failing([*words, None])
    Collator("10")


@heavy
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
        # Python's cache of attributes keeps, up to a bound, each name that C code has looked up.
        getattr(sys, "_clear_internal_caches", sys._clear_type_cache)()
        gc.collect()
        return tracemalloc.get_traced_memory()[0], [sys.getrefcount(word) for word in words]

    tracemalloc.start()
    try:
        (before, counts_before), (after, counts_after) = settled(), settled()
    finally:
        tracemalloc.stop()
    assert after - before < 4000
    assert counts_after == counts_before


@heavy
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
