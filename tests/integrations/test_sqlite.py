import sqlite3
from contextlib import closing
from itertools import permutations

import pytest

from nlscore import Collator, SortFlags, limits, presets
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


def stored(database):
    return database.execute("SELECT CAST(name AS BLOB) FROM people").fetchall()


def add(database, value):
    database.execute("INSERT INTO people VALUES (CAST(? AS TEXT)), ('Zoe')", [value])
    database.commit()
    return stored(database)


@pytest.mark.parametrize("isolation", [None, "DEFERRED"])
@pytest.mark.parametrize("value", [b"Zo\xeb", b"\xed\xa0\x80"])
@pytest.mark.parametrize("change", ["DELETE FROM people", "UPDATE people SET name = 'x'"])
def test_with_the_key_function_ill_formed_text_changes_no_row(database, isolation, value, change):
    before = add(database, value)
    database.isolation_level = isolation
    with pytest.raises(sqlite3.OperationalError):
        database.execute(f"{change} WHERE ci_key(name) = ci_key('coat')")
    assert stored(database) == before


def test_an_index_of_keys_keeps_ill_formed_text_out(database):
    database.execute("CREATE INDEX keys ON people (ci_key(name))")
    with pytest.raises(sqlite3.OperationalError):
        add(database, b"Zo\xeb")


def test_a_transaction_undoes_what_the_collation_did_with_ill_formed_text(database):
    before = add(database, b"Zo\xeb")
    with pytest.raises(UnicodeDecodeError), database:
        database.execute("DELETE FROM people WHERE name = 'coat' COLLATE ci")
    assert stored(database) == before


def test_a_value_that_the_collator_refuses_stops_the_statement(database):
    before = add(database, b"a" * (limits.VALUE_LENGTH + 1))
    database.isolation_level = None
    with pytest.raises(sqlite3.OperationalError, match="interrupted"):
        database.execute("DELETE FROM people WHERE name = 'coat' COLLATE ci")
    assert stored(database) == before


def test_the_collation_is_the_total_order_of_the_keys(database):
    collator = Collator("11", flags=SortFlags.DIGITS_AS_NUMBERS)
    sqlite.register(database, collator, "n")
    for a, b in permutations(["10", "²", "3", "½", "\ufe71", "\u0640\u064b"], 2):
        (less,) = database.execute("SELECT ? < ? COLLATE n", [a, b]).fetchone()
        assert less == (collator.sort_key(a) < collator.sort_key(b))
