"""Parquet files, through pyarrow."""

import json
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from nlscore import limits
from nlscore.errors import InputError, LimitError, NlsError, UnsupportedError
from nlscore.files.document import Batch, Cell, Document, Number, Settings, warn, with_nulls
from nlscore.files.source import Source
from nlscore.files.tabular.columns import choose

_BATCH_ROWS = 8192
_CODECS = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4", "LZO": "SNAPPY"}


class Parquet(Document):
    """A record is the index of its row, and rows count from 1."""

    kind = "Parquet"
    unit = "row"

    def __init__(self, source: Source, settings: Settings) -> None:
        self.name = source.name
        self._null = settings.null
        self._stream = source.whole()
        with self._reading():
            # At nanoseconds, the years 1 and 9999 would wrap round in the timestamps of Hive and Spark.
            self._file = pq.ParquetFile(self._stream, coerce_int96_timestamp_unit="us")
            schema = self._file.schema_arrow
        if not schema.names:
            raise InputError(f"{self.name} has no columns")
        self._indices = choose(self.name, settings.columns, schema.names, len(schema))
        self.columns = tuple(schema.names[index] for index in self._indices)
        for field in map(schema.field, self._indices):
            if pa.types.is_nested(field.type):
                raise InputError(f"{self.name}: column {field.name!r} holds {field.type}, not text")

    def values(self) -> Iterator[Batch]:
        names = self._file.schema_arrow.names
        # pyarrow chooses by name, and takes a dot for a step into a structure.
        by_name = all(names.count(name) == 1 and "." not in name for name in self.columns)
        wanted = list(dict.fromkeys(self.columns)) if by_name else None
        with self._reading():
            for lines, rows in _numbered(self._file.iter_batches(_BATCH_ROWS, columns=wanted)):
                arrays = map(rows.column, self.columns if by_name else self._indices)
                yield Batch([self._cells(array, lines) for array in arrays], lines, [])

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        with self._reading():
            self._table = self._file.read()
            if not as_json:
                self._keep_nanoseconds()
            for lines, rows in _numbered(self._table.to_batches(_BATCH_ROWS)):
                columns = [self._cells(rows.column(index), lines) for index in self._indices]
                yield Batch(columns, lines, _as_json(rows) if as_json else [str(line - 1) for line in lines])

    def adopt(self, other: Document) -> None:
        raise self.mismatch(other, "Parquet files are sorted one at a time, except with --format json")

    def write(self, records: Iterable[list[str]], stream: BinaryIO) -> None:
        order = pa.array(map(int, chain.from_iterable(records)), pa.int64())
        try:
            options = self._write_options()
            self._check_types(options)
            columns = [_take(column, order) for column in self._table.columns]
        except pa.ArrowException as error:
            raise UnsupportedError(f"cannot write the rows of {self.name} as Parquet: {error}") from None
        pq.write_table(pa.table(columns, schema=self._table.schema), stream, **options)

    def _cells(self, array: Any, lines: range) -> list[Cell]:
        if pa.types.is_dictionary(array.type):
            array = array.dictionary_decode()
        kind = array.type
        if getattr(kind, "extension_name", None) == "arrow.uuid":
            array = pa.array([value and str(value) for value in array.to_pylist()], pa.string())
        try:
            cells = array.cast(pa.large_string()).to_pylist()
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError, UnicodeDecodeError):
            raise InputError(
                f"{self.name}, rows {lines[0]} to {lines[-1]}: "
                f"a chosen column holds {kind} that is not UTF-8 text"
            ) from None
        if array.nbytes > limits.VALUE_LENGTH:
            self._check_lengths(cells, lines)
        if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
            cells = [None if cell is None else Number(cell) for cell in cells]
        return with_nulls(cells, self._null)

    def _check_lengths(self, cells: list[Cell], lines: range) -> None:
        for line, cell in zip(lines, cells, strict=True):
            if cell and len(cell) > limits.VALUE_LENGTH:
                raise LimitError(
                    f"{self.name}, row {line}: a cell is past the limit of {limits.VALUE_LENGTH:,} characters"
                )

    def _has_int96(self) -> bool:
        return any(column.physical_type == "INT96" for column in self._file.schema)

    def _keep_nanoseconds(self) -> None:
        """Arrow holds INT96 timestamps either to the nanosecond or for any year, but not both."""
        if self._has_int96():
            exact = pq.ParquetFile(self._stream).read()
            differing = [i for i, field in enumerate(exact.schema) if field != self._table.field(i)]
            for index in differing:
                column, rough = exact.column(index), self._table.column(index)
                if column.cast(rough.type, safe=False).equals(rough):
                    self._table = self._table.set_column(index, exact.field(index), column)
                else:
                    warn(f"{self.name}: the times in {exact.field(index).name!r} are kept to the microsecond")

    def _write_options(self) -> dict[str, object]:
        metadata = self._file.metadata
        codec = metadata.row_group(0).column(0).compression if metadata.num_row_groups else "SNAPPY"
        return {
            "compression": _CODECS.get(codec, codec),
            "use_deprecated_int96_timestamps": self._has_int96(),
        }

    def _check_types(self, options: dict[str, object]) -> None:
        """Arrow lacks a few of Parquet's types, and would write them back as bare bytes."""
        trial = pa.BufferOutputStream()
        pq.write_table(self._table.slice(0, 0), trial, **options)
        for old, new in zip(self._file.schema, pq.ParquetFile(trial.getvalue()).schema, strict=True):
            if old.logical_type.type not in ("NONE", "INT", new.logical_type.type):
                raise UnsupportedError(
                    f"{self.name}: column {old.path!r} would lose its type, {old.logical_type}; "
                    "--format json and --check work all the same"
                )

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (MemoryError, NlsError):
            raise
        except (pa.ArrowException, OSError, OverflowError, ValueError) as error:
            raise InputError(
                f"{self.name} cannot be read as Parquet: {' '.join(str(error).split())}"
            ) from None


def _take(column: Any, order: Any) -> Any:
    # pyarrow cannot take from a column of views.
    if column.type in (pa.string_view(), pa.binary_view()):
        return column.cast(pa.large_binary()).take(order).cast(column.type)
    return column.take(order)


def _numbered(batches: Iterable[Any]) -> Iterator[tuple[range, Any]]:
    first = 1
    for rows in batches:
        yield range(first, first + rows.num_rows), rows
        first += rows.num_rows


def _as_json(rows: Any) -> list[str]:
    """An object for each row, in which a repeated name gets its column's number."""
    columns: dict[str, list[object]] = {}
    for number, (name, array) in enumerate(zip(rows.schema.names, rows.columns, strict=True), 1):
        while name in columns:
            name += f"#{number}"
        # Python's own times stop at the microsecond.
        is_time = pa.types.is_temporal(array.type) and not pa.types.is_interval(array.type)
        columns[name] = (array.cast(pa.string()) if is_time else array).to_pylist()
    return [
        json.dumps(_plain(dict(zip(columns, row, strict=True))))
        for row in zip(*columns.values(), strict=True)
    ]


def _plain(value: object) -> object:
    """A value that JSON can hold. Bytes are in hex, and what else it lacks, such as NaN, is text."""
    if isinstance(value, dict):
        return {key: _plain(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return value.hex() if isinstance(value, bytes) else str(value)
