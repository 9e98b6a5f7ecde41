"""What an audit finds, and what it must not."""

import pickle
import random
from itertools import count

import pytest

from nlscore import limits, reports
from support import TRUTH, needs_truth
from support.databases import SHOP, Column, ForeignKey, Key, Table, rewritten, write

C = "postgresql:C"
CI, CS = "Latin1_General_100_CI_AS", "Latin1_General_100_CS_AS"


@pytest.fixture
def audit(tmp_path):
    numbers = count()

    def run(*tables, to=C, source=CI, with_rows=True, **options):
        return reports.audit(write(tmp_path / f"{next(numbers)}", tables, source, with_rows), to, **options)

    return run


def table(name, kinds, rows, *constraints):
    """Its columns are a, b and so on. A row of one column is its value."""
    columns = [kind if isinstance(kind, Column) else Column("abc"[n], kind) for n, kind in enumerate(kinds)]
    keys, links = ([each for each in constraints if isinstance(each, kind)] for kind in (Key, ForeignKey))
    return Table(name, columns, [row if isinstance(row, tuple) else (row,) for row in rows], keys, links)


def found(report, name):
    """For each kind of finding that has rows, their numbers. A `!` marks one that breaks."""
    findings = [each for each in report.findings if each.name == name and each.rows]
    assert all(len(each.examples) == each.rows for each in findings if each.breaks)
    return {f.change + "!" * f.breaks: [example.row.number for example in f.examples] for f in findings}


def test_the_example(audit):
    report = audit(*SHOP, source="SQL_Latin1_General_CP1_CI_AS")
    first, *others = report.findings
    assert (first.table, first.name, first.change, first.rows) == (
        "dbo.Orders",
        "FK_Orders_Customers",
        "lost-match",
        2,
    )
    assert [(each.row.key, each.other.key) for each in first.examples] == [
        ({"Id": 1002}, {"Id": 2}),
        ({"Id": 1003}, {"Id": 3}),
    ]
    assert "U+0020 SPACE" in first.examples[1].cause
    assert report.breaks
    assert not any(each.breaks for each in others)
    assert (report.tables, report.rows, report.unique_keys, report.foreign_keys) == (4, 16, 4, 2)
    assert pickle.loads(pickle.dumps(report)) == report


@needs_truth
@pytest.mark.parametrize(("name", "keys"), [("Northwind", (5, 4)), ("pubs", (8, 9))])
def test_nothing_breaks_in_the_samples(name, keys):
    report = reports.audit(TRUTH / f"sql-server/databases/{name}.bacpac", C)
    assert (report.breaks, report.skipped, (report.unique_keys, report.foreign_keys)) == (False, (), keys)
    assert {finding.change for finding in report.findings} == {"split", "reorder"}
    assert any("CK__authors__zip__4CA06362 of dbo.authors" in note for note in report.notes) == (
        name == "pubs"
    )


def test_a_composite_key_collides_only_where_its_other_columns_do(audit):
    rows = [(1, "a"), (2, "A"), (1, "A"), (None, "b"), (None, "B"), (3, None), (4, None), (1, "Ａ")]
    keyed = table("T", ["int", "nvarchar(5)"], rows, Key("k", "ab"))
    assert found(audit(keyed, source=f"{CS}_WS", to=CI), "k") == {"merge!": [3, 5, 8]}
    assert found(audit(keyed, source=f"{CS}_WS", to="ntfs"), "k") == {"merge!": [3]}
    assert found(audit(keyed, source=f"{CS}_WS"), "k") == {}


def test_equal_values_of_other_types_may_have_other_bytes(audit):
    rows = [(0.0, bytes(8) + b"\0\0", "a"), (-0.0, bytes(8) + b"\1\0", "A")]
    keyed = table("T", ["float", "datetimeoffset(7)", "nvarchar(5)"], rows, Key("k", "abc"))
    assert found(audit(keyed, source=CS, to=CI), "k") == {"merge!": [2]}


def test_each_column_has_its_own_type_and_collation(audit):
    rows = [("ss", "ss", "a"), ("ß", "ß", "A")]
    own = Column("c", "varchar(5)", properties={"Collation": CS})
    keys = [Key(name, name) for name in "abc"]
    report = audit(
        table("T", ["varchar(5)", "nvarchar(5)", own], rows, *keys), source="SQL_Latin1_General_CP1_CI_AS"
    )
    assert [(f.name, f.subject) for f in report.findings if f.change == "inconsistent"] == [
        ("b", "unique key")
    ]


