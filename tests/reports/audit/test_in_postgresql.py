"""On seeded databases, a real PostgreSQL refuses exactly what the audit says breaks."""

import random

import pytest

from nlscore import presets, reports
from support import scaled
from support.databases import SHOP, Column, ForeignKey, Key, Table, add_constraints, load, write

DESTINATIONS = {
    "postgresql:C": "C",
    "postgresql:en_US.UTF-8": None,
    "postgresql:nondeterministic:und-u-ks-level2": "level2",
    "postgresql:nondeterministic:und-u-ks-level1": "level1",
}
COLLATIONS = [
    "SQL_Latin1_General_CP1_CI_AS",
    "Latin1_General_100_CS_AS",
    "Latin1_General_CI_AI",
    "Latin1_General_BIN2",
]
TYPES = ["varchar(9)", "nvarchar(9)", "char(9)", "nchar(9)"]
FAULTS = [
    str.upper,
    *(lambda v, pair=pair: v.replace(*pair) for pair in [("e", "é"), ("ss", "ß"), ("-", "")]),
]
FAULTS.append(lambda value: f"{value} ")


def family(chance, n):
    """A parent and a child that their own collation accepts, and a table of text that may be unfit."""
    collation, kind = chance.choice(COLLATIONS), chance.choice(TYPES)
    key_of = presets.sql_server(collation, varchar=kind[0] != "n").sort_key

    def respelt(value):
        return chance.choice(FAULTS)(value) if chance.random() < 0.2 else value

    def text(name, kind=kind):
        return Column(name, kind, properties={"Collation": collation})

    names = chance.choice([["v"], ["n", "v"]])
    parents = {}
    for _ in range(12):
        number, value = chance.randrange(2), respelt(chance.choice(["ess", "e-x", "see", "mess"]))
        parents.setdefault((number * len(names[1:]), key_of(value)), (number, value))
    children = [(number, respelt(value)) for number, value in chance.choices(list(parents.values()), k=6)]
    children = [row for row in children if (row[0] * len(names[1:]), key_of(row[1])) in parents]
    off = chance.random() < 0.2
    children += [(None, None), (0, None), *[(0, "orphan")] * off]
    child_kind = kind if chance.random() < 0.7 else "n" * (kind[0] == "n") + chance.choice(TYPES[::2])
    link = ForeignKey(f"f{n}", names, f"P{n}", names, {"IsDisabled": off})
    loose = [(None,), (respelt("ess"),), (chance.choice(["x", "y\0", "z\ud800", "ESS"]),)]
    present = Key(f"i{n}", ["v"], "index", {"FilterPredicate": "([v] IS NOT NULL)", "IsDisabled": True})
    return [
        Table(f"P{n}", [Column("n", "int"), text("v")], [*parents.values()], [Key(f"k{n}", names)]),
        Table(f"C{n}", [Column("n", "int"), text("v", child_kind)], children, [], [link]),
        Table(f"L{n}", [text("v", "nvarchar(9)")], loose * chance.choice([1, 1, 2]), [present]),
    ]


@pytest.mark.parametrize("side", DESTINATIONS)
def test_the_server_refuses_exactly_what_breaks(cluster, tmp_path, side):
    chance = random.Random(side)
    tables = [*SHOP, *(table for n in range(scaled(200)) for table in family(chance, n))]
    report = reports.audit(write(tmp_path / "a.bacpac", tables), side)
    name = f"planted{list(DESTINATIONS).index(side)}"
    with cluster.connect() as connection:
        connection.execute(f"CREATE DATABASE {name}")
    with cluster.connect(name) as connection:
        for level in "level1", "level2":
            connection.execute(
                f"CREATE COLLATION {level} "
                f"(provider = icu, locale = 'und-u-ks-{level}', deterministic = false)"
            )
        refused_rows = load(connection, tables, DESTINATIONS[side])
        refused, untried = add_constraints(connection, tables)
    breaks = [finding for finding in report.findings if finding.breaks]
    assert {each.name for each in breaks if each.subject != "column"} - untried == refused
    assert {each.table[4:]: each.rows for each in breaks if each.subject == "column"} == refused_rows
    assert "inconsistent" not in {finding.change for finding in report.findings}
    assert 1 < len(refused) < len(tables) * 0.7
