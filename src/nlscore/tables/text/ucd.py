"""The text files of the Unicode Character Database (UAX #44, section 4.2)."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from nlscore.errors import TableError

Row = TypeVar("Row")


class PropertyRange(NamedTuple):
    """A row of a file such as Blocks.txt or PropList.txt."""

    code_points: range
    value: str


class CharacterRow(NamedTuple):
    """A row of UnicodeData.txt, or the two rows that bound a range."""

    code_points: range
    category: str
    combining_class: int
    canonical_decomposition: tuple[int, ...]
    digit: int | None


def read_property_ranges(data: bytes, name: str) -> list[PropertyRange]:
    return list(_rows(data, name, _property_range))


def read_unicode_data(data: bytes, name: str) -> list[CharacterRow]:
    rows: list[CharacterRow] = []
    for row, ends_range in _rows(data, name, _character_row):
        if ends_range and rows:
            row = row._replace(code_points=range(rows.pop().code_points.start, row.code_points.stop))
        rows.append(row)
    return rows


def _rows(data: bytes, name: str, parse: Callable[[list[str]], Row]) -> Iterator[Row]:
    for number, line in enumerate(data.splitlines(), 1):
        if content := line.partition(b"#")[0].strip():
            try:
                yield parse([field.strip() for field in content.decode().split(";")])
            except ValueError as error:
                raise TableError(f"{name}, line {number}: malformed row ({error})") from error


def _code_points(field: str) -> range:
    first, _, last = field.partition("..")
    return range(int(first, 16), int(last or first, 16) + 1)


def _property_range(fields: list[str]) -> PropertyRange:
    code_points, value = fields
    return PropertyRange(_code_points(code_points), value)


def _character_row(fields: list[str]) -> tuple[CharacterRow, bool]:
    code_point, name, category, combining_class, _, decomposition, digit, *_ = fields
    canonical = () if "<" in decomposition else tuple(int(part, 16) for part in decomposition.split())
    row = CharacterRow(
        _code_points(code_point), category, int(combining_class), canonical, int(digit) if digit else None
    )
    return row, name.endswith(", Last>")
