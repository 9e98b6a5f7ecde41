"""Punycode equals Python's codec."""

from hypothesis import given
from hypothesis import strategies as st

from nlscore.idn import punycode


@given(st.lists(st.integers(0, 0x10FFFF).map(chr)).map("".join) | st.text("ab-.\x7f\x80éü日\ud800😀"))
def test_encoding(text):
    expected = text if text.isascii() else "xn--" + text.encode("punycode").decode()
    assert punycode.encoded(text, "xn--") == expected
