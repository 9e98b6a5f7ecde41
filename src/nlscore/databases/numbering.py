"""Gives each different cell a number, so that a column is held as four bytes a row."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import count, islice

from nlscore._support.engine import has_kernel
from nlscore.databases.database import Cell

NULL = -1
"""The number of a null. As an index, it finds a last item that was added for it."""


class PythonNumbering:
    """Numbers count from 0, in the order in which the cells are first met."""

    def __init__(self) -> None:
        self._known: dict[Cell, int] = defaultdict(count().__next__, {None: NULL})

    def numbers(self, cells: Sequence[Cell]) -> "array[int]":
        return array("i", list(map(self._known.__getitem__, cells)))

    def cells(self) -> list[Cell]:
        """Each different cell, by its number."""
        return list(islice(self._known, 1, None))


class KernelNumbering:
    """The same. A dictionary of this size waits for memory at each look-up, where the kernel looks ahead."""

    def __init__(self) -> None:
        self._cells: list[Cell] = []
        self._slots = bytearray()

    def numbers(self, cells: Sequence[Cell]) -> "array[int]":
        return array("i", _kernel.number(cells, self._cells, self._slots))

    def cells(self) -> list[Cell]:
        return self._cells


def python_marks(flags: bytes | bytearray, numbers: "array[int]", /) -> bytes:
    """The flag of each number."""
    return bytes(map(flags.__getitem__, numbers))


Numbering: type[PythonNumbering | KernelNumbering] = PythonNumbering
marks = python_marks
if has_kernel("databases"):
    from nlscore.databases import _kernel

    Numbering, marks = KernelNumbering, _kernel.marks
