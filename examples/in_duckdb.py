"""Ordering a DuckDB query."""

import duckdb

from nlscore import Collator
from nlscore.integrations.duckdb import register

with duckdb.connect() as connection:
    register(connection, Collator("10"), "windows")
    query = "SELECT word FROM (VALUES ('co-op'), ('coop'), ('coat')) words(word) ORDER BY windows_key(word)"
    print([word for (word,) in connection.execute(query).fetchall()])
