"""The same 100,000 names come out in the same order from every tool. Ties keep the order of the input."""

import sqlite3
from contextlib import closing

import pytest

from nlscore import Collator, SortFlags, WindowsProfile
from nlscore.integrations import sqlite
from support import run, scaled
from support.names import mixed_names
from support.tables import write_table

COLLATOR = Collator("10")
NAMES = mixed_names(scaled(100_000))
COLUMNS = {"position": list(range(len(NAMES))), "name": NAMES}


@pytest.fixture(scope="module")
def expected():
    ordered = sorted(NAMES, key=COLLATOR.sort_key)
    assert ordered != sorted(NAMES)
    return ordered


def test_python(expected):
    assert COLLATOR.sorted(NAMES) == expected


def test_the_command(expected):
    assert run("sort", stdin="\n".join(NAMES) + "\n").stdout.decode().split("\n")[:-1] == expected


def test_sqlite(expected):
    with closing(sqlite3.connect(":memory:")) as connection:
        sqlite.register(connection, COLLATOR, "windows")
        connection.execute("CREATE TABLE names (position, name)")
        connection.executemany("INSERT INTO names VALUES (?, ?)", enumerate(NAMES))
        rows = connection.execute("SELECT name FROM names ORDER BY name COLLATE windows, position")
        assert [name for (name,) in rows] == expected


def test_pandas(expected):
    pd = pytest.importorskip("pandas")
    from nlscore.integrations.pandas import key

    assert pd.Series(NAMES).sort_values(key=key(COLLATOR), kind="stable").tolist() == expected


def test_polars(expected):
    pl = pytest.importorskip("polars")
    from nlscore.integrations.polars import sort_key

    assert pl.DataFrame(COLUMNS).sort(sort_key("name", COLLATOR), "position")["name"].to_list() == expected


def test_duckdb(expected):
    duckdb, pa = pytest.importorskip("duckdb"), pytest.importorskip("pyarrow")
    from nlscore.integrations.duckdb import register

    with duckdb.connect() as connection:
        register(connection, COLLATOR, "windows")
        connection.register("names", pa.table(COLUMNS))
        rows = connection.sql("SELECT name FROM names ORDER BY windows_key(name), position").fetchall()
    assert [name for (name,) in rows] == expected


# PySpark leaves sockets to the garbage collector, and warns of its own dependencies.
in_spark = pytest.mark.filterwarnings("ignore")


@in_spark
def test_spark(spark, expected):
    from nlscore.integrations.spark import key_function

    frame = spark.createDataFrame(list(enumerate(NAMES)), "position long, name string").repartition(4)
    assert [
        row.name for row in frame.orderBy(key_function(COLLATOR)("name"), "position").collect()
    ] == expected


@in_spark
def test_spark_groups_and_joins(spark):
    from nlscore.integrations.spark import key_function

    key = key_function(Collator("10", flags=SortFlags.IGNORE_CASE))
    left = spark.createDataFrame([("Straße",), ("STRASSE",), ("Weg",), (None,)], "name string")
    right = spark.createDataFrame([("strasse",)], "street string")
    assert sorted(row["count"] for row in left.groupBy(key("name")).count().collect()) == [1, 1, 2]
    joined = left.withColumn("key", key("name")).join(right.withColumn("key", key("street")), "key")
    assert sorted(row.name for row in joined.collect()) == ["STRASSE", "Straße"]


@in_spark
def test_a_spark_worker_with_another_table_is_an_error(spark, tmp_path):
    from pyspark.errors import PythonException

    from nlscore.integrations.spark import key_function

    key = key_function(Collator(WindowsProfile("10", table=write_table(tmp_path))))
    write_table(tmp_path, "0x0061 14 99 2 2\n")
    with pytest.raises(PythonException, match="install the same nlscore and tables"):
        spark.createDataFrame([("a",)], "name string").select(key("name")).collect()
