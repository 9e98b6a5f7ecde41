"""The kernel numbers cells as Python does."""

import random
from array import array

import pytest

from nlscore.databases.numbering import NULL, Numbering, PythonNumbering, marks


def test_cells_are_numbered_as_they_are_first_met():
    numbering = Numbering()
    assert list(numbering.numbers(["b", None, "a", "b", -1, -2, -1.0])) == [0, NULL, 1, 0, 2, 3, 2]
    assert (list(numbering.numbers([])), numbering.cells()) == ([], ["b", "a", -1, -2])
    with pytest.raises(TypeError, match="unhashable"):
        numbering.numbers([[]])


def test_the_table_grows():
    chance, ours, reference = random.Random(1), Numbering(), PythonNumbering()
    for size in (1, 31, 1, 32, 3000, 5, 9000):
        cells = [chance.choice([None, *[str(chance.randrange(5000))] * 9]) for _ in range(size)]
        assert ours.numbers(cells) == reference.numbers(cells)
    assert ours.cells() == reference.cells()


def test_marks():
    assert marks(b"abc", array("i", [1, NULL, 0, 2])) == b"bcac"
    for number in 3, -4:
        with pytest.raises(IndexError):
            marks(b"abc", array("i", [number]))
