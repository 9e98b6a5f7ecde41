"""A collator as the `key` of pandas' `sort_values` and `sort_index`, and its search as masks."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from nlscore._support.extras import needing
from nlscore.collation.accelerated import like_matcher_of, matcher_of
from nlscore.protocol import BaseCollator

with needing("pandas"):
    import pandas as pd
    import pyarrow as pa

from nlscore.integrations import arrow

__all__ = ["contains", "ends_with", "key", "like", "starts_with"]


def key(collator: BaseCollator) -> Callable[[Any], Any]:
    """A function from a Series or Index of text or paths to its sort keys.

    pandas applies it to every column that it sorts by, so one that holds neither comes back as it is.
    """
    return partial(_keys, collator)


def contains(values: "pd.Series | pd.Index", needle: str, collator: BaseCollator) -> "pd.Series":
    """Whether `collator.find` finds the needle in each text, as `boolean`. A missing value stays missing."""
    return _mask(values, matcher_of(collator, "find", needle))


def starts_with(values: "pd.Series | pd.Index", prefix: str, collator: BaseCollator) -> "pd.Series":
    """As `contains`, by `collator.startswith`."""
    return _mask(values, matcher_of(collator, "startswith", prefix))


def ends_with(values: "pd.Series | pd.Index", suffix: str, collator: BaseCollator) -> "pd.Series":
    """As `contains`, by `collator.endswith`."""
    return _mask(values, matcher_of(collator, "endswith", suffix))


def like(
    values: "pd.Series | pd.Index", pattern: str, collator: BaseCollator, escape: str | None = None
) -> "pd.Series":
    """As `contains`, by `collator.like`.

    SQL Server's collations, `binary` and the deterministic `postgresql:` sides have that method.
    """
    return _mask(values, like_matcher_of(collator, pattern, escape))


def _mask(values: "pd.Series | pd.Index", matcher: Callable[[str], bool]) -> "pd.Series":
    if not isinstance(values, pd.Series | pd.Index):
        raise TypeError(f"expected a Series or an Index, not {type(values).__name__}")
    array = _as_arrow(values)
    is_text = array is not None and arrow.holds_text(array.type)
    found = arrow.mask(array, matcher) if is_text else arrow.mask_of_texts(_texts(values), matcher)
    index = values if isinstance(values, pd.Index) else values.index
    return found.to_pandas(types_mapper=lambda _: pd.BooleanDtype()).set_axis(index).rename(values.name)


def _keys(collator: BaseCollator, values: "pd.Series | pd.Index") -> "pd.Series | pd.Index":
    array = _as_arrow(values)
    if array is not None and arrow.holds_text(array.type):
        keys = arrow.sort_keys(array, collator)
    elif any(isinstance(value, str | os.PathLike) for value in values):
        # Arrow cannot hold paths or lone surrogates. In a mix of types, the collator names the odd one.
        keys = arrow.keys_of_texts(_texts(values), collator)
    else:
        return values
    column = pd.arrays.ArrowExtensionArray(keys)
    if isinstance(values, pd.Index):
        return pd.Index(column, name=values.name)
    return pd.Series(column, index=values.index, name=values.name)


def _texts(values: "pd.Series | pd.Index") -> list[str | None]:
    return [None if missing else _text(item) for item, missing in zip(values, values.isna(), strict=True)]


def _text(item: Any) -> Any:
    return os.fsdecode(item) if isinstance(item, os.PathLike) else item


def _as_arrow(values: "pd.Series | pd.Index") -> "pa.Array | pa.ChunkedArray | None":
    try:
        return pa.array(values.array, from_pandas=True)
    except (ValueError, TypeError, OverflowError, pa.ArrowException):
        return None
