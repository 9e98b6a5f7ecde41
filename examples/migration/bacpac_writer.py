"""Writes small .bacpac files for the example, the tests, the fuzzer and the benchmark.

They hold what nlscore reads, and too little for SQL Server to import them.
"""

import re
import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import count, islice
from urllib.parse import quote
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

NAMESPACE = "http://schemas.microsoft.com/sqlserver/dac/Serialization/2012/02"
ROWS_A_FILE = 100_000


@dataclass
class Column:
    """`type` is spelt as in SQL, or is `computed`. `properties` go into the model as they are."""

    name: str
    type: str
    null: bool = True
    properties: dict = field(default_factory=dict)

    def __post_init__(self):
        self.base, *self.sizes = re.findall(r"\w+", self.type)


@dataclass
class Key:
    """`kind` is `primary`, `unique` or `index`."""

    name: str
    columns: Sequence[str]
    kind: str = "unique"
    properties: dict = field(default_factory=dict)


@dataclass
class ForeignKey:
    name: str
    columns: Sequence[str]
    parent: str
    parent_columns: Sequence[str]
    properties: dict = field(default_factory=dict)


@dataclass
class Table:
    """A row has a value for each column that is not computed. Bytes are written as they are."""

    name: str
    columns: Sequence[Column]
    rows: Iterable[Sequence] = ()
    keys: Sequence[Key] = ()
    foreign_keys: Sequence[ForeignKey] = ()
    schema: str = "dbo"

    @property
    def stored(self):
        return [column for column in self.columns if column.base != "computed"]


def write(path, tables, collation="SQL_Latin1_General_CP1_CI_AS", with_rows=True):
    """Without rows, this makes a .dacpac."""
    total = 0
    with ZipFile(path, "w", ZIP_DEFLATED) as package:
        package.writestr("model.xml", _model(tables, collation))
        for table in tables if with_rows else ():
            encoders, rows = [_encoder(column) for column in table.stored], iter(table.rows)
            folder = quote(f"{table.schema}.{table.name}", safe="")
            for number in count():
                if not (batch := list(islice(rows, ROWS_A_FILE))):
                    break
                fields = (encode(value) for row in batch for encode, value in zip(encoders, row, strict=True))
                package.writestr(f"Data/{folder}/TableData-{number:03}-00000.BCP", b"".join(fields))
                total += len(batch)
        facts = f"<ContainsExportedData>{str(with_rows).lower()}</ContainsExportedData>"
        facts += f"<TableRowCountTotalTag>{total}</TableRowCountTotalTag>" * with_rows
        package.writestr("Origin.xml", f'<DacOrigin xmlns="{NAMESPACE}">{facts}</DacOrigin>')
    return path


def _money(value):
    return struct.pack("<iI", *divmod(int(value * 10_000), 1 << 32))


def _datetime(value):
    since = value - datetime(1900, 1, 1)
    return struct.pack("<iI", since.days, since.seconds * 300)


def _decimal(value):
    sign, digits, exponent = Decimal(value).as_tuple()
    return bytes([38, -exponent, not sign]) + int("".join(map(str, digits))).to_bytes(16, "little")


_NUMBERS = {"tinyint": "<B", "smallint": "<h", "int": "<i", "bigint": "<q", "real": "<f", "float": "<d"}
_FIXED = {
    **{name: struct.Struct(code).pack for name, code in _NUMBERS.items()},
    **dict.fromkeys(["smallmoney", "smalldatetime", "time", "datetime2", "datetimeoffset"], bytes),
    "money": _money,
    "datetime": _datetime,
    "date": lambda value: (value.toordinal() - 1).to_bytes(3, "little"),
}
_SHORT = {"bit": lambda value: bytes([value]), "decimal": _decimal, "uniqueidentifier": lambda v: v.bytes_le}


