"""Under `exact="values"`, each tool stops at a doubtful value."""

import sqlite3
from contextlib import closing
from importlib import import_module

import pytest

from nlscore import presets
from nlscore.errors import DoubtfulValueError
from nlscore.integrations import sqlite

NAME = "SQL_Latin1_General_CP1_CI_AS"
GUARDED = presets.sql_server(NAME, exact="values")
SOUND = ["Müller", None, "Сергей"]
VALUES = [*SOUND, "aک"]
MASKS = ["contains", "starts_with", "ends_with", "like"]


def tool(name, module=None):
    return pytest.importorskip(module or name), import_module(f"nlscore.integrations.{name}")


@pytest.mark.parametrize("kind", ["string", "large_string", "string_view"])
def test_arrow(kind):
    pa, arrow = tool("arrow", "pyarrow")
    column = pa.array(VALUES, getattr(pa, kind)())
    assert arrow.sort_keys(column[:3], GUARDED) == arrow.sort_keys(column[:3], presets.sql_server(NAME))
    with pytest.raises(DoubtfulValueError, match="KEHEH"):
        arrow.sort_keys(column, GUARDED)
    for mask in MASKS:
        with pytest.raises(DoubtfulValueError):
            getattr(arrow, mask)(column, "z", GUARDED)
        with pytest.raises(DoubtfulValueError):
            getattr(arrow, mask)(column[:0], "ک", GUARDED)


def test_a_dictionary_is_refused_only_for_an_entry_that_a_row_has():
    pa, arrow = tool("arrow", "pyarrow")
    column = pa.array(SOUND * 2 + VALUES).dictionary_encode()
    assert arrow.sort_keys(column[:6], GUARDED) == arrow.sort_keys(pa.array(SOUND * 2), GUARDED)
    with pytest.raises(DoubtfulValueError):
        arrow.sort_keys(column, GUARDED)


def test_pandas():
    pd, pandas = tool("pandas")
    with pytest.raises(DoubtfulValueError):
        pd.Series(VALUES).sort_values(key=pandas.key(GUARDED))
    with pytest.raises(DoubtfulValueError):
        pandas.like(pd.Series(VALUES), "z%", GUARDED)


def test_polars():
    pl, polars = tool("polars")
    for expression in (polars.sort_key("v", GUARDED), polars.contains("v", "z", GUARDED)):
        # Older versions wrap the error in their own.
        with pytest.raises((DoubtfulValueError, pl.exceptions.ComputeError), match="exact values were asked"):
            pl.DataFrame({"v": VALUES}).select(expression)


def test_duckdb():
    library, duckdb = tool("duckdb")
    with library.connect() as connection:
        duckdb.register(connection, GUARDED, "x")
        for call in ("x_key(v)", "x_like(v, 'z%')", "x_contains('z', v)"):
            with pytest.raises(library.Error, match="KEHEH"):
                connection.execute(f"SELECT {call} FROM unnest(?) t(v)", [VALUES]).fetchall()


def test_sqlite():
    with closing(sqlite3.connect(":memory:")) as connection:
        sqlite.register(connection, GUARDED, "x")
        connection.execute("CREATE TABLE t (v TEXT)")
        connection.executemany("INSERT INTO t VALUES (?)", zip(VALUES))
        for order in ("x_key(v)", "v COLLATE x"):
            with pytest.raises(sqlite3.OperationalError):
                connection.execute(f"SELECT v FROM t ORDER BY {order}").fetchall()


def test_an_insert_that_outruns_the_interrupt_leaves_the_sqlite_index_in_order():
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as connection:
        sqlite.register(connection, GUARDED, "x")
        connection.execute("CREATE TABLE t (v TEXT COLLATE x UNIQUE)")
        connection.execute("INSERT INTO t VALUES ('B')")
        try:
            connection.execute("INSERT INTO t VALUES ('aک')")
        except sqlite3.OperationalError:
            pytest.skip("this SQLite heeds the interrupt in time")
        assert connection.execute("SELECT v FROM t ORDER BY v").fetchall() == [("aک",), ("B",)]


def test_postgresql(cluster):
    psycopg, postgresql = tool("postgresql", "psycopg")
    with cluster.connect() as connection:
        postgresql.register(connection, GUARDED, "guarded")
        assert connection.execute("SELECT guarded_key('Я')").fetchone() == (GUARDED.sort_key("Я"),)
        with pytest.raises(psycopg.Error, match="KEHEH"):
            connection.execute("SELECT guarded_key('ک')")


def test_spark(spark):
    _, functions = tool("spark", "pyspark")
    frame = spark.createDataFrame(list(zip(VALUES)), "v string")
    with pytest.raises(Exception, match="KEHEH"):
        frame.select(functions.key_function(GUARDED)("v")).collect()
