"""The kernel and the pure-Python shortcut give what the reference gives."""

import random
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nlscore import Collator, SortFlags
from nlscore.protocol import first_difference, sign
from support.texts import PIECES, collators, every_order, texts, windows_collators


@settings(max_examples=250)
@given(windows_collators(), st.lists(texts, min_size=5, max_size=20))
def test_keys_equal_the_references(collator, values):
    expected = [collator._engine.reference.full_key(value) for value in values]
    assert [collator.sort_key(value) for value in values] == expected
    assert [collator._engine.sort_key(value) for value in values] == expected
    for a, b in pairwise(values):
        by_levels = sign(*(collator._engine.reference.levels(value, comparing=True) for value in (a, b)))
        assert collator._engine.compare(a, b) == by_levels


@settings(max_examples=250)
@given(collators, texts, st.lists(texts, min_size=5, max_size=12))
def test_every_method_equals_the_engines(collator, stem, endings):
    engine, values = collator._engine, endings + [stem + ending[:1] for ending in endings]
    assert collator.sort_keys(values) == [engine.sort_key(value) for value in values]
    assert collator.sorted(values) == sorted(values, key=engine.sort_key)
    for a, b in pairwise(values):
        assert collator.compare(a, b) == engine.compare(a, b) == -collator.compare(b, a)


@settings(max_examples=200)
@given(collators, texts, texts)
def test_a_trace_covers_the_text_and_agrees_with_the_key(collator, a, b):
    trace = collator.trace(a)
    assert "".join(a[step.start : step.end] for step in trace.steps) == a
    assert all(len(level.steps) == len(level.whole) for level in trace.levels)
    assert (first_difference(trace, collator.trace(b)) is None) == (
        collator.sort_key(a) == collator.sort_key(b)
    )


def test_every_order_of_every_table():
    chance = random.Random(1)
    for release, locale in every_order():
        collator = Collator(release, locale)
        contractions = list(collator._engine.settings.order.contractions)
        pieces = PIECES + chance.sample(contractions, min(100, len(contractions)))
        values = ["".join(chance.choices(pieces, k=4)) for _ in range(40)]
        assert collator.sort_keys(values) == [collator._engine.reference.full_key(v) for v in values], locale


@pytest.mark.parametrize(("release", "flags"), [("xp", 0), ("11", SortFlags(0x38))])
def test_every_unit(release, flags):
    collator = Collator(release, "ko-KR", flags)
    blocks = ["".join(map(chr, range(start, start + 32))) for start in range(0, 0x10000, 32)]
    assert collator.sort_keys(blocks) == [collator._engine.reference.full_key(block) for block in blocks]


@pytest.mark.parametrize("reverse", [False, True])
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
