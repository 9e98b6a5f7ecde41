"""An order and a unique index that behave as SQL Server's do."""

import sqlite3

from nlscore import presets
from nlscore.integrations import sqlite

connection = sqlite3.connect(":memory:")
sqlite.register(connection, presets.sql_server("Latin1_General_100_CI_AS"), "latin1")
connection.execute("CREATE TABLE words (word TEXT)")
connection.execute("CREATE UNIQUE INDEX one_of_each ON words (latin1_key(word))")
connection.executemany(
    "INSERT OR IGNORE INTO words VALUES (?)", [("co-op",), ("coop",), ("COOP ",), ("coat",)]
)
print([word for (word,) in connection.execute("SELECT word FROM words ORDER BY latin1_key(word)")])
connection.close()
