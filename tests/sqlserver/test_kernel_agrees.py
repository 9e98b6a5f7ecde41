"""The kernel gives what the reference does, in every version and kind of order."""

import random
from unittest import mock

import pytest

from nlscore import presets
from nlscore.collation.accelerated import kernel_of
from nlscore.protocol import sign
from nlscore.sqlserver.column import Column
from support import needs_kernel, scaled
from support.sql_server import collator_of, each_side, near_pairs, texts_and_patterns

pytestmark = needs_kernel
ROUNDS = scaled(120)


def reference_of(name, varchar):
    with mock.patch("nlscore.collation.accelerated._USE_KERNEL", False):
        reference = presets.sql_server(name, varchar=varchar)
    assert kernel_of(reference) is None
    return reference


@each_side
def test_keys_comparison_and_like(name, varchar):
    collator, reference = collator_of(name, varchar), reference_of(name, varchar)
    for pair in near_pairs(ROUNDS):
        keys = reference.sort_keys(pair)
        assert (collator.sort_keys(pair), collator.compare(*pair)) == (keys, sign(*keys)), pair
    for text, pattern in texts_and_patterns(ROUNDS):
        assert collator.like(text, pattern) is reference.like(text, pattern), (text, pattern)
        assert collator.patindex(pattern, text) == reference.patindex(pattern, text), (text, pattern)
        needle = text[1:3].swapcase()
        assert collator.charindex(needle, text) == reference.charindex(needle, text), text
        for search in ("find", "endswith"):
            assert getattr(collator, search)(text, needle) == getattr(reference, search)(text, needle), text


@pytest.mark.parametrize("name", ["Danish_Norwegian_CI_AS", "Czech_100_CI_AI", "Hungarian_100_CI_AS"])
def test_patterns_among_contractions(name):
    collator, reference, chance = collator_of(name), reference_of(name, False), random.Random(3)
    pieces = [*"aAcchsdzー\0\u0301ß", "aa", "ch", "ccs", "dzs", "\u1100\u1161"]
    for _ in range(scaled(1000)):
        text = "".join(chance.choices(pieces, k=chance.randrange(7)))
        start = chance.randrange(len(text) + 1)
        middle = (chance.choice([c, c, c, "_", "%", f"[{c}]"]) for c in text[start : start + 3])
        pattern = chance.choice(["%", "%", ""]) + "".join(middle) + chance.choice(["%", "%", ""])
        assert collator.patindex(pattern, text) == reference.patindex(pattern, text), (text, pattern)
        assert collator.like(text, pattern) is bool(reference.patindex(pattern, text)), (text, pattern)


@each_side
def test_ordinary_text_stays_in_the_kernel(name, varchar):
    collator = collator_of(name, varchar)
    matcher = collator.like_matcher("%a[a-z]_%")
    with mock.patch.object(Column, "stored", side_effect=AssertionError("the reference was asked")):
        for text in ("O'Brien-Maße  ", "chata\u3000", "カー😀 \0", "acce\u0301sa", ""):
            assert collator.compare(text, text) == 0
            assert collator.sort_key(text)
            assert matcher(text) in (True, False)


@pytest.mark.parametrize("items", [(1,), ((b"a", False),), ((((b"a",),), False),), ((((1, 2),), False),)])
def test_a_malformed_pattern_is_refused(items):
    with pytest.raises(TypeError):
        kernel_of(collator_of("Greek_BIN2")).like_matcher(bool, items, False, False)
