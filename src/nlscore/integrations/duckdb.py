"""Sort keys, search and LIKE as DuckDB functions."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from nlscore._support.extras import needing
from nlscore.collation.accelerated import matcher_of
from nlscore.protocol import BaseCollator

with needing("duckdb"):
    import duckdb
    import pyarrow as pa

from nlscore.integrations import arrow

__all__ = ["register"]

Prepare = Callable[..., Callable[[str], bool]]


def register(connection: "duckdb.DuckDBPyConnection", collator: BaseCollator, name: str) -> None:
    """Add the function `name_key(text) -> BLOB` to a connection, and tests of a text against a needle.

    Those are `name_contains`, `name_starts_with` and `name_ends_with`. A collator with a `like` also gives
    `name_like(text, pattern)` and `name_like_escape(text, pattern, escape)`.
    """

    def create(suffix: str, function: Callable[..., Any], result: str) -> None:
        parameters = [connection.sqltype("VARCHAR")] * function.__code__.co_argcount
        connection.create_function(
            f"{name}_{suffix}",
            function,
            parameters,
            connection.sqltype(result),
            type="arrow",
            side_effects=False,
        )

    create("key", lambda texts: arrow.sort_keys(texts, collator), "BLOB")
    for suffix, test in _tests(collator).items():
        # Removing the key function is enough to free the name.
        with suppress(duckdb.InvalidInputException):
            connection.remove_function(f"{name}_{suffix}")
        create(suffix, test, "BOOLEAN")


def _tests(collator: BaseCollator) -> dict[str, Callable[..., arrow.Column]]:
    def by(prepare: Prepare) -> Callable[..., arrow.Column]:
        return lambda texts, needles: _mask(prepare, texts, needles)

    methods = {"contains": "find", "starts_with": "startswith", "ends_with": "endswith"}
    tests = {suffix: by(partial(matcher_of, collator, method)) for suffix, method in methods.items()}
    if hasattr(collator, "like_matcher"):
        like_matcher = collator.like_matcher
        tests["like"] = by(like_matcher)
        tests["like_escape"] = lambda texts, patterns, escapes: _mask(like_matcher, texts, patterns, escapes)
    return tests


def _mask(prepare: Prepare, texts: "pa.ChunkedArray", *arguments: "pa.ChunkedArray") -> arrow.Column:
    """DuckDB gives even a constant as a column, and leaves out the rows that have a null."""
    if all(len(column.unique()) == 1 for column in arguments):
        return arrow.mask(texts, prepare(*(column[0].as_py() for column in arguments)))
    rows = zip(*(column.to_pylist() for column in (texts, *arguments)), strict=True)
    return pa.array([prepare(*given)(text) for text, *given in rows], pa.bool_())
