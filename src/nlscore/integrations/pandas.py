"""A collator as the `key` of pandas' `sort_values` and `sort_index`."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from nlscore._support.extras import needing
from nlscore.protocol import BaseCollator

with needing("pandas"):
    import pandas as pd
    import pyarrow as pa

from nlscore.integrations import arrow

__all__ = ["key"]


def key(collator: BaseCollator) -> Callable[[Any], Any]:
    """A function from a Series or Index of text or paths to its sort keys.

    pandas applies it to every column that it sorts by, so one that holds neither comes back as it is.
    """
    return partial(_keys, collator)


def _keys(collator: BaseCollator, values: "pd.Series | pd.Index") -> "pd.Series | pd.Index":
    array = _as_arrow(values)
    if array is not None and arrow.holds_text(array.type):
        keys = arrow.sort_keys(array, collator)
    elif any(isinstance(value, str | os.PathLike) for value in values):
        # Arrow cannot hold paths or lone surrogates. In a mix of types, the collator names the odd one.
        texts = [
            None if missing else _text(item) for item, missing in zip(values, values.isna(), strict=True)
        ]
        keys = arrow.keys_of_texts(texts, collator)
    else:
        return values
    column = pd.arrays.ArrowExtensionArray(keys)
    if isinstance(values, pd.Index):
        return pd.Index(column, name=values.name)
    return pd.Series(column, index=values.index, name=values.name)


def _text(item: Any) -> Any:
    return os.fsdecode(item) if isinstance(item, os.PathLike) else item


def _as_arrow(values: "pd.Series | pd.Index") -> "pa.Array | pa.ChunkedArray | None":
    try:
        return pa.array(values.array, from_pandas=True)
    except (ValueError, TypeError, OverflowError, pa.ArrowException):
        return None
