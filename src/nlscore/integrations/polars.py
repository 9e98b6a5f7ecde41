"""Sort keys and masks as Polars expressions."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nlscore._support.extras import needing
from nlscore.protocol import BaseCollator

with needing("polars"):
    import polars as pl

from nlscore.integrations import arrow

__all__ = ["contains", "ends_with", "like", "sort_key", "starts_with"]


def sort_key(column: "str | pl.Expr", collator: BaseCollator) -> "pl.Expr":
    """The keys of a String, Categorical or Enum column, as Binary: to sort, group or join by."""
    return _mapped(column, partial(_keys, collator), pl.Binary)


def contains(column: "str | pl.Expr", needle: str, collator: BaseCollator) -> "pl.Expr":
    """Whether `collator.find` finds the needle in each text: to filter by."""
    return _mask(column, partial(arrow.contains, needle=needle, collator=collator))


def starts_with(column: "str | pl.Expr", prefix: str, collator: BaseCollator) -> "pl.Expr":
    """As `contains`, by `collator.startswith`."""
    return _mask(column, partial(arrow.starts_with, prefix=prefix, collator=collator))


def ends_with(column: "str | pl.Expr", suffix: str, collator: BaseCollator) -> "pl.Expr":
    """As `contains`, by `collator.endswith`."""
    return _mask(column, partial(arrow.ends_with, suffix=suffix, collator=collator))


def like(
    column: "str | pl.Expr", pattern: str, collator: BaseCollator, escape: str | None = None
) -> "pl.Expr":
    """As `contains`, by `collator.like`.

    SQL Server's collations, `binary` and the deterministic `postgresql:` sides have that method.
    """
    return _mask(column, partial(arrow.like, pattern=pattern, collator=collator, escape=escape))


def _mask(column: "str | pl.Expr", test: Callable[[Any], Any]) -> "pl.Expr":
    arrow.try_out(test)
    return _mapped(column, partial(_through_arrow, test), pl.Boolean)


def _mapped(column: "str | pl.Expr", convert: Callable[[Any], Any], kind: "type[pl.DataType]") -> "pl.Expr":
    texts = pl.col(column) if isinstance(column, str) else column
    return texts.map_batches(convert, return_dtype=kind, is_elementwise=True)


def _keys(collator: BaseCollator, texts: "pl.Series") -> "pl.Series":
    return _through_arrow(partial(arrow.sort_keys, collator=collator), texts)


def _through_arrow(convert: Callable[[Any], Any], texts: "pl.Series") -> "pl.Series":
    if isinstance(texts.dtype, pl.Categorical | pl.Enum):
        texts = texts.cast(pl.String)
    return pl.Series(texts.name, convert(texts.to_arrow()))
