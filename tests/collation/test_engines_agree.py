"""The kernel and the pure-Python shortcut give what the reference gives."""

import random
import unicodedata
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import Collator, SortFlags, presets
from nlscore.collation.reference.searcher import Searcher
from nlscore.protocol import first_difference, sign
from support import examples, heavy
from support.texts import JAMO, PIECES, RELEASES, collators, every_order, texts, windows_collators


@examples(250)
@given(windows_collators(), st.lists(texts, min_size=5, max_size=20))
def test_keys_equal_the_references(collator, values):
    expected = [collator._engine.reference.full_key(value) for value in values]
    assert [collator.sort_key(value) for value in values] == expected
    assert [collator._engine.sort_key(value) for value in values] == expected
    for a, b in pairwise(values):
        by_levels = sign(*(collator._engine.reference.levels(value, comparing=True) for value in (a, b)))
        assert collator._engine.compare(a, b) == by_levels


@examples(250)
@given(collators, texts, st.lists(texts, min_size=5, max_size=12))
def test_every_method_equals_the_engines(collator, stem, endings):
    engine, values = collator._engine, endings + [stem + ending[:1] for ending in endings]
    assert collator.sort_keys(values) == [engine.sort_key(value) for value in values]
    assert collator.sorted(values) == sorted(values, key=engine.sort_key)
    for a, b in pairwise(values):
        assert collator.compare(a, b) == engine.compare(a, b) == -collator.compare(b, a)


@examples(200)
@given(collators, texts, texts)
def test_a_trace_covers_the_text_and_agrees_with_the_key(collator, a, b):
    trace = collator.trace(a)
    assert "".join(a[step.start : step.end] for step in trace.steps) == a
    assert all(len(level.steps) == len(level.whole) for level in trace.levels)
    assert (first_difference(trace, collator.trace(b)) is None) == (
        collator.sort_key(a) == collator.sort_key(b)
    )


def assert_search_agrees(collator, text, needle):
    reference = Searcher(collator._engine)
    for method in ("find", "rfind", "startswith", "endswith"):
        assert getattr(collator, method)(text, needle) == getattr(reference, method)(text, needle), (
            f"{collator!r}.{method}({text!a}, {needle!a})"
        )


def part_of(text, chance):
    start = chance.randrange(len(text) + 1)
    return text[start : start + chance.randrange(6)]


@examples(150)
@given(collators, st.integers(0, 2**32))
def test_search_equals_the_references(collator, seed):
    chance = random.Random(seed)
    for _ in range(12):
        # Few pieces make near matches common.
        pieces = [*chance.sample(PIECES, chance.randint(1, 5)), *chance.choice(["", "\u0301\0", "a"])]
        text, other = ("".join(chance.choices(pieces, k=chance.randrange(9))) for _ in range(2))
        assert_search_agrees(collator, text, part_of(chance.choice([text, text, other]), chance))


@pytest.mark.parametrize(
    "collator",
    [Collator("10", "hu-HU", SortFlags(9)), Collator("xp", "cs-CZ"), presets.sql_server("Greek_BIN2")],
    ids=lambda collator: collator.label,
)
@heavy
def test_search_from_the_end_finds_what_straddles_its_windows(collator):
    for part, needle in (
        ("ddzs", "dzsdzs"),
        ("ache\u0301", "h"),
        ("a123", "23"),
        ("カ\0ーa" * 12, "ーaカー" * 9),
    ):
        for length in range(252, 257):
            assert_search_agrees(collator, f"x{part}x{part}{'y' * length}", needle)


@pytest.mark.parametrize("release", RELEASES)
@heavy
def test_jamo_equal_the_references(release):
    chance = random.Random(4)
    for locale, flags in ("ko-KR", 0), ("hu-HU", SortFlags.IGNORE_NONSPACE):
        collator = Collator(release, locale, flags)
        engine = collator._engine
        syllables = [unicodedata.normalize("NFD", chr(chance.randrange(0xAC00, 0xD7A4))) for _ in range(600)]
        pieces = [*syllables, *syllables, *JAMO, *engine.settings.order.jamo, *"\u115f\u1160\u0301Áー-" * 20]
        values = JAMO + ["".join(chance.choices(pieces, k=chance.randrange(8))) for _ in range(400)]
        assert collator.sort_keys(values) == list(map(engine.reference.full_key, values))
        for value in values[-60:]:
            other = value[: chance.randrange(len(value) + 1)] + chance.choice(pieces)
            assert collator.compare(value, other) == engine.compare(value, other), ascii((value, other))
            assert_search_agrees(collator, value, part_of(value, chance))


@pytest.mark.parametrize(
    "collator", [Collator("11", flags=SortFlags(8)), presets.explorer("11")], ids=["11", "Explorer"]
)
def test_numbers_among_other_digits_compare_as_in_the_reference(collator):
    chance = random.Random(5)
    values = sorted("".join(chance.choices("0012٢²½⑩༳㎠cm/-", k=chance.randrange(6))) for _ in range(1500))
    for a, b in [*pairwise(values), *zip(values, reversed(values), strict=True)]:
        assert collator.compare(a, b) == collator._engine.compare(a, b), (a, b)


@heavy
def test_every_order_of_every_table():
    chance = random.Random(1)
    for release, locale in every_order():
        collator = Collator(release, locale)
        contractions = list(collator._engine.settings.order.contractions)
        pieces = PIECES + chance.sample(contractions, min(100, len(contractions)))
        values = ["".join(chance.choices(pieces, k=4)) for _ in range(40)]
        assert collator.sort_keys(values) == [collator._engine.reference.full_key(v) for v in values], locale


@pytest.mark.parametrize(("release", "flags"), [("xp", 0), ("11", SortFlags(0x38))])
@heavy
def test_every_unit(release, flags):
    collator = Collator(release, "ko-KR", flags)
    blocks = ["".join(map(chr, range(start, start + 32))) for start in range(0, 0x10000, 32)]
    assert collator.sort_keys(blocks) == [collator._engine.reference.full_key(block) for block in blocks]


@pytest.mark.parametrize("reverse", [False, True])
@heavy
def test_a_large_sort_with_long_shared_starts_and_repeats(reverse):
    chance = random.Random(2)
    stems = ["", "a" * 3, "a" * 7, "folder/" * 30, "\ufe71", "中"]
    values = [
        chance.choice(stems) + "".join(chance.choices("aAbé-\0", k=chance.randrange(6)))
        for _ in range(40_000)
    ]
    collator = Collator("10")
    known = dict(zip(values, collator.sort_keys(values), strict=True))
    assert collator.sorted(values, reverse=reverse) == sorted(values, key=known.get, reverse=reverse)


def test_comparison_is_key_order_for_ordinary_text():
    chance = random.Random(3)
    collator = Collator("10", "fr-FR")
    values = ["".join(chance.choices("aAeéÉß-' かカー1", k=chance.randrange(4))) for _ in range(3000)]
    for a, b in pairwise(values):
        assert collator.compare(a, b) == sign(collator.sort_key(a), collator.sort_key(b))
