"""A collator as an SQLite key function and collation."""

import sqlite3
from functools import lru_cache

from nlscore.collation.accelerated import without_guard
from nlscore.errors import DoubtfulValueError
from nlscore.protocol import BaseCollator, sign

__all__ = ["register"]

# A sort or a search compares one text with many, so the last few keys are worth keeping.
_KEPT_KEYS = 64


def register(connection: sqlite3.Connection, collator: BaseCollator, name: str) -> None:
    """Add the deterministic function `name_key(text)` and the collation `name` to a connection.

    Prefer the function: on text that is not valid UTF-8 it fails the statement, and no row changes.
    Python's sqlite3 never shows such text to a collation. It counts that comparison and every later one as
    equal, and raises only once the statement has run, so a DELETE or UPDATE may by then have hit other rows.

    Under `exact="values"` the function fails the statement at any doubtful value. The collation interrupts
    it at one that it is asked to compare, but SQLite may finish a short INSERT first.

    An index that uses either needs them on every connection, and a REINDEX when `collator.version` changes.
    """
    sort_key, unrefused_key = collator.sort_key, without_guard(collator).sort_key
    kept_key = lru_cache(_KEPT_KEYS)(sort_key)

    def compare(a: str, b: str) -> int:
        # By keys, since an index needs a total order, and `collator.compare` is not always one.
        try:
            return sign(kept_key(a), kept_key(b))
        except DoubtfulValueError:
            # An INSERT may finish before SQLite heeds this, and its index must then still be in order.
            connection.interrupt()
            return sign(unrefused_key(a), unrefused_key(b))
        except BaseException:
            # Raised from here, even Ctrl-C would make the remaining rows equal and let the statement go on.
            connection.interrupt()
            return sign(a, b)

    connection.create_collation(name, compare)
    connection.create_function(
        f"{name}_key", 1, lambda text: None if text is None else sort_key(text), deterministic=True
    )
