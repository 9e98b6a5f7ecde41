"""What holds for all texts and settings. The kernel, the shortcut and traces agree with one reference."""

import random
import unicodedata
from array import array
from itertools import product

import attrs
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore._support.engine import has_kernel
from nlscore.errors import TableError
from nlscore.uca import UcaCollator
from nlscore.uca.data.characters import bundled_characters
from nlscore.uca.data.compiler import table_from_text
from nlscore.uca.data.table import ducet
from nlscore.uca.keys import KeyMaker, kernel_function
from nlscore.uca.matching import pieces
from nlscore.uca.settings import Settings
from nlscore.uca.weighting import Weighting
from support import examples, heavy

TRICKY = (
    "aAlL·éÅßǆ½-_ $\0\u00ad0019٣²иЙเกあァﾞ一\uf900한\u1100\u1161\ud800\udc00\ufffd\uffff\U00017000\U0001611e"
    "\u0301\u0306\u0323\u0334\u0344\u0345\u0f71\u0f72\u0f73\u0f80\u0fb2\u0cc6\u0cc2\u0cd5\u0dd9\u0dcf\u0dca"
)
texts = st.text(st.sampled_from(TRICKY), max_size=10) | st.text(max_size=6)
ALL_SETTINGS = [
    Settings(strength, variable, *switches)
    for strength in (1, 2, 3, 4, "identical")
    for variable in ("non-ignorable", "shifted", "blanked")
    for switches in product((False, True), repeat=4)
]
collators = st.sampled_from(ALL_SETTINGS).map(lambda settings: UcaCollator(**attrs.asdict(settings)))
needs_kernel = pytest.mark.skipif(not has_kernel("uca"), reason="the C kernel is not in use")


def key_functions(table, settings):
    weighting = Weighting(settings)
    reference = KeyMaker(table, weighting)
    yield lambda text: b"".join(level + b"\0\0" for level in reference.levels(text))
    yield reference.sort_key
    if has_kernel("uca"):
        yield kernel_function(table, weighting)


@heavy
def test_all_ways_to_a_key_agree_under_all_settings():
    chance = random.Random(1)
    for settings in ALL_SETTINGS:
        sample = ["".join(chance.choices(TRICKY, k=size)) for size in [*range(6)] * 8 + [40, 300]]
        sample.append("a" + "".join(chance.choices("\u0301\u0323\u0f71\u0f72", k=40)))
        expected, *others = (list(map(function, sample)) for function in key_functions(ducet(), settings))
        assert all(keys == expected for keys in others), settings


@needs_kernel
@heavy
def test_the_kernel_agrees_on_every_listed_character_and_contraction():
    table = ducet()
    sample = [chr(i) for i in range(0x110000) if i % 97 == 0 or table.lists(chr(i))] + list(
        table.contractions
    )
    reference, _, kernel = key_functions(table, Settings("identical", "shifted", numeric=True))
    assert [text for text in sample if kernel(text) != reference(text)] == []


@given(texts, collators)
@heavy
def test_canonically_equivalent_texts_are_equal(text, collator):
    forms = [text, unicodedata.normalize("NFC", text), unicodedata.normalize("NFD", text)]
    assert len(set(collator.sort_keys(forms))) == 1


def test_nfd_agrees_with_the_interpreter_on_what_both_know():
    known = [c for c in map(chr, range(0x20000)) if unicodedata.category(c) not in ("Cn", "Co")]
    known += map(chr, range(0x2F800, 0x2FA1E))
    random.Random(1).shuffle(known)
    text = "".join(known) + "".join(filter(unicodedata.combining, known))
    assert bundled_characters().nfd(text) == unicodedata.normalize("NFD", text)


@examples(500)
@given(texts, collators)
def test_a_trace_covers_the_text_and_spells_the_key(text, collator):
    trace = collator.trace(text)
    assert "".join(text[step.start : step.end] for step in trace.steps) == text
    assert b"".join(level.weights + b"\0\0" for level in trace.levels) == collator.sort_key(text)
    assert all(len(level.steps) == len(level.whole) for level in trace.levels)


@given(st.lists(st.tuples(texts, texts), max_size=5), texts, collators)
def test_concatenated_keys_sort_field_by_field(records, shared, collator):
    records += [(shared, "z"), (shared + "\0", "a"), (shared + "\u0301", "b")]
    by_fields = sorted(records, key=collator.sort_keys)
    assert sorted(records, key=lambda record: b"".join(collator.sort_keys(record))) == by_fields


def literal_matches(text, entries):
    """Steps S2.1 to S2.1.3, without a thought for speed."""
    while text:
        size = max(size for size in range(1, len(text) + 1) if size == 1 or text[:size] in entries)
        matched, skipped, text = text[:size], "", text[size:]
        while text and unicodedata.combining(text[0]):
            blocked = any(unicodedata.combining(mark) >= unicodedata.combining(text[0]) for mark in skipped)
            if not blocked and matched + text[0] in entries:
                matched += text[0]
            else:
                skipped += text[0]
            text = text[1:]
        yield matched
        text = skipped + text


@pytest.mark.parametrize("seed", range(4))
@heavy
def test_contractions_match_as_the_standard_words_it(seed):
    chance, alphabet = random.Random(seed), "ab\0\u0334\u0323\u0324\u0301\u0302"

    def nfd_text(longest):
        return unicodedata.normalize("NFD", "".join(chance.choices(alphabet, k=chance.randint(1, longest))))

    entries = sorted({nfd_text(4) for _ in range(60)})
    lines = (
        f"{' '.join(f'{ord(c):04X}' for c in text)};[.{i + 1:04X}.0020.0002]"
        for i, text in enumerate(entries)
    )
    table = table_from_text("\n".join(lines).encode(), "random table")
    functions = list(key_functions(table, Settings()))
    for text in (nfd_text(12) for _ in range(1500)):
        found = ["".join(text[index] for index in piece.indices) for piece in pieces(text, table)]
        assert found == list(literal_matches(text, entries))
        assert len({function(text) for function in functions}) == 1


@pytest.mark.parametrize("run", ["\u0301\u0323", "\u0f71\u0f72", "\u0f71\u0301"])
@heavy
def test_long_runs_of_marks_finish(run):
    # Quadratic time would take many minutes here.
    text = "и" + run * 30_000
    reference, *_, fastest = key_functions(ducet(), Settings())
    assert fastest(text) == reference(text)


@needs_kernel
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("elements", array("H")),
        ("implicit_rules", array("I", [1])),
        ("contraction_rows", array("I", [1, 1, 0xFFFFFFFF])),
        ("longest", 33),
        ("longest", -1),
    ],
)
def test_the_kernel_refuses_a_table_that_points_outside_itself(name, value, monkeypatch):
    table = table_from_text(b"0061 0062;[.0001.0020.0002]", "small table")
    monkeypatch.setattr(table, name, value)
    with pytest.raises(TableError, match="corrupt"):
        kernel_function(table, Weighting(Settings()))
