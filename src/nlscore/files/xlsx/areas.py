"""Rectangles of cells."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string, get_column_letter

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CORNER = re.compile(r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,7})?")


class Area(NamedTuple):
    """Rows and columns count from 1, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def cell(cls, row: int, column: int) -> "Area":
        return cls(row, column, row, column)

    @classmethod
    def parse(cls, text: str) -> "Area":
        """`B2`, `B2:C9`, `B:C` or `2:9`."""
        rows: list[int] = []
        columns: list[int] = []
        for corner in text.split(":", 1):
            found = _CORNER.fullmatch(corner)
            if not found or not found.lastindex:
                raise ValueError(f"{text[:40]!r} is no range of cells")
            columns += [column_index_from_string(found[1])] if found[1] else [1, LAST_COLUMN]
            rows += [int(found[2])] if found[2] else [1, LAST_ROW]
        return cls(min(rows), min(columns), max(rows), max(columns))

    def __str__(self) -> str:
        first, last = (
            f"{get_column_letter(self.left)}{self.top}",
            f"{get_column_letter(self.right)}{self.bottom}",
        )
        return first if first == last else f"{first}:{last}"

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    def on_rows(self, top: int, bottom: int) -> "Area":
        return Area(top, self.left, bottom, self.right)

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def has_rows_of(self, other: "Area") -> bool:
        return self.top <= other.top and other.bottom <= self.bottom

    def has_columns_of(self, other: "Area") -> bool:
        return self.left <= other.left and other.right <= self.right

    def overlap(self, other: "Area") -> "Area | None":
        top, bottom = max(self.top, other.top), min(self.bottom, other.bottom)
        left, right = max(self.left, other.left), min(self.right, other.right)
        return Area(top, left, bottom, right) if top <= bottom and left <= right else None

    def without(self, other: "Area") -> Iterator["Area"]:
        """What lies above, below, left and right of `other`."""
        if not (shared := self.overlap(other)):
            yield self
            return
        for piece in (
            self._replace(bottom=shared.top - 1),
            self._replace(top=shared.bottom + 1),
            shared._replace(left=self.left, right=shared.left - 1),
            shared._replace(left=shared.right + 1, right=self.right),
        ):
            if piece.rows and piece.columns:
                yield piece