def _encoder(column):
    base = column.base
    width = int(column.sizes[0]) if base in ("char", "nchar") else 0
    convert = (_FIXED | _SHORT).get(base, lambda text: text.ljust(width).encode("utf-16-le", "surrogatepass"))
    if base in _FIXED or base in _SHORT:
        prefix = int(column.null or base in _SHORT)
    elif base.endswith(("char", "binary", "sysname")) and column.sizes != ["max"]:
        prefix = 2 if column.null or base != "char" else 0
    else:
        prefix = 4 if base in ("text", "ntext", "image") else 8

    def encode(value):
        if value is None:
            return b"\xff" * prefix
        content = value if isinstance(value, bytes) else convert(value)
        return len(content).to_bytes(prefix, "little") + content if prefix else content

    return encode


def _name(*parts):
    return quoteattr(".".join(f"[{part.replace(']', ']]')}]" for part in parts))


def _reference(*parts):
    return f"<References Name={_name(*parts)}/>"


def _element(kind, name=(), properties=None, **relationships):
    pieces = [f'<Element Type="{kind}"{f" Name={_name(*name)}" if name else ""}>']
    for key, value in (properties or {}).items():
        if key == "FilterPredicate":
            pieces.append(f'<Property Name="{key}"><Value>{escape(value)}</Value></Property>')
        else:
            pieces.append(f'<Property Name="{key}" Value={quoteattr(str(value))}/>')
    for key, entries in relationships.items():
        inner = "".join(f"<Entry>{entry}</Entry>" for entry in entries)
        pieces.append(f'<Relationship Name="{key}">{inner}</Relationship>')
    return "".join(pieces) + "</Element>\n"


def _column(owner, column):
    name = (*owner, column.name)
    if column.base == "computed":
        return _element("SqlComputedColumn", name)
    names = {"decimal": ["Precision", "Scale"], "float": ["Precision"]}.get(column.base, ["Length"])
    facets = dict(zip(["Scale"] if "time" in column.base else names, column.sizes, strict=False))
    facets = {"IsMax": True} if column.sizes == ["max"] else facets
    specifier = _element("SqlTypeSpecifier", (), facets, Type=[_reference(column.base)])
    properties = column.properties | ({} if column.null else {"IsNullable": False})
    return _element("SqlSimpleColumn", name, properties, TypeSpecifier=[specifier])


def _key(owner, key):
    columns = [
        _element("SqlIndexedColumnSpecification", Column=[_reference(*owner, name)]) for name in key.columns
    ]
    table = [_reference(*owner)]
    if key.kind == "index":
        properties = {"IsUnique": True} | key.properties
        name = (*owner, key.name)
        return _element("SqlIndex", name, properties, ColumnSpecifications=columns, IndexedObject=table)
    kind = "SqlPrimaryKeyConstraint" if key.kind == "primary" else "SqlUniqueConstraint"
    name = (owner[0], key.name)
    return _element(kind, name, key.properties, ColumnSpecifications=columns, DefiningTable=table)


def _foreign_key(owner, key, schemas):
    parent = schemas.get(key.parent, "dbo"), key.parent
    return _element(
        "SqlForeignKeyConstraint",
        (owner[0], key.name),
        key.properties,
        Columns=[_reference(*owner, name) for name in key.columns],
        DefiningTable=[_reference(*owner)],
        ForeignColumns=[_reference(*parent, name) for name in key.parent_columns],
        ForeignTable=[_reference(*parent)],
    )


def _model(tables, collation):
    elements = [_element("SqlDatabaseOptions", (), {"Collation": collation} if collation else {})]
    schemas = {table.name: table.schema for table in tables}
    for table in tables:
        owner = table.schema, table.name
        elements.append(_element("SqlTable", owner, Columns=[_column(owner, each) for each in table.columns]))
        elements += [_key(owner, key) for key in table.keys]
        elements += [_foreign_key(owner, key, schemas) for key in table.foreign_keys]
    return f'<DataSchemaModel xmlns="{NAMESPACE}"><Model>\n{"".join(elements)}</Model></DataSchemaModel>'
