"""Finding what parts the cells of a file."""

import csv
from collections import Counter
from collections.abc import Iterable, Iterator

from nlscore.errors import InputError
from nlscore.files.delimited.bcp import unescaped
from nlscore.files.document import Settings
from nlscore.files.tabular.columns import holds_names, names_among
from nlscore.files.tabular.footer import is_note

DELIMITERS = {",": "','", ";": "';'", "\t": "tab", "|": "'|'"}
_DELIMITER_WORDS = {"tab": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " "}


def read_cells(lines: Iterable[str], delimiter: str, quotes: bool) -> Iterator[list[str]]:
    quoting = csv.QUOTE_MINIMAL if quotes else csv.QUOTE_NONE
    return csv.reader(lines, delimiter=delimiter, quoting=quoting, strict=True)  # type: ignore[arg-type]


def spelled_out(delimiter: str) -> str:
    """What a word such as `tab`, or bcp's escapes, stand for."""
    return _DELIMITER_WORDS.get(delimiter.lower()) or unescaped(delimiter)


def find_delimiter(name: str, lines: list[str], settings: Settings) -> str:
    """The delimiter that shows the named columns, or else the one that cuts most rows alike."""
    lines = [line for line in lines if not is_note(line)]
    tables = {delimiter: _trial(lines, delimiter, settings.quotes) for delimiter in DELIMITERS}
    names = names_among(settings.columns)
    scores = {delimiter: _score(rows, names) for delimiter, rows in tables.items()}
    top = max(scores.values())
    best = [delimiter for delimiter, score in scores.items() if score == top]
    if not any(top):
        for delimiter in DELIMITERS:
            # A stray quote in the first row hides all the others, and is better refused than overlooked.
            if not tables[delimiter] and _is_even(_trial(lines, delimiter, quotes=False)):
                return delimiter
        # One column, so the delimiter is one that cuts nothing.
        return min(tables, key=lambda d: (-len(tables[d]), sum(map(len, tables[d]))))
    if len(best) > 1:
        options = " or ".join(f"--delimiter {DELIMITERS[delimiter]}" for delimiter in best)
        raise InputError(f"{name} splits into columns in more than one way; settle it with {options}")
    return best[0]


def _trial(lines: list[str], delimiter: str, quotes: bool) -> list[list[str]]:
    """The rows up to the first that makes no sense with this delimiter."""
    rows: list[list[str]] = []
    try:
        for cells in filter(None, read_cells(lines, delimiter, quotes)):
            rows.append(cells)
    except csv.Error:
        pass
    return rows


def _is_even(rows: list[list[str]]) -> bool:
    """Whether there are several rows, all with the same number of cells, and more than one."""
    return len(rows) > 1 and all(len(cells) == len(rows[0]) > 1 for cells in rows) and not _all_quoted(rows)


def _all_quoted(rows: list[list[str]]) -> bool:
    """Such rows are one column, whose quotes protect what looks like a delimiter."""
    return all(cells[0].startswith('"') for cells in rows)


def _score(rows: list[list[str]], names: list[str]) -> tuple[bool, int]:
    """Whether there is a header of several cells with these names, and how many rows agree on a width."""
    headers = [cells for cells in rows if names and holds_names(cells, names)]
    if headers and all(len(cells) == 1 for cells in headers):
        return False, 0
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    agreeing = max(widths.values(), default=0)
    return bool(headers), agreeing if headers or widths.total() * 2 >= len(rows) else 0
