"""Microsoft's code page files (section 2.2.2.1)."""

import re
from array import array
from collections.abc import Iterator

from nlscore.errors import TableError
from nlscore.tables.compiled.code_page import LEAD, UNMAPPED, CodePageTable, lookup
from nlscore.tables.source import records

_NUMBER = re.compile(r"0[xX][0-9a-fA-F]{1,8}|[0-9]{1,9}")
_TITLE = re.compile(rb"CODEPAGE[ \t0-9]{1,80};([^\r\n]{1,200})")
_BYTE, _WORD = 0xFF, UNMAPPED - 1


def read_code_page(data: bytes, name: str) -> CodePageTable:
    """The page in a file's content. Where a key has two rows, the last wins."""
    reader = _Reader()
    title = _TITLE.search(data)
    place = name
    try:
        for number, fields in records(data):
            place = f"{name}, line {number}"
            reader.take(fields)
        place = name
        return reader.table(" ".join(title[1].decode("latin-1").split()) if title else "")
    except ValueError as error:
        raise TableError(f"{place}: {error}") from error


def _numbers(fields: list[str], *limits: int) -> Iterator[int]:
    if len(fields) != len(limits):
        raise ValueError(f"expected {len(limits)} number{'s' * (len(limits) != 1)}, found {len(fields)}")
    for field, limit in zip(fields, limits, strict=True):
        if not _NUMBER.fullmatch(field):
            raise ValueError(f"{field[:40]!r} is not a number")
        value = int(field, 16 if "x" in field.lower() else 10)
        if value > limit:
            raise ValueError(f"{field} is above {limit:#x}")
        yield value


class _Reader:
    def __init__(self) -> None:
        self.number: int | None = None
        self.defaults: list[int] = []
        self.section = ""
        self.rows_due = 0
        self.rows: dict[str, dict[int, int]] = {"MBTABLE": {}, "GLYPHTABLE": {}, "WCTABLE": {}}
        self.pairs: dict[int, int] = {}
        self.leads: list[int] = []
        self.trail_tables = 0

    def take(self, fields: list[str]) -> None:
        if fields[0][0].isdigit():
            self._row(fields)
        else:
            self._check_complete()
            self._tag(fields[0], fields[1:])

    def _check_complete(self) -> None:
        if self.rows_due > 0:
            raise ValueError(f"{self.section} lacks {self.rows_due} of the rows that it announces")

    def _tag(self, tag: str, values: list[str]) -> None:
        self.section, self.rows_due = tag, 0
        if tag == "CODEPAGE":
            (self.number,) = _numbers(values, 0xFFFF)
        elif tag == "CPINFO":
            _, *self.defaults = _numbers(values, 2, _WORD, _WORD)
        elif tag in self.rows or tag == "DBCSTABLE":
            (self.rows_due,) = _numbers(values, 0x20000)
            self.trail_tables += tag == "DBCSTABLE"
            if self.trail_tables > len(self.leads):
                raise ValueError("this DBCSTABLE has no lead byte left in the ranges before it")
        elif tag not in ("DBCSRANGE", "ENDCODEPAGE"):
            raise ValueError(f"unknown tag {tag[:40]!r}")

    def _row(self, fields: list[str]) -> None:
        if self.section in self.rows:
            key, value = _numbers(fields, _WORD if self.section == "WCTABLE" else _BYTE, _WORD)
            self.rows[self.section][key] = value
        elif self.section == "DBCSTABLE" and self.rows_due > 0:
            trail, unit = _numbers(fields, _BYTE, _WORD)
            self.pairs[self.leads[self.trail_tables - 1] << 8 | trail] = unit
        elif self.section in ("DBCSRANGE", "DBCSTABLE"):
            # A range has no tag of its own: it is the row after a trail table's count is used up.
            self._lead_range(*_numbers(fields, _BYTE, _BYTE))
        else:
            raise ValueError("a row outside any table")
        self.rows_due -= 1

    def _lead_range(self, first: int, last: int) -> None:
        if not max(self.leads, default=0) < first <= last:
            raise ValueError("ranges of lead bytes must rise, from 0x01 or above")
        self.leads += range(first, last + 1)

    def table(self, title: str) -> CodePageTable:
        self._check_complete()
        singles, glyphs, codes = self.rows.values()
        if self.number is None or not (self.defaults and singles and codes):
            raise ValueError("a code page file needs CODEPAGE, CPINFO, MBTABLE and WCTABLE")
        if not self.leads and max(self.defaults[0], *codes.values()) > _BYTE:
            raise ValueError("a page without lead bytes has a code of two bytes")
        units = singles | self.pairs
        exact = {unit: code for unit, code in codes.items() if units.get(code) == unit}
        return CodePageTable(
            self.number,
            title,
            self.defaults[0],
            self.defaults[1],
            lookup(dict.fromkeys(self.leads, LEAD) | singles, 0x100),
            glyphs,
            lookup(self.pairs) if self.leads else array("H"),
            lookup(exact),
            {unit: code for unit, code in codes.items() if unit not in exact},
        )
