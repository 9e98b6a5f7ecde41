"""Where a list ends: at an empty row, unless the rows below it go on in the same shape."""

import re
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import cast

from nlscore.files.document import Batch, Bold, Row
from nlscore.files.tabular.columns import folded
from nlscore.files.tabular.evidence import is_missing, is_typed, is_usual_heading
from nlscore.files.tabular.footer import is_note, is_total, may_be_note, only_cell
from nlscore.files.tabular.header import SAMPLE_ROWS

ROWS_AHEAD = 8
"""So many rows below an empty one tell what follows. They must come singly, and not in a batch."""

_NOTE_LABEL = re.compile(r"[*†]+ ?\w|(notes?|sources?) ?:", re.IGNORECASE)
_CODE = re.compile(r"(?!.*[^\W\d]{3})(?=(?:\D*\d){2}).{5,}")
# A remark has at least so many words and characters, and twice the length of any value above it.
_REMARK_WORDS, _REMARK_LENGTH = 3, 20


class _Shape:
    """What the first rows of a list have in common. Its sets hold the indices of columns."""

    def __init__(self, headings: Sequence[str], null: str | None) -> None:
        self._headings, self._null = dict(enumerate(map(folded, headings))), null
        self._always: set[int] | None = None
        self._used = {index for index, heading in enumerate(headings) if heading}
        self._numbers: set[int] = set()
        self._words: set[int] = set()
        self._seen: set[str] = set()
        self._rows, self._longest, self._has_labels = 0, 0, False

    def add(self, row: dict[int, str]) -> None:
        self._always = set(row) if self._always is None else self._always & set(row)
        self._rows += 1
        self._used.update(row)
        numbers, words = self._kinds(row)
        self._numbers |= numbers
        self._words |= words
        self._seen.update(row.values())
        self._longest = max([self._longest, *map(len, row.values())])
        self._has_labels |= any(map(_NOTE_LABEL.match, row.values()))

    def is_broken_by(self, rows: list[dict[int, str]]) -> bool:
        """Whether these rows are a total, notes or another table."""
        always, first = self._always or set(), [*rows[0].values()]
        is_labelled = first and _NOTE_LABEL.match(first[0]) and not self._has_labels
        if is_labelled or (is_total(first) and (len(first) == 1 or any(map(is_typed, first)))):
            return True
        # A few last rows that all lack a column are a summary or signatures. A longer run may be a section.
        lacking, are_last = len(always.difference(*rows)), 1 < len(rows) < ROWS_AHEAD
        if min(self._rows, len(always)) > 1 and (2 * lacking >= len(always) or (lacking and are_last)):
            return True
        # Rows of one cell may be the title of what follows.
        at = next((i for i, row in enumerate(rows) if len(row) > 1), 0)
        return all(map(self._is_remark, rows)) or self._is_header(rows[at], rows[at + 1 :])

    def _is_remark(self, row: dict[int, str]) -> bool:
        text, *others = row.values() or [""]
        is_long = len(text) >= max(_REMARK_LENGTH, 2 * self._longest) and len(text.split()) >= _REMARK_WORDS
        return is_long and not others

    def _is_header(self, top: dict[int, str], below: list[dict[int, str]]) -> bool:
        numbers, words = self._kinds(top)
        only_numbers = self._numbers - self._words
        # With few letters among its digits, a cell is a code, as a foreign postcode is.
        titles = [top[i] for i in words & only_numbers if not _CODE.fullmatch(top[i])]
        if titles and not numbers & only_numbers:
            return True
        if numbers:  # Years may be headings too.
            return all(self._headings.get(i) == folded(top[i]) for i in numbers)
        # The words may stand above numbers, or head a column that the list lacks.
        if below and set.intersection(words - self._numbers, *(self._kinds(row)[0] for row in below[:2])):
            return True
        if below and len(top) > 1 and (words - self._used) & below[0].keys():
            return True
        names = [top[i] for i in words if top[i] not in self._seen]
        known = [name for name in names if folded(name) in self._headings.values()]
        return bool(known) or (len(names) == len(top) > 1 and all(map(is_usual_heading, names)))

    def _kinds(self, row: dict[int, str]) -> tuple[set[int], set[int]]:
        """The columns with a number or date, and those with words."""
        numbers = {i for i, cell in row.items() if is_typed(cell)}
        texts = (i for i, cell in row.items() if i not in numbers and any(map(str.isalpha, cell)))
        return numbers, {i for i in texts if not is_missing(row[i], self._null)}


class Ending:
    """Cuts the rows off where the list ends. What follows is then in `rest`."""

    def __init__(self, headings: Sequence[str], sample: Sequence[Row], null: str | None) -> None:
        self._shape, self._unseen = _Shape(headings, null), list[Row]()
        # Some programs put an empty line below every row.
        gaps = [below.line - above.last_line for above, below in pairwise(sample)]
        self._spacing = min(gaps) if len(gaps) >= ROWS_AHEAD else 1
        self.columns = range(sys.maxsize)
        """The indices of the list's columns, where other cells stand beside it."""
        self.rest: deque[Row] = deque()
        self.last_line = 0
        """The list's last line, once it is known that something else follows."""

    def rows_of_list(self, parts: Iterable[Row | Batch]) -> Iterator[Row | Batch]:
        parts, ahead, room, last = iter(parts), self.rest, SAMPLE_ROWS, None
        while part := ahead.popleft() if ahead else next(parts, None):
            if isinstance(part, Batch):
                last = None
                yield part
                continue
            if last and part.line - last.line > 1 and part.line - last.last_line > self._spacing:
                ahead.appendleft(part)
                ahead.extend(islice(cast("Iterator[Row]", parts), ROWS_AHEAD - len(ahead)))
                if self._ends_at(last):
                    self.last_line = last.last_line
                    ahead.extend(row._replace(cells=[]) for row in cast("Iterator[Row]", parts))
                    return
                ahead.popleft()
            if (room := room - 1) >= 0:
                self._unseen.append(part)
            yield (last := part)

    def _ends_at(self, last: Row) -> bool:
        # The notes of SQL clients are a footer, and more rows below them an error.
        if is_note(only_cell(last)) or may_be_note(only_cell(self.rest[0])):
            return False
        while self._unseen:
            self._shape.add(self._cells(self._unseen.pop()))
        rows = [self._cells(row) for row in self.rest if not is_note(only_cell(row))]
        return (_is_bold(rows[0]) and not _is_bold(self._cells(last))) or self._shape.is_broken_by(rows)

    def _cells(self, row: Row) -> dict[int, str]:
        return {index: cell for index, cell in enumerate(row.cells) if cell and index in self.columns}


def _is_bold(row: dict[int, str]) -> bool:
    return len(row) > 1 and all(isinstance(cell, Bold) for cell in row.values())
