"""HZ (RFC 1843) at the ends of its ranges of bytes."""

import codecs

import pytest

from nlscore import CodePage, register_codecs
from nlscore.codepages import DecodeError, LossKind


@pytest.fixture
def hz():
    return CodePage("10", 52936)


@pytest.mark.parametrize(
    ("data", "text"),
    [
        pytest.param(b"~{!!~}", "\N{IDEOGRAPHIC SPACE}", id="the first pair"),
        pytest.param(b"~{w~~}", "齄", id="the last pair ends in a tilde"),
        pytest.param(b"\0\x7f", "\0\x7f", id="the ends of ASCII"),
        pytest.param(b"~{0!~}\x7f", "啊\x7f", id="ASCII closes a run"),
        pytest.param(b"~~{", "~{", id="a doubled tilde opens nothing"),
    ],
)
def test_both_ways(hz, data, text):
    assert (hz.decode(data, strict=True), hz.encode(text, strict=True)) == (text, data)


def test_a_tilde_joins_two_lines(hz):
    assert hz.decode(b"a~\nb", strict=True) == "ab"


@pytest.mark.parametrize("between", [" ", "\x1f"])
def test_a_space_or_control_inside_a_run_is_itself_and_leaves_the_run_open(hz, between):
    """The RFC gives these no meaning there. They are outside GB 2312's 94 bytes, so ISO 2022 is followed."""
    assert hz.decode(b"~{0!%s0!~}" % between.encode(), strict=True) == f"啊{between}啊"


@pytest.mark.parametrize(
    ("data", "text", "span"), [(b"a\x80b", "a\ufffdb", (1, 2)), (b"a~xb", "a\ufffdxb", (1, 2))]
)
def test_a_bad_byte_takes_no_other_with_it(hz, data, text, span):
    assert hz.decode(data) == text
    with pytest.raises(DecodeError) as raised:
        hz.decode(data, strict=True)
    assert (raised.value.start, raised.value.end) == span


@pytest.mark.parametrize("data", [b"\x80b", b"~xb"])
def test_a_stream_refuses_a_bad_byte_without_waiting_for_its_end(data):
    register_codecs()
    with pytest.raises(UnicodeDecodeError):
        codecs.getincrementaldecoder("nls-52936")().decode(data, final=False)


def test_half_a_pair_before_a_space_is_not_ascii(hz):
    with pytest.raises(DecodeError) as raised:
        hz.decode(b"~{0 ~}", strict=True)
    assert raised.value.start == 2


@pytest.mark.parametrize("byte", [b"\x80", b"\xff"])
def test_a_single_high_byte_of_page_20936_does_not_survive_seven_bits(hz, byte):
    character = CodePage("10", 20936).decode(byte)
    assert hz.encode(character).isascii()
    assert [loss.kind for loss in hz.losses(character)] == [LossKind.BEST_FIT]
