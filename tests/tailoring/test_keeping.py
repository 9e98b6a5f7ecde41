"""`audit --keep`, as far as it shows without a server."""

import pytest

from nlscore.databases.opening import open_database
from nlscore.tailoring import keeping
from support import heavy, run
from support.databases import SHOP, Column, ForeignKey, Key, Table, write


@pytest.fixture
def kept(tmp_path, monkeypatch):
    monkeypatch.setattr(keeping, "verdict", lambda *_: ("unchecked", []))

    def script(*tables):
        write(tmp_path / "db.bacpac", tables)
        with open_database(tmp_path / "db.bacpac") as database:
            return keeping.keep(database)

    return script


def under(collation, name, kind="varchar(9)"):
    return Column(name, kind, properties={"Collation": collation})


def test_each_type_keeps_its_length_and_ignores_trailing_spaces(kept):
    columns = [
        Column("a", "varchar(3)"),
        Column("b", "char(2)"),
        Column("c", "varchar(max)"),
        Column("n", "int"),
    ]
    script = kept(Table("t", columns, [("abc", "x", "y", 1)]))
    collate = 'COLLATE "varchar_SQL_Latin1_General_CP1_CI_AS"'
    assert script.notes == ["varchar_SQL_Latin1_General_CP1_CI_AS: unchecked"]
    assert script.sql.endswith(
        f'ALTER TABLE "dbo"."t"\n  ALTER "a" TYPE bpchar {collate},\n  ADD CHECK (char_length("a") <= 3),\n'
        f'  ALTER "b" TYPE char(2) {collate},\n  ALTER "c" TYPE bpchar {collate};\n\nCOMMIT;\n'
    )


def test_both_types_share_a_windows_collation_that_covers_their_characters(kept):
    name = "Latin1_General_100_CI_AS"
    script = kept(Table("t", [under(name, "a"), under(name, "b", "nvarchar(9)")], [("x", "ա"), (None, "Ա")]))
    assert script.sql.count("CREATE COLLATION") == 1
    assert script.sql.count(f'COLLATE "{name}"') == 2
    assert r"\u0531=\u0561" in script.sql.replace("'\n    '", "")


def test_only_a_key_that_can_hold_a_null_needs_another_index(kept):
    keys = [
        Key("plain", ["a"]),
        Key("never_null", ["c"]),
        Key("filtered", ["a"], "index", {"FilterPredicate": "([a] IS NOT NULL)"}),
        Key("half_filtered", ["a", "b"], "index", {"FilterPredicate": "([a] IS NOT NULL)"}),
        Key("unknown", ["b"], "index", {"FilterPredicate": "([c]>(1))"}),
        Key("disabled", ["b"], "index", {"IsDisabled": "True"}),
    ]
    script = kept(
        Table("t", [Column("a", "int"), Column("b", "int"), Column("c", "int", null=False)], [], keys)
    )
    assert sorted(line for line in script.sql.splitlines() if line.startswith("CREATE")) == [
        'CREATE UNIQUE INDEX ON "dbo"."t" ("a") NULLS NOT DISTINCT;',
        'CREATE UNIQUE INDEX ON "dbo"."t" ("a", "b") NULLS NOT DISTINCT WHERE "a" IS NOT NULL;',
    ]
    assert any(note.startswith("unknown on dbo.t may need NULLS NOT DISTINCT") for note in script.notes)


def test_what_cannot_be_kept_is_said(kept):
    parent = Table("p", [Column("a", "varchar(9)"), under("SQL_Czech_CP1250_CI_AS", "b")], [("x\0", "y")])
    child = Table("c", [under("Latin1_General_BIN2", "a")], [], [], [ForeignKey("fk", ["a"], "p", ["a"])])
    script = kept(parent, child)
    for words in ("dbo.p.b is left alone", "dbo.p.a has NUL", "two ends of fk", "choose one with COLLATE"):
        assert sum(words in note for note in script.notes) == 1, words
    assert "-- Note: dbo.p.b is left alone" in script.sql
    assert 'ALTER "b"' not in script.sql


@heavy
def test_the_command_writes_the_file_and_tells_what_is_left(tmp_path):
    pytest.importorskip("icu")
    spellings = Table("t", [Column("a", "nvarchar(9)")], [("ạ",), ("a\u0323 ",)])
    write(tmp_path / "shop.bacpac", [*SHOP, spellings])
    result = run("audit", tmp_path / "shop.bacpac", "--to", "postgresql:C", "--keep", tmp_path / "keep.sql")
    assert result.returncode == 1
    script = (tmp_path / "keep.sql").read_text("ascii").replace("\n--", "")
    assert script.count("CREATE COLLATION") == 3
    assert '"c-oop" < "co-op" becomes' in script
    assert "trailing spaces count" not in script
    assert b'in the data, "a<U+0323>" < "<U+1EA1>" becomes' in result.stderr
    assert b"c-oop" not in result.stderr
