import sqlite3
from contextlib import closing

import pytest

from nlscore import presets
from nlscore.integrations import sqlite


@pytest.fixture
def database():
    with closing(sqlite3.connect(":memory:")) as connection:
        sqlite.register(connection, presets.sql_server("Latin1_General_100_CI_AS"), "ci")
        connection.execute("CREATE TABLE people (name TEXT)")
        connection.executemany(
            "INSERT INTO people VALUES (?)", [("co-op",), ("Coop",), (None,), ("coat",), ("a\0z",)]
        )
        yield connection


@pytest.mark.parametrize("order", ["name COLLATE ci", "ci_key(name)"])
def test_order_by(database, order):
    names = [name for (name,) in database.execute(f"SELECT name FROM people ORDER BY {order}")]
    assert names == [None, "a\0z", "coat", "Coop", "co-op"]


@pytest.mark.parametrize("indexed", ["name COLLATE ci", "ci_key(name)"])
def test_a_unique_index(database, indexed):
    database.execute(f"CREATE UNIQUE INDEX one ON people ({indexed})")
    with pytest.raises(sqlite3.IntegrityError):
        database.execute("INSERT INTO people VALUES ('COAT  ')")


def test_a_number_has_no_key(database):
    with pytest.raises(sqlite3.OperationalError):
        database.execute("SELECT ci_key(1)").fetchall()
