"""A collator as an SQLite collation and key function."""

import sqlite3

from nlscore.protocol import BaseCollator

__all__ = ["register"]


def register(connection: sqlite3.Connection, collator: BaseCollator, name: str) -> None:
    """Add the collation `name` and the deterministic function `name_key(text)` to a connection.

    An index that uses either needs them on every connection, and a REINDEX when `collator.version` changes.
    """
    sort_key = collator.sort_key
    connection.create_collation(name, collator.compare)
    connection.create_function(
        f"{name}_key", 1, lambda text: None if text is None else sort_key(text), deterministic=True
    )
