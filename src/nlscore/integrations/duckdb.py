"""Sort keys as a DuckDB function."""

from nlscore._support.extras import needing
from nlscore.protocol import BaseCollator

with needing("duckdb"):
    import duckdb

from nlscore.integrations import arrow

__all__ = ["register"]


def register(connection: "duckdb.DuckDBPyConnection", collator: BaseCollator, name: str) -> None:
    """Add the function `name_key(VARCHAR) -> BLOB` to a connection."""
    connection.create_function(
        f"{name}_key",
        lambda texts: arrow.sort_keys(texts, collator),
        [connection.sqltype("VARCHAR")],
        connection.sqltype("BLOB"),
        type="arrow",
        side_effects=False,
    )
