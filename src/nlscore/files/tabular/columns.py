"""Finding the columns that the user asked for, by name in any case or by number."""

import re
import unicodedata
from collections.abc import Sequence

from nlscore.errors import InputError

Column = str | int

_MOST_LISTED = 20


def folded(name: str) -> str:
    """A heading without what a person would not type: case, odd spaces and invisible characters."""
    shown = (c for c in unicodedata.normalize("NFKC", name[:1000]) if unicodedata.category(c) != "Cf")
    return " ".join("".join(shown).casefold().split())


def as_number(column: Column) -> int | None:
    """The number in `2`, `"2"` or `"#2"`."""
    if isinstance(column, int):
        return column
    return int(column.lstrip("#")) if re.fullmatch("#?[0-9]{1,9}", column) else None


def names_among(columns: Sequence[Column]) -> list[str]:
    return [column for column in columns if isinstance(column, str) and as_number(column) is None]


def holds_names(cells: Sequence[str], names: Sequence[str]) -> bool:
    return set(map(folded, names)) <= set(map(folded, set(cells)))


def listed(names: Sequence[str]) -> str:
    shown = ", ".join(repr(name[:40]) for name in names[:_MOST_LISTED])
    return shown + ", ..." * (len(names) > _MOST_LISTED)


def choose(place: str, columns: Sequence[Column], headings: Sequence[str], width: int) -> list[int]:
    """The index of each column in a table that is `width` wide."""
    if columns:
        return [find(place, "column", column, headings, width) for column in columns]
    if width > 1:
        known = f" ({listed(headings)})" if headings else ""
        raise InputError(
            f"{place} has {width} columns{known}; choose with --column, "
            "or take whole lines with --input-format lines"
        )
    return [0]


def find(place: str, noun: str, wanted: Column, names: Sequence[str], count: int) -> int:
    """The index of a column or sheet. An exact name wins over one in another case."""
    matches = []
    if isinstance(wanted, str) and not re.fullmatch("#[0-9]+", wanted):
        matches = [i for i, name in enumerate(names) if name == wanted] or [
            i for i, name in enumerate(names) if folded(name) == folded(wanted)
        ]
    number = as_number(wanted)
    if number is not None and 1 <= number <= count and number - 1 not in matches:
        matches.append(number - 1)
    if len(matches) > 1:
        options = " or ".join(f"--{noun} '#{index + 1}'" for index in matches[:_MOST_LISTED])
        raise InputError(f"{place}: {wanted!r} fits more than one {noun}; choose by number, with {options}")
    if not matches:
        known = f"it has {listed(names)}" if names else f"it has {count}, without names"
        counting = "; numbers start at 1" if number == 0 else ""
        raise InputError(f"{place} has no {noun} {wanted!r}; {known}{counting}")
    return matches[0]
