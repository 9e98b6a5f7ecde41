"""Unicode's IdnaMappingTable.txt (UTS #46, section 5) and DerivedAge.txt."""

import io
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from nlscore.errors import TableError
from nlscore.tables.compiled.idna import RangeTable, Status

# Section 3.1.5.4.6: Windows maps the deviations, and applies STD3 to ASCII after mapping.
_STATUSES = {
    "valid": Status.VALID,
    "ignored": Status.MAPPED,
    "mapped": Status.MAPPED,
    "deviation": Status.MAPPED,
    "disallowed": Status.DISALLOWED,
    "disallowed_STD3_valid": Status.VALID,
    "disallowed_STD3_mapped": Status.MAPPED,
}
_VERSION = re.compile(r"^#.*?(?<![0-9])([0-9]{1,2}\.[0-9]\.[0-9])", re.MULTILINE)
_HEADER_LENGTH = 1000


class _Row(NamedTuple):
    first: int
    last: int
    value: str
    line: int


def read_mapping(data: bytes, name: str) -> RangeTable:
    """The table's Unicode version is the first that its opening comments name."""
    return _read(data, name, _status_and_mapping)


def read_ages(data: bytes, name: str) -> RangeTable:
    return _read(data, name, lambda age, _: age)


def _status_and_mapping(status: str, mapping: str) -> str:
    if status not in _STATUSES:
        raise ValueError(f"unknown status {status[:40]!r}")
    fields = mapping.split() if _STATUSES[status] is Status.MAPPED else []
    return _STATUSES[status].value + "".join(chr(_code_point(field)) for field in fields)


def _code_point(field: str) -> int:
    if not re.fullmatch(r"(?:10|[0-9A-F])?[0-9A-F]{4}", field, re.IGNORECASE):
        raise ValueError(f"{field[:40]!r} is not a code point")
    return int(field, 16)


def _rows(text: str, name: str, value_of: Callable[[str, str], str]) -> Iterator[_Row]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if content := line.partition("#")[0].strip():
            span, status, mapping, *_ = (field.strip() for field in f"{content};;".split(";", 3))
            first, _dots, last = span.partition("..")
            try:
                yield _Row(_code_point(first), _code_point(last or first), value_of(status, mapping), number)
            except ValueError as error:
                raise TableError(f"{name}, line {number}: {error}") from error


def _read(data: bytes, name: str, value_of: Callable[[str, str], str]) -> RangeTable:
    text = data.decode("utf-8-sig", "replace")
    values, free = {0: ""}, 0
    for row in sorted(_rows(text, name, value_of)):
        if not free <= row.first <= row.last:
            raise TableError(f"{name}, line {row.line}: the range is backwards, or overlaps another")
        free = row.last + 1
        values |= {row.first: row.value, free: ""}
    if not free:
        raise TableError(f"{name}: the table has no rows")
    version = _VERSION.search(text[:_HEADER_LENGTH])
    return RangeTable(version[1] if version else "", list(values), list(values.values()))
