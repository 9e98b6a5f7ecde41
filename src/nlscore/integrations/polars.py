"""Sort keys as a Polars expression."""

from functools import partial

from nlscore._support.extras import needing
from nlscore.protocol import BaseCollator

with needing("polars"):
    import polars as pl

from nlscore.integrations import arrow

__all__ = ["sort_key"]


def sort_key(column: "str | pl.Expr", collator: BaseCollator) -> "pl.Expr":
    """The keys of a String, Categorical or Enum column, as Binary: to sort, group or join by."""
    texts = pl.col(column) if isinstance(column, str) else column
    return texts.map_batches(partial(_keys, collator), return_dtype=pl.Binary, is_elementwise=True)


def _keys(collator: BaseCollator, texts: "pl.Series") -> "pl.Series":
    if isinstance(texts.dtype, pl.Categorical | pl.Enum):
        texts = texts.cast(pl.String)
    return pl.Series(texts.name, arrow.sort_keys(texts.to_arrow(), collator))
