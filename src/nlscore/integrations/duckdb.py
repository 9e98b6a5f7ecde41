"""Sort keys, search and LIKE as DuckDB functions."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from nlscore._support.extras import needing
from nlscore.collation.accelerated import like_matcher_of, matcher_of
from nlscore.protocol import BaseCollator

with needing("duckdb"):
    import duckdb
    import pyarrow as pa

from nlscore.integrations import arrow

__all__ = ["register"]

Prepare = Callable[..., Callable[[str], bool]]


def register(connection: "duckdb.DuckDBPyConnection", collator: BaseCollator, name: str) -> None:
    """Add the function `name_key(text) -> BLOB` to a connection, and tests of a text against a needle.

    Those are `name_contains`, `name_starts_with` and `name_ends_with`. A SQL Server collator also gives
    `name_like(text, pattern)` and `name_like_escape(text, pattern, escape)`.
    """

    def create(suffix: str, function: Callable[..., Any], arity: int, result: str) -> None:
        connection.create_function(
            f"{name}_{suffix}",
            function,
            [connection.sqltype("VARCHAR")] * arity,
            connection.sqltype(result),
            type="arrow",
            side_effects=False,
        )

    def create_test(suffix: str, prepare: Prepare, arity: int = 2) -> None:
        # Removing the key function is enough to free the name.
        with suppress(duckdb.InvalidInputException):
            connection.remove_function(f"{name}_{suffix}")
        create(suffix, lambda *columns: _mask(prepare, *columns), arity, "BOOLEAN")

    create("key", lambda texts: arrow.sort_keys(texts, collator), 1, "BLOB")
    for suffix, method in (("contains", "find"), ("starts_with", "startswith"), ("ends_with", "endswith")):
        create_test(suffix, partial(matcher_of, collator, method))
    if hasattr(collator, "like_matcher"):
        create_test("like", partial(like_matcher_of, collator, escape=None))
        create_test("like_escape", partial(like_matcher_of, collator), arity=3)


def _mask(prepare: Prepare, texts: "pa.ChunkedArray", *arguments: "pa.ChunkedArray") -> arrow.Column:
    """DuckDB gives even a constant as a column, and leaves out the rows that have a null."""
    if all(len(column.unique()) == 1 for column in arguments):
        return arrow.mask(texts, prepare(*(column[0].as_py() for column in arguments)))
    rows = zip(*(column.to_pylist() for column in (texts, *arguments)), strict=True)
    return pa.array([prepare(*given)(text) for text, *given in rows], pa.bool_())
