"""Reading recorded results: JSON Lines, plain or gzipped, each row checked for its shape."""

import gzip
import json
import os
import re
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from nlscore import limits
from nlscore.errors import InputError, LimitError, StorageError, unknown_name

Row = dict[str, Any]

HEADER = "recording"
"""The `op` of the row that describes the machine."""


class _Kind(NamedTuple):
    description: str
    accepts: Callable[[Any], object]


def _of_type(description: str, kind: type) -> _Kind:
    return _Kind(description, lambda value: type(value) is kind)


def _or_null(kind: _Kind) -> _Kind:
    return _Kind(f"{kind.description}, or null", lambda value: value is None or kind.accepts(value))


_TEXT, _TRUTH = _of_type("a string", str), _of_type("true or false", bool)
_NUMBER = _Kind("a whole number", lambda value: type(value) is int and 0 <= value < 1 << 32)
_SIGN = _Kind("-1, 0 or 1", lambda value: type(value) is int and abs(value) <= 1)
_HEX = _Kind("bytes in hex", lambda v: type(v) is str and len(v) % 2 == 0 and re.fullmatch("[0-9a-fA-F]*", v))
_TEXTS = _Kind("a list of strings", lambda value: type(value) is list and all(map(_TEXT.accepts, value)))
_LOCALE = _Kind("a name or an LCID", lambda value: _TEXT.accepts(value) or _NUMBER.accepts(value))

# A name that ends in ? may be absent.
_Shape = dict[str, _Kind]
_PAIR = {"a": _TEXT, "b": _TEXT}
_SEARCH = {"text": _TEXT, "needle": _TEXT}
_ORDER = {"locale": _LOCALE, "flags": _NUMBER}
_PAGE = {"codepage": _NUMBER, "flags": _NUMBER}
_SHAPES_BY_OPERATIONS: dict[str, _Shape] = {
    "sort_key": {"text": _TEXT, "key": _or_null(_HEX)},
    "sort_key_tail": {"text": _TEXT, "key": _HEX},
    "compare compare_keys": {**_PAIR, "result": _or_null(_SIGN)},
    "equal": {**_PAIR, "result": _TRUTH},
    "order index_order order_by": {"sorted": _TEXTS},
    "find rfind": {**_SEARCH, "start": _or_null(_NUMBER), "end?": _or_null(_NUMBER)},
    "startswith endswith": {**_SEARCH, "result": _TRUTH},
    "is_defined": {"text": _TEXT, "result": _TRUTH},
    "like": {"text": _TEXT, "pattern": _TEXT, "escape?": _or_null(_TEXT), "result": _TRUTH},
    "replace": {**_SEARCH, "replacement": _TEXT, "result": _TEXT},
}
_COLLATING = {op: shape for ops, shape in _SHAPES_BY_OPERATIONS.items() for op in ops.split()}
_SHAPES: dict[str, _Shape] = {
    **_COLLATING,
    "compare_ordinal": {**_PAIR, "ignore_case": _TRUTH, "result": _SIGN},
    **{op: {"text": _TEXT, "locale?": _or_null(_LOCALE), "result": _TEXT} for op in ("upper", "lower")},
    "map": {
        "text": _TEXT,
        "flags": _NUMBER,
        "locale?": _or_null(_LOCALE),
        "codepage?": _or_null(_NUMBER),
        "each?": _TRUTH,
        "result": _or_null(_TEXT),
    },
    "encode": {**_PAGE, "text": _TEXT, "default?": _or_null(_HEX), "bytes": _or_null(_HEX)},
    "decode": {**_PAGE, "bytes": _HEX, "text": _or_null(_TEXT)},
    **{
        f"idn_to_{form}": {"flags": _NUMBER, "text": _TEXT, "ignore_case?": _TRUTH}
        for form in ("ascii", "unicode", "nameprep")
    },
    HEADER: {
        "build": _NUMBER,
        "sort_version": _HEX,
        "release?": _or_null(_TEXT),
        "wine?": _or_null(_TEXT),
    },
}
_ANY_ROW = {
    "releases?": _TEXTS,
    "open?": _Kind("a list of releases, or true or false", lambda v: _TRUTH.accepts(v) or _TEXTS.accepts(v)),
    "rule?": _TEXT,
}
_COLUMN_TYPE = _Kind("varchar or nvarchar", lambda value: value in ("varchar", "nvarchar"))
_VIA: dict[str, _Shape] = {
    "sql_server": {"sql_server": _TEXT, "type?": _COLUMN_TYPE},
    "explorer": {"explorer": _TEXT},
    "release": {"release": _TEXT, **_ORDER},
}


def read_rows(path: str | os.PathLike[str]) -> Iterator[tuple[int, Row]]:
    """Each row of a file, or of standard input for `-`, with the number of its line."""
    for number, line in enumerate(_lines(path), 1):
        try:
            if text := line.decode("utf-8").removeprefix("\ufeff").strip():
                yield number, _checked(json.loads(text))
        except json.JSONDecodeError as error:
            raise InputError(f"{path}, line {number}: this is not JSON ({error.msg})") from error
        except UnicodeDecodeError as error:
            raise InputError(f"{path}, line {number}: this is not UTF-8") from error
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path}, line {number}: {error}") from error


def _lines(path: str | os.PathLike[str]) -> Iterator[bytes]:
    size = number = 0
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
            for number, line in enumerate(iter(partial(stream.readline, limits.VALUE_LENGTH + 1), b""), 1):
                size += len(line)
                if len(line) > limits.VALUE_LENGTH or size > limits.UNPACKED_BYTES:
                    raise LimitError(f"{path}, line {number}: the line or the file is past the limit of size")
                yield line
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}, line {number + 1}: cannot unpack the file ({error})") from error
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror or error}") from error


def _checked(row: Any) -> Row:
    if not isinstance(row, dict):
        raise ValueError("a row must be a JSON object")
    _require(row, {"op": _TEXT})
    if (op := row["op"]) not in _SHAPES:
        raise unknown_name("op", op, _SHAPES)
    _require(row, _SHAPES[op])
    _require(row, _ANY_ROW)
    if op.startswith("idn_"):
        _require(row, {"succeeds": _TRUTH} if "succeeds" in row else {"result": _or_null(_TEXT)})
    if "via" in row:
        _check_via(op, row["via"])
    elif op in _COLLATING:
        _require(row, _ORDER)
    if op in ("like", "replace") and "sql_server" not in row.get("via", ()):
        raise ValueError(f"{op} needs a `via` that names a sql_server collation")
    return row


def _check_via(op: str, via: Any) -> None:
    kinds = [kind for kind in _VIA if kind in via] if isinstance(via, dict) else []
    if op not in _COLLATING or op == "is_defined":
        raise ValueError(f"{op} takes no `via`")
    if len(kinds) != 1:
        raise ValueError(f"`via` must be an object with one of {', '.join(_VIA)}")
    _require(via, _VIA[kinds[0]])


def _require(row: Row, shape: _Shape) -> None:
    for spelt, kind in shape.items():
        name = spelt.rstrip("?")
        if name not in row:
            if name == spelt:
                raise ValueError(f"the field `{name}` is missing")
        elif not kind.accepts(row[name]):
            raise ValueError(f"`{name}` must be {kind.description}")
