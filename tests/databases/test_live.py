"""Databases through SQLAlchemy: SQLite, a real PostgreSQL, and a mock of what SQL Server reflects."""

import sqlite3
import traceback
from contextlib import closing
from unittest import mock

import pytest

from nlscore import NlsError, reports
from nlscore.databases.opening import open_database

sa = pytest.importorskip("sqlalchemy")

CI = "Latin1_General_100_CI_AS"


def summary(report):
    return {(f.table, f.name, f.change, f.rows) for f in report.findings if f.breaks}


def skipped(report):
    return {each.name for each in report.skipped}


@pytest.fixture
def sqlite(tmp_path):
    def make(script):
        path = tmp_path / "a #1.db"
        with closing(sqlite3.connect(path)) as connection:
            connection.create_collation("own", lambda a, b: 0)
            connection.executescript(script)
        return sa.URL.create("sqlite", database=str(path))

    return make


def test_a_copy_in_sqlite_with_a_given_collation(sqlite, tmp_path):
    url = sqlite("""
        CREATE TABLE "a"" :b%;--" ("select" TEXT PRIMARY KEY, "x"":y%s" UNIQUE);
        INSERT INTO "a"" :b%;--" VALUES ('a', 'é'), ('b', 'e');
        CREATE TABLE child (id INTEGER PRIMARY KEY, v CHAR(3), FOREIGN KEY (v) REFERENCES "A"" :B%;--");
        INSERT INTO child VALUES (7, 'A'), (8, 'a  '), (9, NULL), (10, 'z');
        CREATE TABLE numbers (n INT CONSTRAINT c1 CHECK (n > 0),
            CONSTRAINT c2 CHECK (n <> 'x'));
        INSERT INTO numbers VALUES (1), (2);
    """)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    report = reports.audit(url, "postgresql:C", CI)
    assert summary(report) == {("child", "FOREIGN KEY (v)", change, 1) for change in ("lost-match", "orphan")}
    assert [each.examples[0].row.key for each in report.findings[:2]] == [{"id": 10}, {"id": 7}]
    assert (report.rows, report.unique_keys, report.foreign_keys, report.skipped) == (8, 2, 1, ())
    assert "there is text in c2 of numbers." in report.notes[-1]
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    engine = sa.create_engine(url)
    assert ('a" :b%;--', 'UNIQUE (x":y%s)', "merge", 1) in summary(
        reports.audit(engine, "Latin1_General_CI_AI")
    )
    engine.dispose()


def test_sqlites_own_collations_and_indexes(sqlite):
    url = sqlite("""
        CREATE TABLE t (a TEXT COLLATE NOCASE UNIQUE, b TEXT, c TEXT COLLATE RTRIM,
                        d TEXT COLLATE own, e TEXT);
        INSERT INTO t VALUES ('é', 'a', '', '', x'00'), ('É', 'A', '', '', 'e');
        CREATE UNIQUE INDEX present ON t (b) WHERE b IS NOT NULL;
        CREATE UNIQUE INDEX partial ON t (b) WHERE b > 'A';
        CREATE UNIQUE INDEX expression ON t (hex(b));
        CREATE UNIQUE INDEX collated ON t (a COLLATE BINARY);
        CREATE TABLE nulls (n INT UNIQUE); INSERT INTO nulls VALUES (NULL), (NULL);
        CREATE TABLE garbled (v TEXT); INSERT INTO garbled VALUES (CAST(x'ff' AS TEXT));
    """)
    report = reports.audit(url, CI)
    assert summary(report) == {
        ("t", "UNIQUE (a)", "merge", 1),
        ("t", "present", "merge", 1),
        ("nulls", "UNIQUE (n)", "merge", 1),
    }
    assert skipped(report) == {"c", "d", "e", "partial", "expression", "collated", "garbled"}
    laxer = [
        (f.name, f.description[-4:]) for f in reports.audit(url, "binary").findings if f.change == "split"
    ]
    assert laxer == [("UNIQUE (a)", "case")]


def test_a_missing_file_is_not_created(tmp_path):
    with pytest.raises(NlsError, match="cannot read sqlite"):
        reports.audit(f"sqlite:///{tmp_path / 'absent.db'}", "binary")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "template",
    [
        "postgresql+psycopg://me:SECRET@/db?host={}",
        "postgresql+psycopg://me@/db?host={}&password=SECRET",
        "postgresql+psycopg://me:SECRET@/db?host={}&sslmode=SECRET",
        "unknown://me:a@SECRET@{}/db",
        "unknown://me:a@b/SECRET@{}/db",
        "unknown://me:SECRET/db{}",
        "unknown+driver:///?odbc_connect=PWD%3DSECRET{}",
        "sqlite://me:SECRET@/{}",
        "postgresql+psycopg:/me:SECRET@/db{}",
    ],
)
def test_no_error_shows_a_password(tmp_path, template):
    with pytest.raises(NlsError) as caught:
        reports.audit(template.format(tmp_path), "binary")
    assert "SECRET" not in "".join(traceback.format_exception(caught.value))


def test_a_sqlite_file_is_to_be_given_as_a_url(save):
    with pytest.raises(NlsError, match="give it as the URL sqlite:///"):
        reports.audit(save("a.db", b"SQLite format 3\0"), "binary")


