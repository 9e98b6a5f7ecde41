"""Parquet files, through pyarrow."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from inspect import signature
from io import SEEK_END, BytesIO
from itertools import chain
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from nlscore import limits
from nlscore.errors import InputError, NlsError, UnsupportedError
from nlscore.files.document import Batch, Cell, Document, Number, Settings, check_lengths, warn, with_nulls
from nlscore.files.source import Source
from nlscore.files.tabular.columns import choose

_BATCH_ROWS = 8192
_CODECS = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4", "LZO": "SNAPPY"}
_WRITES_UTC = "write_time_adjusted_to_utc" in signature(pq.write_table).parameters
_ALL_THE_SAME = "--format json and --check work all the same"


class Parquet(Document):
    """A record is the index of its row, and rows count from 1."""

    kind = "Parquet"
    unit = "row"

    def __init__(
        self, source: Source, settings: Settings, given: Mapping[str, Cell] | None = None, first: int = 1
    ) -> None:
        """For a part of a folder, `given` has the columns that its path gives, and `first` its first row."""
        self.name, self._null, self._first = source.name, settings.null, first
        self._stream = source.whole()
        self._has_foreign_type = False
        with self._reading():
            self._file = self._open()
            schema, self.row_count = self._file.schema_arrow, self._file.metadata.num_rows
        if not schema.names:
            raise InputError(f"{self.name} has no columns")
        self._given = {name: cell for name, cell in (given or {}).items() if name not in schema.names}
        self._names = [*schema.names, *self._given]
        self._indices = choose(self.name, settings.columns, self._names, len(self._names))
        self.columns = tuple(self._names[index] for index in self._indices)
        for field in (schema.field(index) for index in self._indices if index < len(schema)):
            is_foreign = self._has_foreign_type and pa.types.is_fixed_size_binary(field.type)
            if is_foreign or pa.types.is_nested(field.type):
                raise InputError(f"{self.name}: column {field.name!r} holds {field.type}, not text")

    def _open(self) -> Any:
        # At nanoseconds, the years 1 and 9999 would wrap round in the timestamps of Hive and Spark.
        opened = partial(pq.ParquetFile, self._stream, coerce_int96_timestamp_unit="us")
        try:
            return opened()
        except pa.ArrowNotImplementedError:
            # The writer's own schema has a type that pyarrow lacks, such as Int128. Parquet's will do.
            self._has_foreign_type = True
            self._stream.seek(-8, SEEK_END)
            self._stream.seek(-8 - int.from_bytes(self._stream.read(4), "little"), SEEK_END)
            footer = self._stream.read().replace(b"\x0cARROW:schema", b"\x0cARROW:unread")
            return opened(metadata=pq.read_metadata(BytesIO(b"PAR1" + footer)))

    def values(self) -> Iterator[Batch]:
        stored = [name for name in dict.fromkeys(self.columns) if name not in self._given] or self._names[:1]
        with self._reading():
            for lines, rows in self._numbered(self._file.iter_batches(_BATCH_ROWS, columns=stored)):
                yield Batch(self._chosen(rows, lines), lines, [])

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        if self._has_foreign_type and not as_json:
            raise UnsupportedError(f"{self.name} has a type that pyarrow cannot write; {_ALL_THE_SAME}")
        with self._reading():
            self._table = _with_pandas_index(self._file.read())
            if not as_json:
                self._keep_nanoseconds()
            for lines, rows in self._numbered(self._table.to_batches(_BATCH_ROWS)):
                records = _as_json(rows, self._utc_times()) if as_json else [str(line - 1) for line in lines]
                yield Batch(self._chosen(rows, lines), lines, records)

    def _numbered(self, batches: Iterable[Any]) -> Iterator[tuple[range, Any]]:
        first = self._first
        for rows in batches:
            for name, cell in self._given.items():
                rows = rows.append_column(name, pa.repeat(pa.scalar(cell, pa.string()), rows.num_rows))
            yield range(first, first + rows.num_rows), rows
            first += rows.num_rows

    def _chosen(self, rows: Any, lines: range) -> list[list[Cell]]:
        """Several columns may have one name."""
        places = (
            rows.schema.get_all_field_indices(name)[self._names[:index].count(name)]
            for index, name in zip(self._indices, self.columns, strict=True)
        )
        return [self._cells(rows.column(place), lines) for place in places]

    def _utc_times(self) -> set[str]:
        """The columns of times of day that have a zone. Arrow's have none."""
        return {c.path for c in self._file.schema if c.logical_type.type == "TIME" and _is_in_utc(c)}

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
            check_lengths(self.name, lines, cells)
        if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
            cells = [None if cell is None else Number(cell) for cell in cells]
        return with_nulls(cells, self._null)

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
            **({"write_time_adjusted_to_utc": True} if self._utc_times() and _WRITES_UTC else {}),
        }

    def _check_types(self, options: dict[str, object]) -> None:
        """Arrow lacks a few of Parquet's types, and would write them back as bare bytes."""
        trial = pa.BufferOutputStream()
        pq.write_table(self._table.slice(0, 0), trial, **options)
        # An index of pandas' may have become a last column.
        for old, new in zip(self._file.schema, pq.ParquetFile(trial.getvalue()).schema, strict=False):
            kind = old.logical_type
            if kind.type not in ("NONE", "INT", new.logical_type.type) or _is_in_utc(old) != _is_in_utc(new):
                raise UnsupportedError(
                    f"{self.name}: column {old.path!r} would lose its type, {kind}; {_ALL_THE_SAME}"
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


def _is_in_utc(column: Any) -> bool:
    return "isAdjustedToUTC=true" in str(column.logical_type)


def _with_pandas_index(table: Any) -> Any:
    """pandas keeps evenly spaced ids in the metadata alone. To move with their rows, they become a column."""
    metadata = table.schema.metadata or {}
    match pandas := json.loads(metadata.get(b"pandas", "{}")):
        case {"index_columns": [{"name": name, "start": int(start), "stop": int(stop), "step": int(step)}]}:
            ids = range(start, stop, step)
        case _:
            return table
    # The default index only counts the rows, and pandas ignores one of another length.
    if (name, start, step) == (None, 0, 1) or len(ids) != table.num_rows:
        return table
    field = name if isinstance(name, str) and name not in table.column_names else "__index_level_0__"
    entry = {
        "name": name,
        "field_name": field,
        "pandas_type": "int64",
        "numpy_type": "int64",
        "metadata": None,
    }
    pandas |= {"index_columns": [field], "columns": [*pandas.get("columns", ()), entry]}
    table = table.append_column(field, pa.array(ids, pa.int64()))
    return table.replace_schema_metadata(metadata | {b"pandas": json.dumps(pandas)})


def _as_json(rows: Any, utc_times: set[str]) -> list[str]:
    """An object for each row, in which a repeated name gets its column's number."""
    columns: dict[str, list[object]] = {}
    for number, (name, array) in enumerate(zip(rows.schema.names, rows.columns, strict=True), 1):
        while name in columns:
            name += f"#{number}"
        # Python's own times stop at the microsecond.
        is_time = pa.types.is_temporal(array.type) and not pa.types.is_interval(array.type)
        columns[name] = (array.cast(pa.string()) if is_time else array).to_pylist()
        if name in utc_times:
            columns[name] = [time and f"{time}Z" for time in columns[name]]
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