def test_a_filter_leaves_out_its_nulls_and_any_other_is_skipped(audit):
    keys = [
        Key(name, "a", "index", {"FilterPredicate": predicate})
        for name, predicate in {
            "own": "([a] IS NOT NULL)",
            "other": "([b] IS NOT NULL)",
            "odd": "([b]=(1))",
        }.items()
    ]
    report = audit(
        table("T", ["nvarchar(5)", "int"], [("a", 1), ("A", None), (None, 1), (None, None)], *keys),
        source=CS,
        to=CI,
    )
    assert (found(report, "own"), found(report, "other"), report.unique_keys) == ({"merge!": [2]}, {}, 2)
    assert report.skipped == (("dbo.T", "odd", "unique key", "its filter is not IS NOT NULL: ([b]=(1))"),)


def test_duplicates_in_the_source(audit):
    disabled = {"IsDisabled": True}
    keys = Key("on", "a"), Key("off", "a", "index", disabled), Key("numbers", "b", "index", disabled)
    rows = [("a", 1), ("A", 2), ("a", 2), (None, 3), (None, 4)]
    report = audit(table("T", ["nvarchar(5)", "int"], rows, *keys))
    assert found(report, "on") == {"duplicate!": [3], "inconsistent": [2, 3, 5]}
    assert found(report, "off") == found(report, "numbers") == {"duplicate!": [3]}
    assert report.unique_keys == 2


@pytest.mark.parametrize(
    ("kind", "source", "to", "expected"),
    [
        ("varchar(5)", "SQL_Latin1_General_CP1_CI_AS", C, {"split": "case or trailing spaces"}),
        ("char(5)", "SQL_Latin1_General_CP1_CI_AS", C, {"split": "case"}),
        ("nchar(5)", "Latin1_General_BIN2", C, {}),
        ("nvarchar(5)", CI, CI, {}),
        ("nvarchar(5)", CI, "Latin1_General_100_CS_AI", {"split": "case", "merge": "accents"}),
    ],
)
def test_a_schema_alone_tells_what_a_key_will_enforce(audit, kind, source, to, expected):
    report = audit(table("T", [kind], [], Key("k", "a")), source=source, to=to, with_rows=False)
    assert {each.change: each.description.partition("only in ")[2] for each in report.findings} == expected
    assert (report.has_rows, report.breaks, report.skipped[0].name) == (False, False, "rows")


@pytest.mark.parametrize(
    ("parent", "child", "lost"),
    [
        ("char(4)", "char(4)", []),
        ("nchar(4)", "nchar(6)", []),
        ("char(4)", "varchar(4)", []),
        ("varchar(4)", "varchar(4)", [2, 3]),
        ("varchar(4)", "char(4)", [3]),
    ],
)
def test_trailing_spaces_follow_the_type(audit, parent, child, lost):
    link = ForeignKey("f", "a", "P", "a")
    report = audit(table("C", [child], ["a", "a ", "b", None], link), table("P", [parent], ["a", "b "]))
    assert found(report, "f") == ({"lost-match!": lost} if lost else {})


def test_a_composite_key_to_its_own_table(audit):
    rows = [(1, "a", None), (2, "A", "A"), (1, "b", "A"), (None, "c", "zz"), (2, "d", "a"), (1, "e", "b")]
    report = audit(table("T", ["int", "nvarchar(5)", "nvarchar(5)"], rows, ForeignKey("f", "ac", "T", "ab")))
    assert found(report, "f") == {"lost-match!": [3, 5]}
    assert [example.other.values for example in report.findings[0].examples] == [(1, "a"), (2, "A")]


@pytest.mark.parametrize("kinds", [("varchar(5)", "nvarchar(5)"), ("nvarchar(5)", "varchar(5)")])
def test_varchar_is_widened_to_meet_nvarchar(audit, kinds):
    tables = table("P", kinds[:1], ["ss"]), table("C", kinds[1:], ["ß", "ss"], ForeignKey("f", "a", "P", "a"))
    assert found(audit(*tables, source="SQL_Latin1_General_CP1_CI_AS"), "f") == {"lost-match!": [1]}


