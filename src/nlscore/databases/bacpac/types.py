"""How each of SQL Server's types lies in a table's file, and the value that its bytes stand for."""

import re
import struct
from collections.abc import Callable
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from typing import NamedTuple
from uuid import UUID

from nlscore.databases.bacpac.splitting import Field, Form
from nlscore.databases.database import Cell
from nlscore.databases.schema import Column

_LONGEST = 2**31 - 2
_LONGEST_IN_ROW = 8000
_EPOCH = datetime(1900, 1, 1)
_MULTIBYTE = re.compile(r"^(Chinese|Japanese|Korean)|_UTF8$", re.IGNORECASE)


def _number(content: bytes, signed: bool = False) -> int:
    return int.from_bytes(content, "little", signed=signed)


def _money(content: bytes) -> Decimal:
    """The high half of eight bytes comes first."""
    return Decimal(f"{_number(content[4:] + content[:4], signed=True)}e-4")


def _decimal(content: bytes) -> Decimal:
    _precision, scale, is_positive = content[:3]
    return Decimal(f"{'+' if is_positive else '-'}{_number(content[3:])}e-{scale}")


def _datetime(content: bytes) -> datetime:
    days, ticks = struct.unpack("<iI", content)
    return _EPOCH + timedelta(days, ticks / 300)


def _smalldatetime(content: bytes) -> datetime:
    days, minutes = struct.unpack("<HH", content)
    return _EPOCH + timedelta(days, minutes=minutes)


def _date(content: bytes) -> date:
    return date.fromordinal(_number(content) + 1)


def _time(content: bytes) -> time:
    return (datetime.min + timedelta(microseconds=_number(content) // 10)).time()


def _datetime2(content: bytes) -> datetime:
    return datetime.combine(_date(content[5:8]), _time(content[:5]))


class _Fixed(NamedTuple):
    size: int
    form: Form
    decode: Callable[[Cell], object] = lambda cell: cell
    always_prefixed: bool = False


_FIXED = {
    "tinyint": _Fixed(1, Form.UNSIGNED),
    "smallint": _Fixed(2, Form.SIGNED),
    "int": _Fixed(4, Form.SIGNED),
    "bigint": _Fixed(8, Form.SIGNED),
    "bit": _Fixed(1, Form.UNSIGNED, bool, always_prefixed=True),
    "real": _Fixed(4, Form.BYTES, lambda content: struct.unpack("<f", content)[0]),
    "float": _Fixed(8, Form.BYTES, lambda content: struct.unpack("<d", content)[0]),
    "smallmoney": _Fixed(4, Form.BYTES, _money),
    "money": _Fixed(8, Form.BYTES, _money),
    "decimal": _Fixed(19, Form.BYTES, _decimal, always_prefixed=True),
    "numeric": _Fixed(19, Form.BYTES, _decimal, always_prefixed=True),
    "smalldatetime": _Fixed(4, Form.BYTES, _smalldatetime),
    "datetime": _Fixed(8, Form.BYTES, _datetime),
    "date": _Fixed(3, Form.BYTES, _date),
    "time": _Fixed(5, Form.BYTES, _time),
    "datetime2": _Fixed(8, Form.BYTES, _datetime2),
    "datetimeoffset": _Fixed(10, Form.BYTES, lambda cell: _datetime2(cell).replace(tzinfo=timezone.utc)),
    "uniqueidentifier": _Fixed(16, Form.BYTES, lambda cell: UUID(bytes_le=cell), always_prefixed=True),
}
_PREFIXES = {
    **dict.fromkeys(("char", "varchar", "nchar", "nvarchar", "binary", "varbinary"), 2),
    **dict.fromkeys(("timestamp", "rowversion"), 2),
    **dict.fromkeys(("text", "ntext", "image"), 4),
}
_WITH_MAX = ("varchar", "nvarchar", "varbinary")
_TIMES = ("time", "datetime2", "datetimeoffset")
_FULL_SCALE = 7

# Where other bytes can stand for the same value: the zone is only shown, and zero has two signs.
CANONICAL: dict[str, Callable[[bytes], bytes]] = {
    "datetimeoffset": lambda content: content[:8],
    **dict.fromkeys(
        ("real", "float"), lambda cell: bytes(len(cell)) if cell.lstrip(b"\0") == b"\x80" else cell
    ),
}


class Stored(NamedTuple):
    """A column's field. It is `guessed` if no exported file that was studied had its like."""

    field: Field
    guessed: bool


def stored_as(column: Column, scale: int, collation: str | None) -> Stored:
    kind = column.type
    if fixed := _FIXED.get(kind):
        field = Field(int(column.nullable or fixed.always_prefixed), fixed.size, fixed.size, 1, fixed.form)
        return Stored(field, kind in _TIMES and scale != _FULL_SCALE)
    if kind == "char" and not column.nullable:
        size = 2 * (column.length or 1)
        return Stored(Field(0, size, size, 2, Form.TEXT), bool(_MULTIBYTE.search(collation or "")))
    prefix = 8 if kind in _WITH_MAX and column.length is None else _PREFIXES.get(kind, 8)
    if column.is_text:
        return Stored(Field(prefix, 0, 2 * _LONGEST_IN_ROW if prefix == 2 else _LONGEST, 2, Form.TEXT), False)
    is_known = kind == "image" or (kind, prefix) == ("varbinary", 8) or (kind == "binary" and column.nullable)
    return Stored(Field(prefix, 0, _LONGEST_IN_ROW if prefix == 2 else _LONGEST, 1, Form.BYTES), not is_known)


def value_of(column: Column, cell: Cell) -> object:
    """Bytes that are no value of their type, such as a date past 9999, stay as they are."""
    if cell is None or column.type not in _FIXED:
        return cell
    try:
        return _FIXED[column.type].decode(cell)
    except (ValueError, OverflowError):
        return cell
