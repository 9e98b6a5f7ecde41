import pytest

from nlscore import Collator, SortFlags, reports
from nlscore.errors import UnsupportedError
from nlscore.integrations.postgresql import register
from nlscore.sides import collator_for
from support.names import mixed_names
from support.postgresql import load

CASELESS = Collator("10", flags=SortFlags.IGNORE_CASE)


@pytest.fixture
def connection(cluster):
    with cluster.connect() as opened:
        yield opened


@pytest.mark.parametrize(
    ("side", "count"),
    [("SQL_Latin1_General_CP1_CI_AS", 100_000), ("varchar:SQL_Latin1_General_CP1_CI_AS", 20_000)],
)
def test_the_unique_index_refuses_the_rows_that_duplicates_names(connection, side, count):
    names = mixed_names(count * 9 // 10)
    values = names + [f"{name.upper()} " for name in names[: count // 10]]
    collator = collator_for(side)
    register(connection, collator, "legacy")
    load(connection, values)
    connection.execute(
        "CREATE TEMPORARY TABLE kept (id int, v text); CREATE UNIQUE INDEX ON kept (legacy_key(v))"
    )
    connection.execute("INSERT INTO kept SELECT * FROM t ORDER BY id ON CONFLICT DO NOTHING")
    kept = [index for (index,) in connection.execute("SELECT id FROM kept ORDER BY legacy_key(v)")]
    connection.execute("DROP TABLE kept")

    groups = reports.duplicates(values, collator, lines=range(count)).groups
    refused = {occurrence.line for group in groups for occurrence in group[1:]}
    assert len(refused) >= count // 20
    assert set(range(count)) - set(kept) == refused
    assert kept == collator.sorted(kept, key=values.__getitem__)


def test_names_are_quoted(connection):
    from psycopg import sql

    name, schema = 'x"(); DROP TABLE t; --%s', "Odd 'schema'%"
    connection.execute(sql.SQL("CREATE SCHEMA {}").format(sql.Identifier(schema)))
    register(connection, CASELESS, name, schema=schema, python_path="/no'such\\$$")
    call = sql.SQL("SELECT {0}('Zoë'), {0}(NULL)").format(sql.Identifier(schema, f"{name}_key"))
    assert connection.execute(call).fetchone() == (CASELESS.sort_key("zoë"), None)
    connection.execute(
        "CREATE FUNCTION pg_temp.last() RETURNS text LANGUAGE plpython3u AS 'import sys; return sys.path[-1]'"
    )
    assert connection.execute("SELECT pg_temp.last()").fetchone() == ("/no'such\\$$",)


def test_a_function_that_an_index_uses_is_never_replaced(connection):
    from psycopg import errors

    register(connection, CASELESS, "used")
    load(connection, ["a"])
    connection.execute("CREATE INDEX ON t (used_key(v))")
    register(connection, CASELESS, "used")
    with pytest.raises(errors.DependentObjectsStillExist):
        register(connection, Collator("10"), "used")


def test_a_server_with_other_tables_refuses_and_creates_nothing(connection):
    from psycopg import Error

    other = Collator("10")
    vars(other)["version"] = "another"
    with pytest.raises(Error, match="this function is for another"):
        register(connection, other, "stale")
    assert connection.execute("SELECT to_regproc('stale_key')").fetchone() == (None,)


@pytest.mark.parametrize("name", ["é" * 30, "a\0b"])
def test_a_name_that_the_server_would_change_is_refused(name):
    with pytest.raises(UnsupportedError, match="1 to 63 bytes"):
        register(None, CASELESS, name)