def test_what_sql_servers_dialect_reflects():
    from sqlalchemy.dialects import mssql

    from nlscore.databases.live.connection import LiveDatabase

    kinds = {"a]": mssql.VARCHAR(5, CI), "b": mssql.NCHAR(2, CI), "c": mssql.XML(), "d": mssql.SQL_VARIANT()}
    index = {
        "name": "i",
        "unique": True,
        "column_names": ["b"],
        "dialect_options": {"mssql_where": "([b] IS NOT NULL)"},
    }
    link = {
        "name": "f",
        "constrained_columns": ["b"],
        "referred_schema": "s.1",
        "referred_table": "T",
        "referred_columns": ["b"],
    }
    inspector = mock.Mock(
        **{
            "get_schema_names.return_value": ["s.1", "sys"],
            "get_table_names.return_value": ["T"],
            "get_columns.return_value": [
                {"name": name, "type": kind, "nullable": True} for name, kind in kinds.items()
            ],
            "get_pk_constraint.return_value": {"name": "p", "constrained_columns": ["a]"]},
            "get_unique_constraints.side_effect": NotImplementedError,
            "get_indexes.return_value": [index],
            "get_foreign_keys.return_value": [link],
        }
    )
    connection = mock.MagicMock(dialect=mssql.dialect())
    connection.execute.return_value.__iter__.return_value = [("s.1", "T", "f")]
    with mock.patch("sqlalchemy.inspect", return_value=inspector):
        database = LiveDatabase(connection)
    [table] = database.schema.tables
    assert [(c.type, c.collation, bool(c.unchecked)) for c in table.columns] == [
        ("varchar", CI, False),
        ("nchar", CI, False),
        ("xml", None, False),
        ("sql_variant", None, True),
    ]
    keys = [(key.name, key.not_null, key.nulls_equal, key.enforced) for key in table.keys]
    assert (keys, table.foreign_keys[0].enforced) == (
        [("p", (), True, True), ("i", ("b",), True, True)],
        False,
    )
    list(database.batches(table, table.columns[:2]))
    query = " ".join(str(connection.execute.call_args[0][0].compile(dialect=mssql.dialect())).split())
    assert query == "SELECT CAST([a]]] AS NVARCHAR(max)) AS [a]]], [b] FROM [s.1].[T]"


def test_postgresql(cluster):
    with cluster.connect() as connection:
        connection.execute("CREATE DATABASE audited")
    with cluster.connect("audited") as connection:
        connection.execute("""
            CREATE EXTENSION citext;
            CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
            CREATE DOMAIN code AS char(3);
            CREATE SCHEMA "s"" %s";
            CREATE TABLE "s"" %s"."P:1" (v text COLLATE loose PRIMARY KEY, e citext UNIQUE,
                                         c code COLLATE "C", n int[], UNIQUE NULLS NOT DISTINCT (c, n));
            INSERT INTO "s"" %s"."P:1" VALUES ('a', 'x', 'a', '{1}'), ('b', NULL, 'A', '{1}');
            CREATE TABLE child (id int PRIMARY KEY, v text CONSTRAINT f REFERENCES "s"" %s"."P:1", w text);
            INSERT INTO child VALUES (1, 'A', 'z'), (2, 'b', 'a');
            ALTER TABLE child ADD CONSTRAINT unproven FOREIGN KEY (w) REFERENCES "s"" %s"."P:1" NOT VALID;
            CREATE UNIQUE INDEX present ON child (w) INCLUDE (v) WHERE w IS NOT NULL;
            CREATE UNIQUE INDEX partial ON child (w) WHERE id > 1;
            CREATE UNIQUE INDEX expression ON child (lower(w));
            CREATE UNIQUE INDEX collated ON child (w COLLATE loose);
            CREATE TABLE heir () INHERITS (child); INSERT INTO heir VALUES (1, 'A', 'z');
            CREATE TABLE parted (v text PRIMARY KEY) PARTITION BY LIST (v);
            CREATE TABLE part PARTITION OF parted DEFAULT; INSERT INTO parted VALUES ('a'), ('A');
            CREATE TABLE closed (v text);
            CREATE TABLE hidden (v text); ALTER TABLE hidden ENABLE ROW LEVEL SECURITY;
            CREATE ROLE auditor LOGIN;
            GRANT USAGE ON SCHEMA "s"" %s" TO auditor;
            GRANT SELECT ON "s"" %s"."P:1", child, heir, parted, hidden TO auditor;
        """)
    url = f"postgresql+psycopg://auditor:SECRET@/audited?host={cluster.folder}"
    with open_database(url) as database:
        parent = database.schema.tables[-1]
        assert database.schema.collation == "postgresql:en_US.UTF-8"
        assert [(column.type, column.collation) for column in parent.columns[:3]] == [
            ("text", "postgresql:nondeterministic:und-u-ks-level2"),
            ("text", "postgresql:citext:en_US.UTF-8"),
            ("char", "postgresql:C"),
        ]
        assert database._connection.scalar(sa.text("SHOW transaction_read_only")) == "on"
    report = reports.audit(url, "postgresql:C")
    assert summary(report) == {
        ("public.child", "f", "lost-match", 1),
        ("public.child", "unproven", "orphan", 1),
    }
    assert skipped(report) == {"partial", "expression", "collated", "closed", "hidden"}
    assert (report.rows, [f for f in report.findings if f.change == "inconsistent"]) == (7, [])
    assert "SECRET" not in repr(report)
    merged = {name for _, name, change, _ in summary(reports.audit(url, CI)) if change == "merge"}
    assert merged == {"parted_pkey", "P:1_c_n_key"}
