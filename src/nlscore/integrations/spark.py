"""Sort keys and masks as PySpark Arrow functions, and what changes between two sides as data frames."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from operator import and_
from typing import Any

from nlscore._support.extras import needing
from nlscore.errors import TableError, UnsupportedError
from nlscore.protocol import BaseCollator
from nlscore.sides import collator_for

with needing("spark"):
    import pyarrow as pa
    from pyspark.sql import Column, DataFrame, Window
    from pyspark.sql import functions as sql
    from pyspark.sql.types import (
        BinaryType,
        BooleanType,
        CharType,
        DataType,
        StringType,
        StructType,
        VarcharType,
    )

from nlscore.integrations import arrow

__all__ = ["broken_joins", "contains", "ends_with", "key_function", "like", "merges", "splits", "starts_with"]

Names = str | Sequence[str]
Party = str | BaseCollator


def key_function(collator: BaseCollator) -> Any:
    """A function from a string column to its binary keys, to sort, group or join by.

    Each worker builds the collator again from its name. A table unlike the driver's is an error.
    """
    return _function(collator, arrow.sort_keys, BinaryType())


def contains(column: Column | str, needle: str, collator: BaseCollator) -> Column:
    """Whether `collator.find` finds the needle in each string: to filter by."""
    return _mask(column, partial(arrow.contains, needle=needle), collator)


def starts_with(column: Column | str, prefix: str, collator: BaseCollator) -> Column:
    """As `contains`, by `collator.startswith`."""
    return _mask(column, partial(arrow.starts_with, prefix=prefix), collator)


def ends_with(column: Column | str, suffix: str, collator: BaseCollator) -> Column:
    """As `contains`, by `collator.endswith`."""
    return _mask(column, partial(arrow.ends_with, suffix=suffix), collator)


def like(column: Column | str, pattern: str, collator: BaseCollator, escape: str | None = None) -> Column:
    """As `contains`, by `collator.like`.

    SQL Server's collations, `binary` and the deterministic `postgresql:` sides have that method.
    """
    return _mask(column, partial(arrow.like, pattern=pattern, escape=escape), collator)


def _mask(column: Column | str, test: Callable[..., Any], collator: BaseCollator) -> Column:
    arrow.try_out(partial(test, collator=collator))
    found: Column = _function(collator, test, BooleanType())(column)
    return found


def _function(collator: BaseCollator, convert: Callable[..., Any], kind: DataType) -> Any:
    version = collator.version

    def collate(texts: pa.Array) -> pa.Array:
        if collator.version != version:
            raise TableError(
                f"{collator.label} has the version {collator.version} on this worker and {version} on the "
                "driver; install the same nlscore and tables on every machine"
            )
        return convert(texts, collator=collator)

    return sql.arrow_udf(collate, kind)


def merges(frame: DataFrame, columns: Names, before: Party, after: Party) -> DataFrame:
    """The values that equal another on `after` only, so that a unique index there refuses them.

    A row has the `value`, how many `rows` hold it, and the `other` value: the first that it now equals, by
    code point. Several columns are a composite key, and its values are structs. A null equals only a null,
    and columns that are not strings compare as Spark compares them.
    """
    values = frame.groupBy(_value(frame, columns).alias("value")).agg(sql.count("*").alias("rows"))
    equals = Window.partitionBy("after").orderBy("value")
    return (
        _with_keys(values, before, after)
        .withColumns({"other": sql.first("value").over(equals), "its_key": sql.first("before").over(equals)})
        .where(sql.col("before") != sql.col("its_key"))
        .select("value", "rows", "other")
    )


def splits(frame: DataFrame, columns: Names, before: Party, after: Party) -> DataFrame:
    """As `merges`, the values that equal another on `before` only, so that a lookup no longer finds both."""
    return merges(frame, columns, after, before)


def broken_joins(
    child: DataFrame,
    parent: DataFrame,
    columns: Names,
    before: Party,
    after: Party,
    *,
    parent_columns: Names | None = None,
) -> DataFrame:
    """The values of `child` that equal other rows of `parent` on `after` than on `before`.

    A row has the `value`, how many `rows` hold it, and the `change`: `lost-match`, `other-match` or
    `gained-match`. For each side it has the count of the parent's rows found, `matches_before`, and the
    first of them by code point, `parent_before`. A row that holds a null joins nothing.
    """
    parent_columns = columns if parent_columns is None else parent_columns
    kinds = _are_texts(child, columns), _are_texts(parent, parent_columns)
    if kinds[0] != kinds[1]:
        raise UnsupportedError(
            "a join needs as many columns of each frame, with the strings in the same places"
        )
    values, parents = (
        _with_keys(_joinable(frame, names), before, after)
        for frame, names in ((child, columns), (parent, parent_columns))
    )
    for name, keys in ("before", ["before"]), ("after", ["after"]), ("both", ["before", "after"]):
        found = sql.sum("rows").alias(f"matches_{name}"), sql.min("value").alias(f"parent_{name}")
        values = values.join(parents.groupBy(*keys).agg(*found), keys, "left").fillna(0, [f"matches_{name}"])
    old, new, both = (sql.col(f"matches_{name}") for name in ("before", "after", "both"))
    change = sql.when(new == 0, "lost-match").when(old == 0, "gained-match").otherwise("other-match")
    return values.where((old != both) | (new != both)).select(
        "value", "rows", change.alias("change"), old, new, "parent_before", "parent_after"
    )


def _columns(frame: DataFrame, names: Names) -> list[Column]:
    """Strings lose any collation of Spark's own, which would merge them first."""
    names = [names] if isinstance(names, str) else list(names)
    if not names:
        raise UnsupportedError("name one column or more")
    columns = [frame[_quoted(name)] for name in names]
    return [
        (column.cast("binary").cast("string") if _is_text(field.dataType) else column).alias(field.name)
        for column, field in zip(columns, frame.select(*columns).schema, strict=True)
    ]


def _quoted(name: str) -> str:
    return f"`{name.replace('`', '``')}`"


def _is_text(kind: DataType) -> bool:
    return isinstance(kind, StringType | CharType | VarcharType)


def _are_texts(frame: DataFrame, names: Names) -> list[bool]:
    return [_is_text(field.dataType) for field in frame.select(*_columns(frame, names)).schema]


def _value(frame: DataFrame, names: Names) -> Column:
    if not any(_are_texts(frame, names)):
        raise TypeError(f"expected a column of strings among {names!r}")
    columns = _columns(frame, names)
    return columns[0] if len(columns) == 1 else sql.struct(*columns)


def _joinable(frame: DataFrame, names: Names) -> DataFrame:
    """Each distinct `value` without a null, and its count of `rows`."""
    present = reduce(and_, (column.isNotNull() for column in _columns(frame, names)))
    return frame.where(present).groupBy(_value(frame, names).alias("value")).agg(sql.count("*").alias("rows"))


def _with_keys(values: DataFrame, before: Party, after: Party) -> DataFrame:
    """Adds each side's key of `value`. What is not a string is its own key, and structs hold nulls equal."""
    kind, value = values.schema["value"].dataType, sql.col("value")
    parts = [(value[f.name], f.dataType) for f in kind] if isinstance(kind, StructType) else [(value, kind)]

    def key(side: Party) -> Column:
        weigh = key_function(collator_for(side))
        keys = (weigh(part) if _is_text(of_part) else part for part, of_part in parts)
        return sql.struct(*(part.alias(f"part_{number}") for number, part in enumerate(keys)))

    return values.withColumns({"before": key(before), "after": key(after)})
