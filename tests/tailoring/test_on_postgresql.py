"""The exported SQL on a real PostgreSQL 18, run by a user with no privileges."""

import os
import shutil
import subprocess
from itertools import count, pairwise

import pytest

from nlscore import reports
from nlscore.databases.opening import open_database
from nlscore.protocol import sign
from nlscore.sides import collator_for
from nlscore.tailoring import create_collation, icu_rules
from nlscore.tailoring.checking import Trial
from nlscore.tailoring.keeping import keep
from nlscore.tailoring.probes import probes
from nlscore.tailoring.rules import tailor
from support import databases, postgresql, run, scaled
from support.databases import SHOP, Column, ForeignKey, Key, Table
from support.tailoring import (
    CYRILLIC,
    CZECH,
    DANISH,
    TURKISH,
    WESTERN,
    dense_texts,
    hides_a_space,
    is_hyphen_tie,
)

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"
AWKWARD = "a\"b'; \\q :x $$ --\né😀"
_NUMBERS = count()


@pytest.fixture(scope="session")
def server():
    with postgresql.running_18() as cluster:
        with cluster.connect() as connection:
            connection.execute("CREATE ROLE guest LOGIN")
        yield cluster


@pytest.fixture
def db(server):
    name = f"db{next(_NUMBERS)}"
    with server.connect() as connection:
        connection.execute(f"CREATE DATABASE {name} OWNER guest")
    with server.connect(name, "guest") as connection:
        yield connection


def psql(db, script, **settings):
    if not shutil.which("psql"):
        pytest.skip("psql is not installed")
    command = ["psql", "-Xq", "-v", "ON_ERROR_STOP=1", "-h", db.info.host, "-U", "guest", db.info.dbname]
    result = subprocess.run(
        command, input=script, capture_output=True, env=os.environ | settings, check=False
    )
    assert (result.returncode, result.stderr) == (0, b"")


def ranked(db, texts):
    """Each text with its rank under the collation, in that order."""
    postgresql.load(db, texts, "bpchar COLLATE legacy")
    return db.execute("SELECT v, dense_rank() OVER (ORDER BY v) FROM t ORDER BY 2").fetchall()


@pytest.mark.parametrize(
    ("side", "letters"),
    [
        (f"varchar:{DEFAULT}", WESTERN),
        (DEFAULT, WESTERN),
        ("Latin1_General_100_CS_AS", WESTERN),
        ("Latin1_General_CI_AI", WESTERN),
        ("French_CI_AS", WESTERN),
        ("Czech_CI_AS", CZECH),
        ("Danish_Norwegian_CI_AS", DANISH),
        ("Turkish_CI_AS", TURKISH),
        ("Cyrillic_General_CI_AS", CYRILLIC),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_unique_index_refuses_the_duplicates_and_order_by_agrees(db, side, letters):
    collator, texts = collator_for(side), dense_texts(letters, scaled(100_000))
    db.execute(create_collation(collator, "legacy"))
    rows = ranked(db, texts)

    db.execute("CREATE TABLE kept (id int, v bpchar COLLATE legacy UNIQUE)")
    db.execute("INSERT INTO kept SELECT * FROM t ORDER BY id ON CONFLICT DO NOTHING")
    refused = {number for (number,) in db.execute("SELECT id FROM t EXCEPT SELECT id FROM kept")}
    groups = reports.duplicates(texts, collator, lines=range(len(texts))).groups
    assert refused == {row.line for group in groups for row in list(group)[1:]}
    assert len(texts) // 20 < len(refused) < len(texts) * 0.9

    # Without the texts that hide a space, only the tie between hyphens is left, and varchar has neither.
    is_exact = side.startswith("varchar:")
    for (a, rank), (b, next_rank) in pairwise(row for row in rows if is_exact or not hides_a_space(row[0])):
        if collator.compare(a, b) != sign(rank, next_rank):
            assert is_hyphen_tie(collator, a, b), (a, b)


@pytest.mark.parametrize(
    "side",
    [
        "Hungarian_100_CS_AI",
        "Vietnamese_100_CI_AS",
        "varchar:Thai_CI_AS",
        "varchar:Japanese_CS_AS_KS_WS",
        "varchar:Korean_Wansung_CI_AS",
        "varchar:Chinese_Simplified_Pinyin_100_CI_AS",
        "Latin1_General_BIN2",
    ],
)
def test_the_servers_old_icu_differs_in_nothing_that_the_check_leaves_out(db, side):
    pytest.importorskip("icu")
    collator, tailoring = collator_for(side), tailor(side)
    trial = Trial(tailoring)
    db.execute(create_collation(collator, "legacy"))
    rows = ranked(db, [text for text in sorted(probes(tailoring.coverage)) if not trial.limits_met(text)])
    for (a, rank), (b, next_rank) in pairwise(rows):
        if (before := collator.compare(a, b)) != sign(rank, next_rank):
            assert 0 not in (before, next_rank - rank), (a, b)
            assert collator.trace(a).levels[0].weights == collator.trace(b).levels[0].weights, (a, b)
    groups = {}
    assert all(groups.setdefault(collator.sort_key(text), rank) == rank for text, rank in rows)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {
            "PGCLIENTENCODING": "SJIS",
            "PGOPTIONS": "-c standard_conforming_strings=off -c backslash_quote=off",
        },
    ],
)
def test_the_output_can_be_piped_into_psql_whatever_the_name(db, settings):
    psql(db, run("export", "-w", DEFAULT, "--as", "postgresql", "--name", AWKWARD).stdout, **settings)
    stored = db.execute("SELECT collname, collicurules FROM pg_collation WHERE collowner = 'guest'::regrole")
    assert stored.fetchall() == [(AWKWARD, icu_rules(DEFAULT))]


