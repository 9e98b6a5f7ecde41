"""Where the columns of a report lie, as the dashes below its header and its first rows show."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

RULE = re.compile(r" *-+(?:(?: +|[,;|\t+~^])-+)* *")

# Stands for the second place that a character takes. No line holds it.
_FILLER = "\n"
_NUMERIC = re.compile(r"[\d\s.,-]*")


class Column(NamedTuple):
    """A cell is in `line[start:end]`, and a separator follows it. The last column has no end."""

    start: int
    end: int | None
    is_flush_right: bool


class Layout:
    """SSMS, sqlcmd and psql underline a column's whole width, and Format-Table only its heading."""

    def __init__(self, header: str, rule: str, lines: Sequence[str]) -> None:
        self._dashes = [found.span() for found in re.finditer("-+", rule)]
        between = rule[self._dashes[0][1]] if len(self._dashes) > 1 else " "
        self.separator = "|" if between == "+" else between
        # psql puts a space on either side of each cell.
        is_indented = len(self._dashes) == 1 and header.startswith(" ") and rule.startswith("-")
        margin = int(between == "+" or (is_indented and bool(header.strip())))
        spellings = [list(_spellings(line)) for line in lines]
        # Lines whose width is beyond doubt show the columns best.
        self._lines = [first for first, *others in spellings if not others] or [
            first for first, *_ in spellings
        ]
        self.unsure: set[int] = set()
        """The columns with an edge that could lie elsewhere."""
        flush = [self._is_flush_right(start + margin, end - margin) for start, end in self._dashes]
        cuts = [self._cut(index, *pair) for index, pair in enumerate(pairwise(flush))]
        spans = zip([margin, *(cut + 1 + margin for cut in cuts)], [*cuts, None], self._dashes, strict=True)
        self.columns = [
            Column(start, end, self._is_padded_left(start, end, edge - margin))
            for start, end, (_, edge) in spans
        ]

    def cells(self, line: str) -> list[str] | None:
        """The cells without their padding, or None if the line does not fit the columns."""
        fitting = [spelling for spelling in _spellings(line) if self._fits(spelling)]
        if not fitting:
            return None
        return self._cut_up(max(fitting, key=self._neatness) if len(fitting) > 1 else fitting[0])

    def _cut_up(self, line: str) -> list[str]:
        cells = (line[start:end].replace(_FILLER, "") for start, end, _ in self.columns)
        return [
            cell.strip(" ") if column.is_flush_right else cell.rstrip(" ")
            for cell, column in zip(cells, self.columns, strict=True)
        ]

    def _fits(self, line: str) -> bool:
        return all(
            line[end : end + 1] in ("", self.separator) for _, end, _ in self.columns if end is not None
        )

    def _neatness(self, line: str) -> tuple[int, int]:
        """How many cells start or end just where their dashes do, and how few have padding inside."""
        places = (
            end - 1 if column.is_flush_right else column.start
            for column, (_, end) in zip(self.columns, self._dashes, strict=True)
        )
        edges_met = sum(line[place : place + 1] not in ("", " ") for place in places)
        return edges_met, -sum("  " in cell for cell in self._cut_up(line))

    def _is_flush_left(self, start: int, end: int) -> bool:
        return self._is_blank(start - 1) and not any(
            line[start] == " " for line in self._lines if line[start:end].strip(" ")
        )

    def _is_flush_right(self, start: int, end: int) -> bool:
        filled = [line for line in self._lines if line[start:end].strip(" ")]
        return bool(filled) and all(
            line[end - 1 : end].strip(" ") and line[end : end + 1] in ("", " ", self.separator)
            for line in filled
        )

    def _is_padded_left(self, start: int, end: int | None, edge: int) -> bool:
        """Whether all cells end at the edge, other than text that happens to fill its column."""
        cells = list(filter(None, (line[start:end].rstrip(" ") for line in self._lines)))
        if not cells or any(start + len(cell) != edge for cell in cells):
            return False
        return any(cell.startswith(" ") for cell in cells) or all(map(_NUMERIC.fullmatch, cells))

    def _cut(self, index: int, left_is_flush: bool, right_is_flush: bool) -> int:
        """The place of the separator after this column. Cells that are flush right may reach into the gap."""
        gap = range(self._dashes[index][1], self._dashes[index + 1][0])
        if len(gap) == 1 or not right_is_flush or self._is_flush_left(*self._dashes[index + 1]):
            return gap[-1]
        runs = [list(places) for is_blank, places in groupby(gap, self._is_blank) if is_blank]
        if not runs:
            return gap[-1]
        if left_is_flush:
            return runs[0][0]
        *others, widest = sorted(runs, key=len)
        if others and len(others[-1]) >= min(2, len(widest)):
            self.unsure |= {index, index + 1}
        return widest[len(widest) // 2]

    def _is_blank(self, place: int) -> bool:
        return all(line[place : place + 1] in ("", " ") for line in self._lines)


def _spellings(line: str) -> Iterator[str]:
    """The line with a place for each UTF-16 unit, for each character, and for each cell of a terminal."""
    if line.isascii() or max(line) < "\u1100":
        yield line
        return
    units = "".join(c + _FILLER * (c > "\uffff") for c in line)
    shown = "".join(c + _FILLER * (unicodedata.east_asian_width(c) in "WF") for c in line)
    yield from dict.fromkeys((units, line, shown))
