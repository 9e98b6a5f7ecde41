"""Replayed steps equal those worked out one at a time, on both engines."""

from array import array
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import CodePage
from nlscore.codepages.schemes.scheme import Reading, Writing

NUMBERS = (50220, 50221, 50222, 50225, 50227, 50229, 52936, 57002, 57004)
schemes = st.sampled_from(NUMBERS).map(lambda number: CodePage("10", number)._scheme)
texts = st.text("a~$(\n\0\x0e\x1b\x80é日本丂乂體ｱﾞ한क़्ॐকத\u200c\u200d\ud800😀", max_size=12)
SEQUENCES = b"$B (B (J (I $(D $)C $)A $)G $*H N ) $ [".split()
PIECES = [b"\x1b" + tail for tail in SEQUENCES] + b"~{ ~} ~~ ~\n 0! F| \xef\x43 \xef\x40".split(b" ")
data = st.lists(
    st.sampled_from(PIECES + [bytes([b]) for b in b"\x1b\x0e\x0f\n\0 a!~\xa1\xb3\xe8\xe9\xef\xff"])
).map(b"".join)


def read_stepwise(scheme, data, final):
    text, used, state = "", 0, 0
    while used < len(data):
        step = scheme.read_one(data[used : used + 4], state, final)
        if not step.used:
            return text, used, state, step.invalid or int(final)
        text, used, state = text + step.text, used + step.used, step.state
    return text, used, state, 0


@given(schemes, data, st.booleans())
def test_reading(scheme, data, final):
    for _learning_then_replaying in range(2):
        assert scheme.read(data, 0, final, Reading(True, False, False))[:4] == read_stepwise(
            scheme, data, final
        )


@given(schemes, texts, st.booleans())
def test_writing(scheme, text, best_fit):
    how, output, state, losses = Writing(best_fit, b"_"), b"", 0, []
    for index, character in enumerate(text):
        written, misread = scheme.write_one(character, state), scheme._is_misread(text, index)
        losses += [index] * (misread or not written)
        if not written or (misread and not best_fit):
            written = scheme._write_default(how.default_for(character), state)
        output, state = output + written[0], written[1]
    for _learning_then_replaying in range(2):
        assert scheme.write(text, 0, how) == (output, state)
        assert scheme.find_inexact(text, 0, 0) == min(losses, default=len(text))


def test_long_text_in_several_threads():
    page, text = CodePage("10", 50220), "日本語の テキスト\n" * 1000
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(page.encode, [text] * 8)) == {text.encode("iso2022_jp")}
        assert set(pool.map(page.decode, [text.encode("iso2022_jp")] * 8)) == {text}


@pytest.mark.parametrize(("name", "given"), [("replay_reading", b"abc"), ("replay_writing", "abc")])
def test_the_kernel_stays_within_its_arguments(name, given):
    replay = getattr(pytest.importorskip("nlscore.codepages._kernel"), name)
    for kind in range(8):
        for node in (0, 1, 0x1FFF):
            assert replay(array("Q", [kind << 13 | node]) * 256, given, 0, 0)[1] <= len(given)
    for size, start, node in (256, -1, 0), (256, 4, 0), (256, 0, 1), (256, 0, -1), (255, 0, 0):
        with pytest.raises(ValueError, match="out of range"):
            replay(array("Q", [0]) * size, given, start, node)