def test_orphans_and_other_parents(audit):
    parent = table("P", ["nvarchar(5)", "int"], [("a", 1), ("A", 2), ("b", 3)])
    off = {"IsDisabled": True}
    links = (
        ForeignKey("on", "a", "P", "a"),
        ForeignKey("off", "a", "P", "a", off),
        ForeignKey("n", "b", "P", "b", off),
    )
    child = table("C", ["nvarchar(5)", "int"], [("a", 1), ("B", None), ("z", 4), ("b", 3)], *links)
    report = audit(parent, child, source=CS, to=CI)
    assert found(report, "off") == {"orphan!": [3], "other-match": [1], "gained-match": [2]}
    assert found(report, "on") == found(report, "off") | {"inconsistent": [2, 3]}
    assert (found(report, "n"), report.foreign_keys) == ({"orphan!": [3]}, 2)


def test_tables_that_are_not_held_are_read_again(audit):
    parents = [table(f"P{n}", ["nvarchar(5)"], [f"a{n}", "b"]) for n in range(3)]
    links = [ForeignKey(f"f{n}", "abc"[n], f"P{n}", "a") for n in range(3)]
    child = table("C", ["nvarchar(5)"] * 3, [("A0", "b", "A2"), ("b", "A1", "B")], *links)
    for tables in (*parents, child), (child, *parents):
        report = audit(*tables)
        assert [found(report, link.name)["lost-match!"] for link in links] == [[1], [2], [1, 2]]
        assert report.rows == 8


@pytest.mark.parametrize("kind", ["nvarchar(9)", "nchar(9)"])
def test_a_few_strays_among_many_parents(audit, kind):
    parents = table("P", [kind], [None, *(f"p{n}" for n in range(1500))])
    children = table("C", [kind], ["p7", "P1499", "P0", "q", "", "p1\0", "a"], ForeignKey("f", "a", "P", "a"))
    report = audit(parents, children)
    assert found(report, "f") == {"lost-match!": [2, 3], "orphan!": [4, 5, 7], "inconsistent": [4, 5, 7]}
    lost = next(finding for finding in report.findings if finding.change == "lost-match")
    assert [example.other.number for example in lost.examples] == [1501, 2]


def test_a_column(audit):
    report = audit(table("T", ["nvarchar(5)"], ["a", None, "A", "A", " ", "b", "C", "a"]))
    assert {each.change: each.rows for each in report.findings} == {
        "split": 2,
        "gained-weight": 1,
        "reorder": 1,
    }
    assert found(audit(table("T", ["nchar(5)"], ["a", "", "a b", "ab", None])), "a") == {}
    assert found(audit(table("T", ["nvarchar(5)"], ["a", "A"]), source=CS, to=CI), "a") == {"merge": [2]}


def test_a_column_changes_as_diff_says(audit):
    chance = random.Random(1)
    values = ["".join(chance.choices("aAbß-é s", k=chance.randrange(5))) for _ in range(400)]
    report = audit(table("T", ["nvarchar(5)"], values), examples=None)
    expected = {}
    for finding in reports.diff(values, [CI, C]).findings:
        expected.setdefault(finding.change, set()).add(finding.value)
    rows = {
        change: [n for n, value in enumerate(values, 1) if value in each] for change, each in expected.items()
    }
    assert found(report, "a") == rows
    for example in (each for finding in report.findings for each in finding.examples if each.other):
        assert values.index(*example.other.values) + 1 == example.other.number
    assert {
        len(each) for each in found(audit(table("T", ["nvarchar(5)"], values), examples=2), "a").values()
    } == {2}


def test_values_that_postgresql_refuses(audit):
    rows = [("a", "😀"), ("a\0", "x" * 5000 + "\0"), ("b\udc00", "B"), (None, "b"), ("a\0", None)]
    report = audit(table("T", ["nvarchar(5)", "ntext"], rows))
    assert (found(report, "a"), found(report, "b")) == ({"unstorable!": [2, 3, 5]}, {"unstorable!": [2]})
    assert not audit(table("T", ["nvarchar(5)", "ntext"], rows), to="binary").breaks


def test_a_parent_that_cannot_load_is_lost(audit):
    link = ForeignKey("f", "a", "P", "a")
    report = audit(
        table("P", ["nvarchar(5)"], ["a\0"], Key("k", "a")), table("C", ["nvarchar(5)"], ["a\0", "a"], link)
    )
    assert (found(report, "f"), found(report, "k")) == ({"lost-match!": [2]}, {})


