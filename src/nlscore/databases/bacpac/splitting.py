"""Cuts the bytes of a table into rows and cells. The kernel does the same."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from nlscore._support.engine import has_kernel
from nlscore.databases.database import Cell


class Form(IntEnum):
    """What is made of a field's bytes."""

    NOTHING = 0
    TEXT = 1
    BYTES = 2
    SIGNED = 3
    UNSIGNED = 4


class Field(NamedTuple):
    """`prefix` bytes give its length, or are all ones for a null. Without a prefix it has `most` bytes.

    A length lies between `least` and `most`, and is a multiple of `unit`.
    """

    prefix: int
    least: int
    most: int
    unit: int
    form: Form


Split = tuple[int, int, int, list[list[Cell]]]
"""The whole rows, their bytes, the fewest bytes that the next row can have, and the cells of each field."""


def python_split(data: bytes, fields: Sequence[Field], /) -> Split:
    """An impossible length is a `ValueError` that holds the indexes of its row and field."""
    columns: list[list[Cell]] = [[] for _ in fields]
    rows = used = 0
    while True:
        at = used
        spans: list[tuple[int, Form, bytes | None]] = []
        for index, (prefix, least, most, unit, form) in enumerate(fields):
            length = most
            at += prefix
            if prefix and at <= len(data):
                length = int.from_bytes(data[at - prefix : at], "little")
                if length == (1 << 8 * prefix) - 1:
                    if form:
                        spans.append((index, form, None))
                    continue
                if not least <= length <= most or length % unit:
                    raise ValueError(rows, index)
            if at > len(data) or (at := at + length) > len(data):
                return rows, used, at - used, columns
            if form:
                spans.append((index, form, data[at - length : at]))
        for index, form, content in spans:
            columns[index].append(None if content is None else _cell(content, form))
        rows, used = rows + 1, at


def _cell(content: bytes, form: Form) -> Cell:
    if form is Form.TEXT:
        return content.decode("utf-16-le", "surrogatepass")
    return content if form is Form.BYTES else int.from_bytes(content, "little", signed=form is Form.SIGNED)


split = python_split
if has_kernel("databases"):
    from nlscore.databases import _kernel

    split = _kernel.split
