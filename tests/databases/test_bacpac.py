"""Reading a .bacpac: every type, real files, and files that are damaged or too large."""

import runpy
import struct
from datetime import date, datetime, time, timezone
from decimal import Decimal
from uuid import UUID
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore import limits
from nlscore._support.engine import has_kernel
from nlscore.databases import schema
from nlscore.databases.bacpac import package, splitting
from nlscore.databases.bacpac.splitting import Field, Form
from nlscore.databases.database import UnreadableError
from nlscore.databases.filters import filtered
from nlscore.databases.opening import open_database
from nlscore.errors import InputError, LimitError, StorageError
from support import TRUTH, examples, needs_truth
from support.databases import Column, ForeignKey, Key, Table, rewritten, write

NOON = (12 * 3600 * 10**7 + 50).to_bytes(5, "little")
DAY = (date(2024, 2, 29).toordinal() - 1).to_bytes(3, "little")
MEMBER = "Data/dbo.T/TableData-000-00000.BCP"
AS_WRITTEN = {
    "tinyint": 255,
    "smallint": -32768,
    "int": -1,
    "bigint": -(2**63),
    "real": 1.5,
    "float": -2.25,
    "bit": True,
    "money": Decimal("-922337203685477.5807"),
    "decimal(38,2)": Decimal("-123456789012345678901234567890123456.78"),
    "datetime": datetime(1753, 1, 1, 23, 59, 59),
    "date": date(9999, 12, 31),
    "uniqueidentifier": UUID("01020304-0506-0708-090a-0b0c0d0e0f10"),
    "char(2)": "é ",
    "nchar(2)": "\ud800a",
    "varchar(9)": "",
    "nvarchar(max)": "\ufeff\0😀",
    "sysname": "ÿ",
    "ntext": "x",
    "image": b"\xff",
    "varbinary(max)": b"",
    "binary(2)": b"ab",
}
FROM_BYTES = {
    "smallmoney": (struct.pack("<i", -15000), Decimal("-1.5")),
    "smalldatetime": (struct.pack("<HH", 65535, 61), datetime(2079, 6, 6, 1, 1)),
    "time(7)": (NOON, time(12, 0, 0, 5)),
    "datetime2(7)": (NOON + DAY, datetime(2024, 2, 29, 12, 0, 0, 5)),
    "datetimeoffset(7)": (NOON + DAY + b"\x3c\0", datetime(2024, 2, 29, 12, 0, 0, 5, timezone.utc)),
    "float(24)": (struct.pack("<f", 0.5), 0.5),
    "date": (b"\xff\xff\xfe", b"\xff\xff\xfe"),
}


def read(path):
    with open_database(path) as database:
        tables = database.schema.tables
        return {t.full_name: list(database.rows(t, [c for c in t.columns if c.type])) for t in tables}


@pytest.fixture
def path(tmp_path):
    rows = [(number, f"name {number}") for number in range(50)]
    return write(tmp_path / "a.bacpac", [Table("T", [Column("n", "int"), Column("v", "nvarchar(9)")], rows)])


@pytest.mark.parametrize("null", [False, True])
@pytest.mark.parametrize("chunk", [7, 1000])
def test_every_type(tmp_path, monkeypatch, null, chunk):
    monkeypatch.setattr(package, "_CHUNK_BYTES", chunk)
    cases = [*((kind, (value, value)) for kind, value in AS_WRITTEN.items()), *FROM_BYTES.items()]
    columns = [Column(f"c{n}", kind, null) for n, (kind, _) in enumerate(cases)]
    written, values = zip(*(pair for _, pair in cases), strict=True)
    nulls = [(None,) * len(cases)] * null
    table = Table("T", [Column("sum", "computed"), *columns], [written, *nulls, written])
    assert read(write(tmp_path / "a", [table])) == {("dbo", "T"): [values, *nulls, values]}


def test_odd_names(tmp_path):
    columns = [Column('a]."b', "nvarchar(5)")]
    keys = [Key("k]<", ['a]."b'], "index", {"FilterPredicate": '([a]]."b] IS NOT NULL)'})]
    links = [ForeignKey("f", ['a]."b'], "x/%41 ]é", ['a]."b'], {"IsDisabled": True})]
    path = write(tmp_path / "a", [Table("x/%41 ]é", columns, [("v",)], keys, links, schema="s.1")])
    assert read(path) == {("s.1", "x/%41 ]é"): [("v",)]}
    with open_database(path) as database:
        [table] = database.schema.tables
    assert table.keys == (schema.Key("k]<", ('a]."b',), not_null=('a]."b',)),)
    assert table.foreign_keys == (schema.ForeignKey("f", ('a]."b',), table.full_name, ('a]."b',), False),)


@pytest.mark.parametrize(
    ("predicate", "not_null"),
    [
        ("([A] IS NOT NULL)", ("A",)),
        ("([a] IS NOT NULL AND [B] is not null)", ("A", "B")),
        ('((a IS NOT NULL) AND ("B" IS NOT NULL))', ("A", "B")),
        ("([A] IS NOT NULL OR [B] IS NOT NULL)", None),
        ("([A] IS NOT NULL AND [B]=(1))", None),
        ("NOT (A IS NOT NULL)", None),
        ("([A] IS NULL)", None),
        ("([C] IS NOT NULL)", None),
        ("A IS NOT NULL AND", None),
    ],
)
def test_filters(predicate, not_null):
    key = filtered(schema.Key("k", ("A",)), predicate, ["A", "B"])
    assert (key.not_null, key.unchecked is None) == (not_null or (), bool(not_null))