def test_a_varchar_goes_to_the_destinations_code_page(audit):
    rows = [("x", "x"), ("ж", "ж"), ("ш", "ш")]
    tables = [table("T", ["varchar(5)", "nvarchar(5)"], rows, Key("k", "a"))]
    report = audit(*tables, source="Cyrillic_General_CI_AS", to=CI)
    assert (found(report, "a")["altered"], found(report, "b"), found(report, "k")) == (
        [2, 3],
        {},
        {"merge!": [3]},
    )
    assert found(audit(*tables), "a")["inconsistent"] == [2, 3]


def test_what_is_not_checked_is_listed_and_stops_nothing(audit, monkeypatch):
    monkeypatch.setattr(limits, "VALUE_LENGTH", 8)
    columns = [
        Column("sum", "computed"),
        Column("secret", "nvarchar(5)", properties={"EncryptionType": 1}),
        Column("foreign", "nvarchar(5)", properties={"Collation": "Klingon_CI_AS"}),
        Column("side", "nvarchar(5)", properties={"Collation": "postgresql:C"}),
        Column("any", "sql_variant"),
        Column("long", "nvarchar(max)"),
        Column("fine", "nvarchar(max)"),
    ]
    keys = [Key(f"by {column.name}", [column.name]) for column in columns]
    row = b"\1\2\3", "a", "a", b"\0", "x" * 9, "x" * 7 + "\0"
    wrong = Table(
        "U", [Column("a", "nvarchar(5)"), Column("b", "time(0)")], [("a", b"123")], [Key("uk", "a")]
    )
    links = [ForeignKey(f"to {name}", ["fine"], name, "a") for name in ("U", "Absent")]
    report = audit(wrong, Table("T", columns, [row], keys, links))
    names = [column.name for column in columns[:-1]]
    assert {each.name for each in report.skipped} == {
        *names,
        *(f"by {n}" for n in names),
        "U",
        "uk",
        "to U",
        "to Absent",
    }
    assert [(each.name, each.change) for each in report.findings if each.rows] == [("fine", "unstorable")]
    assert (report.tables, report.unique_keys, report.foreign_keys) == (1, 1, 0)


def test_tables_whose_rows_cannot_be_told_apart(audit):
    tables = [
        Table(name, [Column("a", "ntext")], [], schema=schema)
        for schema, name in (("a.b", "c"), ("a", "b.c"))
    ]
    tables[0].rows = [("x",)]
    assert [each.name for each in audit(*tables).skipped] == ["c", "b.c"]


def test_a_collation_is_given_only_where_the_catalogue_is_silent(audit):
    tables = [table("T", ["varchar(5)", "nvarchar(5)"], [("ss", "ss"), ("ß", "ß")])]
    assert "--collation" in audit(*tables, source=None).skipped[0].reason
    report = audit(*tables, source=None, collation="SQL_Latin1_General_CP1_CI_AS")
    assert ("split" in found(report, "a"), "split" in found(report, "b")) == (False, True)
    report = audit(*tables, collation="Latin1_General_BIN2")
    assert "split" in found(report, "b")
    assert "was not used" in report.notes[-1]


@pytest.mark.parametrize(
    ("member", "change", "rows"),
    [
        ("Data/dbo.Orders/TableData-000-00000.BCP", None, 4),
        ("Origin.xml", lambda xml: xml.replace(b">16<", b">15<"), 1),
    ],
)
def test_a_row_count_that_differs(tmp_path, member, change, rows):
    report = reports.audit(rewritten(write(tmp_path / "a", SHOP), member, change), C)
    assert [(f.name, f.rows) for f in report.findings if f.change == "inconsistent"] == [("row count", rows)]


def test_what_is_said_once(audit):
    filtered = Key("filtered", "a", "index", {"FilterPredicate": "([a] IS NOT NULL)"})
    tables = [table(name, ["int", "uniqueidentifier"], [], Key(f"k{name}", "a"), filtered) for name in "TU"]
    order, repeats, guids = audit(*tables).notes
    assert "Nulls sort last" in order
    assert "not in kT of dbo.T and kU of dbo.U." in repeats
    assert "dbo.T.b and dbo.U.b" in guids
    assert audit(*tables, to="binary").notes == (guids,)
    assert audit(*tables, to=CS).notes == audit(Table("T", [Column("a", "int", null=False)])).notes == ()
