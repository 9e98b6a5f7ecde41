import pytest

from nlscore.uca.data.blocks import block_of


@pytest.mark.parametrize(
    ("character", "name"),
    [
        ("\0", "Basic Latin"),
        ("\x7f", "Basic Latin"),
        ("\x80", "Latin-1 Supplement"),
        ("\u2fe0", "No Block"),
        ("\ud800", "High Surrogates"),
        ("\U000323b0", "CJK Unified Ideographs Extension J"),
        ("\U0010ffff", "Supplementary Private Use Area-B"),
    ],
)
def test_block_of(character, name):
    assert block_of(character) == name
