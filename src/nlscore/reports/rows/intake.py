"""A table from what a caller has: texts, rows of texts, or Arrow data."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from nlscore.errors import InputError
from nlscore.reports.rows.table import Cell, Columns, Table

Source = Iterable[Cell] | Iterable[Sequence[Cell]] | Any
"""Texts, rows of as many texts each, or an Arrow array, record batch or table. None is a null."""

_BATCH_ROWS = 1 << 16
_MIXED = "every value must be one text, or every value a row of as many texts"


def table_of(values: Source, lines: Sequence[int] | None = None) -> Table:
    """`lines` numbers the values. By default they count from 1."""
    if isinstance(values, str | bytes):
        raise TypeError(f"expected several values, not one {type(values).__name__}")
    if hasattr(values, "columns") and not _is_arrow(values):
        # Going through a data frame gives its columns or their names, which would pass for values.
        raise TypeError(f"expected one column, rows, or an Arrow table, not a {type(values).__name__}")
    table = _from_arrow(values) if _is_arrow(values) else _from_python(iter(values))
    if lines is not None:
        if len(lines) != len(table):
            raise ValueError(f"there are {len(table):,} values but {len(lines):,} lines")
        del table.lines[:]
        table.lines.extend(iter(lines))
    return table


def _add(table: Table, columns: Columns) -> None:
    table.extend(columns, range(len(table) + 1, len(table) + 1 + len(columns[0])))


def _is_cell(kind: type) -> bool:
    return issubclass(kind, str | None)


def _from_python(values: Iterator[Any]) -> Table:
    table = None
    while batch := list(islice(values, _BATCH_ROWS)):
        kinds = set(map(type, batch))
        of_rows = not all(map(_is_cell, kinds))
        columns = _columns_of_rows(batch, kinds) if of_rows else [batch]
        table = Table(len(columns), of_rows) if table is None else table
        if (table.width, table.of_rows) != (len(columns), of_rows):
            raise ValueError(_MIXED)
        _add(table, columns)
    return Table() if table is None else table


def _columns_of_rows(batch: list[Any], kinds: set[type]) -> Columns:
    _require_cells(kind for kind in kinds if issubclass(kind, bytes) or not issubclass(kind, Iterable))
    if any(map(_is_cell, kinds)):
        raise ValueError(_MIXED)
    rows = list(map(tuple, batch))
    if len(set(map(len, rows))) > 1 or not rows[0]:
        raise ValueError(_MIXED)
    columns = list(zip(*rows, strict=True))
    _require_cells({type(cell) for column in columns for cell in column})
    return columns


def _require_cells(kinds: Iterable[type]) -> None:
    for kind in kinds:
        if not _is_cell(kind):
            raise TypeError(f"expected a str, or None for a null, not {kind.__name__}")


def _is_arrow(values: object) -> bool:
    # Whoever has Arrow data has imported it.
    pa = sys.modules.get("pyarrow")
    return pa is not None and isinstance(values, pa.Array | pa.ChunkedArray | pa.RecordBatch | pa.Table)


def _from_arrow(values: Any) -> Table:
    import pyarrow as pa

    arrays = values.columns if isinstance(values, pa.RecordBatch | pa.Table) else [values]
    if not arrays:
        raise ValueError("the Arrow table has no columns")
    for array in arrays:
        kind = array.type.value_type if pa.types.is_dictionary(array.type) else array.type
        if kind not in (pa.string(), pa.large_string(), pa.string_view(), pa.null()):
            raise TypeError(f"expected Arrow columns of strings, not of {array.type}")
        try:
            array.validate(full=True)
        except pa.ArrowException as error:
            raise InputError(f"the Arrow array is malformed: {error}") from error
    table = Table(len(arrays))
    for start in range(0, len(values), _BATCH_ROWS):
        _add(table, [array.slice(start, _BATCH_ROWS).to_pylist() for array in arrays])
    return table
