"""The end of a table: totals, and the notes that SQL clients print below a result."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence, Sized

from nlscore.errors import InputError
from nlscore.files.document import Batch, Row, warn

# These are compiled on first use, so that plain lines do not pay for them.
_TOTAL = (
    r"(?i)\W*((grand |sub)?total(s|e|es|t)?|sum(me|a|ma)?|gesamt(summe)?|totaal|razem|celkem"
    r"|итого|всего|合計|合计)\W*"
)
# `row`, in the languages of SQL Server's tools. psql prints `(2 rows)`.
_ROW_COUNT = (
    r"(?i)[0-9]+\s?(?:rows?|zeilen?|lignes?|filas?|rig[ah]e?|linhas?|строк\w*)\b\S*(?:\s\S+)?"
    r"|[0-9]+\s?(?:[行件]|個資料列|개 행).*"
    r"|.*\b(?:rig[ah]e?|строк\w*)\b.*:\s?[0-9]+|затронута одна строка"
)
# The label is in the user's language, and the time is always in .NET's round-trip format.
_COMPLETION_TIME = r"[^0-9]{2,40}[:：]\s*[0-9-]{10}T[0-9:.]{8}\.[0-9]{7}(?:[-+][0-9:]{5}|Z)\s*"
_NULL_WARNING = "Warning: Null value is eliminated by an aggregate or other SET operation."
_LONGEST_NOTE = 100


def _bracketed(text: str) -> str:
    """What a short line has between the brackets that open and close it."""
    if text.startswith(("(", "（")) and len(text := text.rstrip()) < _LONGEST_NOTE and text[-1] in ")）":
        return text[1:-1]
    return ""


def is_row_count(text: str) -> bool:
    return bool((words := _bracketed(text)) and re.fullmatch(_ROW_COUNT, words))


def is_note(text: str) -> bool:
    """Whether a line is one that SSMS, sqlcmd or psql is known to print below a result."""
    is_time = ":" in text and re.fullmatch(_COMPLETION_TIME, text)
    return bool(is_time) or is_row_count(text) or text == _NULL_WARNING


def may_be_note(text: str) -> bool:
    """The same, or a row count in some other language."""
    return is_note(text) or any(map(str.isalpha, _bracketed(text)))


def only_cell(row: Row) -> str:
    """The text of a row that has nothing past its first cell."""
    cells = row.cells
    return "" if len(cells) > 1 and (cells[-1] or any(cells[1:])) else cells[0]


def _number_in(text: str) -> int | None:
    found = re.search("[0-9]+", text)
    return int(found[0]) if found else None


class Footer:
    """Holds back the last rows: `size` of them, or for None those that are a client's notes.

    `notes_stand_out` says that a note cannot be mistaken for a row, even with no empty line above it.
    `below` comes to hold the rows past the end of the list, which count towards `size`.
    """

    def __init__(self, place: str, unit: str, size: int | None, notes_stand_out: bool, below: Sized) -> None:
        self._place, self._unit, self._size = place, unit, size
        self._notes_stand_out, self._below = notes_stand_out, below
        self._data_rows = 0
        self.rows: deque[Row] = deque()

    @property
    def look_behind(self) -> int:
        """How many rows `data` must be given singly after a batch, to be sure that it has no footer."""
        return 3 if self._size is None else self._size

    def data(self, parts: Iterable[Row | Batch]) -> Iterator[Row | Batch]:
        """All but the footer, which is then in `rows`."""
        last: Row | None = None
        for part in parts:
            if isinstance(part, Batch):
                yield from self._release(part.lines[0])
                self._data_rows += len(part.lines)
                last = None
                yield part
                continue
            if self._size is not None:
                self.rows.append(part)
                if len(self.rows) > self._size:
                    yield self.rows.popleft()
            elif (text := only_cell(part)) and self._is_note(text, _is_set_off(last, part)):
                self.rows.append(part)
            else:
                if self.rows:
                    yield from self._release(part.line)
                self._data_rows += 1
                yield part
            last = part
        if self._size is None:
            self._check_end(last)
        else:
            while len(self.rows) > max(0, self._size - len(self._below)):
                yield self.rows.popleft()

    def _is_note(self, text: str, set_off: bool) -> bool:
        if is_note(text):
            return set_off or self._notes_stand_out or bool(self.rows)
        return set_off and may_be_note(text) and _number_in(text) == self._data_rows

    def _release(self, line: int) -> Iterator[Row]:
        """Data follows on this line, so the rows that are held were no footer."""
        while self.rows:
            row = self.rows.popleft()
            if self._size is None and is_note(row.cells[0]):
                raise InputError(
                    f"{self._place}: {self._unit} {row.line} ends a result, but more follows on {self._unit} "
                    f"{line}; save each result to its own file, or set the rest apart with --footer-rows"
                )
            self._data_rows += 1
            yield row

    def _check_end(self, last: Row | None) -> None:
        counts = {row.line: _number_in(row.cells[0]) for row in self.rows if is_row_count(row.cells[0])}
        stated = [count for count in counts.values() if count is not None]
        # Files that were sorted into one have a count each.
        if stated and self._data_rows not in (*stated, sum(stated)):
            warn(
                f"{self._place}: {self._unit} {min(counts)} counts {stated[0]:,} rows, "
                f"but {self._data_rows:,} were read; a value may hold a line end, or a row may be empty"
            )
        elif last and not self.rows and is_total(last.cells):
            warn(
                f"{self._place}: {self._unit} {last.line} looks like a total, and is taken as data; "
                f"pass --footer-rows {len(self._below) + 1} to set it apart, or --footer-rows 0 to confirm"
            )


def _is_set_off(above: Row | None, row: Row) -> bool:
    return above is not None and above.last_line < row.line - 1


def is_total(cells: Sequence[str]) -> bool:
    filled = list(filter(None, cells))
    return bool(re.fullmatch(_TOTAL, filled[0][:40])) if len(filled) > 1 else any(map(is_note, filled))