@needs_truth
@pytest.mark.parametrize(("name", "rows"), [("Northwind", 3308), ("pubs", 255)])
def test_real_files_give_the_values_of_an_independent_reader(name, rows):
    path, script = TRUTH / f"sql-server/databases/{name}.bacpac", TRUTH.parent / "tools/read_bacpac.py"
    tables = read(path)
    assert sum(map(len, tables.values())) == rows
    if not script.exists():
        pytest.skip("the other reader is not at hand")
    other = runpy.run_path(str(script))
    with ZipFile(path) as file:
        layouts = other["model"](file)[1].items()
        assert tables == {
            table: list(map(tuple, other["rows"](file, table, each))) for table, each in layouts
        }


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-1], "ends within row 50"),
        (lambda data: data + b"\4", "ends within row 51"),
        (lambda data: b"\3" + data[1:], "n has an impossible length in row 1"),
        (lambda data: data[:24] + b"\x0d" + data[25:], "v has an impossible length in row 2"),
    ],
)
def test_a_damaged_table_is_named(path, damage, message):
    with pytest.raises(InputError, match=rf"the table dbo\.T .*{message}") as caught:
        read(rewritten(path, MEMBER, damage))
    assert not isinstance(caught.value, UnreadableError)


def test_a_wrong_checksum_is_damage_even_where_the_layout_is_a_guess(tmp_path):
    path = write(tmp_path / "a", [Table("T", [Column("x", "xml")], [("<a/>",)] * 50_000)])
    with ZipFile(path) as file:
        checksum = struct.pack("<I", file.getinfo(MEMBER).CRC)
    with pytest.raises(UnreadableError, match="the layout of x is a guess"):
        read(rewritten(path, MEMBER, lambda data: data[2:]))
    path.write_bytes(path.read_bytes().replace(checksum, b"1234"))
    with pytest.raises(InputError, match=r"the table dbo\.T .*CRC"):
        read(path)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda xml: xml[:-9], "model.xml is cut short or corrupt"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "does not start with"),
        (lambda xml: xml.replace(b'"TypeSpecifier"', b'"Other"'), "has no TypeSpecifier"),
        (lambda xml: xml.replace(b'Value="9"', b'Value="8001"'), "has the length 8001"),
        (lambda xml: xml.replace(b"[v]", b"[n]"), "declared twice"),
    ],
)
def test_a_malformed_model(path, damage, message):
    with pytest.raises(InputError, match=message):
        read(rewritten(path, "model.xml", damage))


def test_what_is_no_package(path, tmp_path):
    with pytest.raises(StorageError, match="cannot read"):
        read(tmp_path / "absent")
    with pytest.raises(InputError, match=r"^give a server as a SQLAlchemy URL"):
        read("Server=a;PWD=secret")
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match=r"is cut short in the table dbo\.T,"):
        read(path)
    for size in 99, 0:
        path.write_bytes(path.read_bytes()[:size])
        with pytest.raises(InputError, match="is cut short, or is no"):
            read(path)
    for method, message in (ZIP_DEFLATED, "has no model"), (ZIP_BZIP2, "is packed in a way"):
        with ZipFile(path, "w", method) as file:
            file.writestr("a", "b")
        with pytest.raises(InputError, match=message):
            read(path)


def test_each_limit_at_its_edge(path, monkeypatch):
    with ZipFile(path) as file:
        model, whole = file.getinfo("model.xml").file_size, sum(each.file_size for each in file.infolist())
    monkeypatch.setattr(package, "_CHUNK_BYTES", 1)
    edges = {"MODEL_BYTES": model, "PACKAGE_MEMBERS": 3, "UNPACKED_BYTES": whole, "ROW_BYTES": 21}
    for name, edge in (edges | {"PACKAGE_RATIO": 0}).items():
        monkeypatch.setattr(limits, name, edge)
    assert len(read(path)["dbo", "T"]) == 50
    for name, edge in edges.items():
        with monkeypatch.context() as patch:
            patch.setattr(limits, name, edge - 1)
            with pytest.raises(UnreadableError if name == "ROW_BYTES" else LimitError, match="limit"):
                read(path)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 0)
    monkeypatch.setattr(limits, "PACKAGE_RATIO", whole // path.stat().st_size + 1)
    assert read(path)


FIELDS = [
    *(
        Field(prefix, size, size, 1, form)
        for prefix in (0, 1)
        for size in (1, 2, 8)
        for form in Form
        if form != 1
    ),
    *(Field(prefix, 0, 6, 2, Form.TEXT) for prefix in (0, 1, 2, 4, 8)),
]
PIECES = [bytes([byte]) for byte in b"\0\1\2\4\x08a\x80\xd8\xdc\xff"] + [
    b"\xff" * 8,
    b"\2" + bytes(7),
    b"\4\0",
]


@pytest.mark.skipif(not has_kernel("databases"), reason="the C kernel is off or not built")
@examples(1500)
@given(
    st.lists(st.sampled_from(FIELDS), min_size=1, max_size=3), st.lists(st.sampled_from(PIECES), min_size=3)
)
def test_the_kernel_splits_as_python_does(fields, pieces):
    def outcome(split):
        try:
            return split(b"".join(pieces), fields)
        except ValueError as error:
            return error.args

    assert outcome(splitting.split) == outcome(splitting.python_split)
