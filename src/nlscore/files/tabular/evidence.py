"""What the cells of a row say about whether it is a header."""

import re
from collections.abc import Sequence
from enum import Enum, auto

# Numbers, amounts, dates and times; then GUIDs and binary values.
_TYPED = re.compile(
    r"\s*[-+(]?[$€£]?\s*[.,]?\d[\d\s.,:/'T+-]*(?:e[-+]?\d+|[ap]m|z|[%)$€£])?\s*"
    r"|\{?[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?|0x[0-9a-f]*",
    re.IGNORECASE,
)
_MISSING = re.compile(r"\W*(null|nil|none|nan|nat|n/?a|k\.? ?a|unknown|missing|tbd)?\W*|\\N|#\w+[!?]", re.I)
_USUAL_HEADING = re.compile(
    r"(\w*name|id|key|code|no|nr|num|number|nummer|n|index|rank|count|qty|quantity|amount|price|total|value"
    r"|size|length|age|year|date|time|score|title|word|text|item|city|country|e?mail|nom|nombre|nome|datum)s?"
)
# Away from numbers, these are as likely to be values: a flag, Kansas City, Suriname.
_ALSO_A_VALUE = re.compile(r"no?|suriname|.* (?!(name|id)$)\w+", re.IGNORECASE)
_LONGEST_TYPED = 40


class Verdict(Enum):
    HEADER = auto()
    DATA = auto()
    UNSURE = auto()


class Evidence:
    """Compares a row with those below it. `null` is the user's word for a missing value."""

    def __init__(self, top: Sequence[str], below: Sequence[Sequence[str]], null: str | None) -> None:
        self._top, self._null = top, null
        self._columns = [
            [row[i] for row in below if i < len(row) and not is_missing(row[i], null)]
            for i in range(len(top))
        ]

    def above_numbers(self, least: int = 1) -> list[str]:
        """The top row's cell in each column of at least so many numbers or dates, unless it is missing."""
        return [
            heading
            for heading, cells in zip(self._top, self._columns, strict=True)
            if len(cells) >= least and not is_missing(heading, self._null) and all(map(is_typed, cells))
        ]

    def verdict(self) -> Verdict:
        """One word above numbers may be a value such as `many`, so a header needs more than that."""
        cells = self.above_numbers()
        if any(map(is_typed, cells)):
            return Verdict.DATA if all(map(is_typed, cells)) else Verdict.UNSURE
        if not cells or self._has_cell_like_data():
            return Verdict.UNSURE
        words = {cell for cell in cells if not re.search(r"\d", cell)}
        headings = (cell for cell in self._top if cell in words or not _ALSO_A_VALUE.fullmatch(cell))
        is_strong = len(words) > 1 or any(map(is_usual_heading, headings))
        return Verdict.HEADER if is_strong else Verdict.UNSURE

    def _has_cell_like_data(self) -> bool:
        return any(
            heading and (is_missing(heading, self._null) or is_typed(heading) or heading in cells)
            for heading, cells in zip(self._top, self._columns, strict=True)
            if heading != "#"
        )


def is_missing(cell: str, null: str | None) -> bool:
    return cell == null or (len(cell) < _LONGEST_TYPED and bool(_MISSING.fullmatch(cell)))


def is_typed(cell: str) -> bool:
    return bool(_TYPED.fullmatch(cell[:_LONGEST_TYPED]))


def is_usual_heading(heading: str) -> bool:
    """Whether it ends in a word that heads many tables, as `CustomerID` and `unit_price` do."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+|[^\W_]+", heading[-_LONGEST_TYPED:])
    return bool(words and _USUAL_HEADING.fullmatch(words[-1].lower()))