def test_like_works_and_regular_expressions_do_not(db):
    import psycopg

    db.execute(create_collation(DEFAULT, "legacy"))
    assert db.execute("SELECT 'de Vries' COLLATE legacy LIKE 'DE %'").fetchone() == (True,)
    with pytest.raises(psycopg.errors.FeatureNotSupported):
        db.execute("SELECT 'de Vries' COLLATE legacy ~ 'de'")


def script_for(tables, folder):
    databases.write(folder / "db.bacpac", tables)
    with open_database(folder / "db.bacpac") as database:
        return keep(database).sql.encode()


def test_the_example_database_loads_whole_after_keep(db, tmp_path):
    assert databases.load(db, SHOP) == {}
    join = 'SELECT count(*) FROM dbo."Orders" JOIN dbo."Customers" USING ("Email")'
    assert db.execute(join).fetchone() == (2,)
    psql(db, script_for(SHOP, tmp_path))
    assert databases.add_constraints(db, SHOP) == (set(), set())
    assert db.execute(join).fetchone() == (4,)
    assert db.execute(
        """SELECT "Id" FROM dbo."Customers" WHERE "City" = 'GIESSEN ' ORDER BY 1"""
    ).fetchall() == [(1,), (3,)]


def test_keep_on_empty_tables_with_their_keys_and_awkward_names(db, tmp_path):
    import psycopg

    name, columns = AWKWARD.replace("\n", "{}"), [Column(AWKWARD, "varchar(3)")]
    tables = [
        Table(name, columns, [], [Key("key", [AWKWARD])]),
        Table("child", columns, [], [], [ForeignKey("fk %s'", [AWKWARD], name, [AWKWARD])]),
    ]
    databases.load(db, tables)
    databases.add_constraints(db, tables)
    psql(db, script_for(tables, tmp_path), PGOPTIONS="-c standard_conforming_strings=off")
    parent = databases.quoted("dbo", name)
    db.execute(f"INSERT INTO {parent} VALUES ('abc'), (NULL)")
    db.execute("INSERT INTO dbo.child VALUES ('ABC ')")
    for table, value, error in [
        (parent, "NULL", psycopg.errors.UniqueViolation),
        (parent, "'Abc'", psycopg.errors.UniqueViolation),
        (parent, "'abcd'", psycopg.errors.CheckViolation),
        ("dbo.child", "'x'", psycopg.errors.ForeignKeyViolation),
    ]:
        with pytest.raises(error):
            db.execute(f"INSERT INTO {table} VALUES ({value})")
