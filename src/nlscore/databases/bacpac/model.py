"""Reads model.xml: the tables, their keys, and how their rows are laid out."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from attrs import evolve

from nlscore.databases.bacpac.types import Stored, stored_as
from nlscore.databases.filters import filtered
from nlscore.databases.schema import VARIANT, Column, ForeignKey, Key, Schema, Table, TableName, named

_PART = re.compile(r"\[((?:[^\]]|\]\])*)\]")
_KEYS = ("SqlPrimaryKeyConstraint", "SqlUniqueConstraint", "SqlIndex")
_OTHER_TABLES = ("SqlExternalTable", "SqlFileTable")
KINDS = frozenset(
    {
        "SqlCheckConstraint",
        "SqlDatabaseOptions",
        "SqlUserDefinedDataType",
        "SqlTable",
        "SqlForeignKeyConstraint",
        *_KEYS,
        *_OTHER_TABLES,
    }
)
"""The types of the elements that matter here."""

_UNENFORCED = {
    *(("IsDisabled", "True"), ("IsEnabled", "False"), ("IsNotEnforced", "True"), ("IsEnforced", "False")),
    *(("IsNotTrusted", "True"), ("IsWithNoCheck", "True"), ("IsNotForReplication", "True")),
}
_SYSNAME_LENGTH = 128
_LONGEST = 8000
_MOST_BITS_OF_REAL = 24


class Model(NamedTuple):
    """`layouts` has, for each table, the columns that have data, in the order of the data."""

    schema: Schema
    layouts: dict[TableName, dict[str, Stored]]


def read_model(elements: Iterable[Element]) -> Model:
    """A `ValueError` says what is malformed."""
    by_kind = defaultdict(list)
    for element in elements:
        by_kind[element.get("Type")].append(element)
    collation = next((_collation(each) for each in by_kind["SqlDatabaseOptions"]), None)
    aliases = {_parts(each): each for each in by_kind["SqlUserDefinedDataType"]}
    tables, layouts = {}, {}
    for element in by_kind["SqlTable"]:
        name = _table_name(element)
        read = [_column(each, aliases, collation) for each in _related(element, "Columns")]
        if name in tables or len({column.name for column, _ in read}) < len(read):
            raise ValueError(f"{element.get('Name')} or one of its columns is declared twice")
        tables[name] = Table(*name, tuple(column for column, _ in read))
        layouts[name] = {column.name: stored for column, stored in read if stored}
    for kind in _OTHER_TABLES:
        for name in map(_table_name, by_kind[kind]):
            tables.setdefault(name, Table(*name, (), unchecked=f"the rows of a {kind[3:]} lie elsewhere"))
    for element in (each for kind in _KEYS for each in by_kind[kind]):
        if element.get("Type") != "SqlIndex" or _properties(element).get("IsUnique") == "True":
            table = _owner(element, tables)
            tables[table.full_name] = evolve(table, keys=(*table.keys, _key(element, table)))
    for element in by_kind["SqlForeignKeyConstraint"]:
        table = _owner(element, tables)
        tables[table.full_name] = evolve(table, foreign_keys=(*table.foreign_keys, _foreign_key(element)))
    for element in by_kind["SqlCheckConstraint"]:
        if "'" in _properties(element).get("CheckExpressionScript", ""):
            table = _owner(element, tables)
            tables[table.full_name] = evolve(
                table, checks=(*table.checks, _constraint_name(element) or "CHECK")
            )
    return Model(Schema(tuple(tables.values()), collation=collation), layouts)


def _parts(element: Element) -> tuple[str, ...]:
    """`[dbo].[a]]b]` has the parts `dbo` and `a]b`."""
    if not (parts := _PART.findall(element.get("Name", ""))):
        raise ValueError(f"a {element.get('Type', 'reference')} has no name")
    return tuple(part.replace("]]", "]") for part in parts)


def _table_name(element: Element) -> TableName:
    schema, name = ("", *_parts(element))[-2:]
    return schema, name


def _properties(element: Element) -> dict[str | None, str]:
    """A script stands in a child, and any other value in an attribute."""
    found = element.iterfind("{*}Property")
    return {each.get("Name"): each.get("Value") or each.findtext("{*}Value", "") for each in found}


def _collation(element: Element) -> str | None:
    """A file must not choose among all sides, since some of those read other files."""
    name = _properties(element).get("Collation")
    return name and re.sub(r"\W", "?", name)


def _related(element: Element, *names: str) -> Iterator[Element]:
    for relationship in element.iterfind("{*}Relationship"):
        if relationship.get("Name") in names:
            yield from (entry[0] for entry in relationship if len(entry))


def _one(element: Element, *names: str) -> Element:
    for found in _related(element, *names):
        return found
    raise ValueError(f"{element.get('Name') or element.get('Type')} has no {names[0]}")


def _column(
    element: Element, aliases: dict[tuple[str, ...], Element], default: str | None
) -> tuple[Column, Stored | None]:
    name, own = _parts(element)[-1], _properties(element)
    if element.get("Type") != "SqlSimpleColumn":
        return Column(name, "", unchecked="it is computed, and the file holds no values for it"), None
    specifier = _one(element, "TypeSpecifier")
    specifier = aliases.get(_parts(_one(specifier, "Type")), specifier)
    kind, facets = _parts(_one(specifier, "Type"))[-1].lower(), _properties(specifier)
    length = None if facets.get("IsMax") == "True" else int(facets.get("Length", 1))
    if kind == "sysname":
        kind, length = "nvarchar", _SYSNAME_LENGTH
    elif kind == "float" and int(facets.get("Precision", 53)) <= _MOST_BITS_OF_REAL:
        kind = "real"
    if not kind.endswith(("char", "binary")):
        length = None
    elif length is not None and not 0 < length <= _LONGEST:
        raise ValueError(f"{element.get('Name')} has the length {length}")
    column = Column(name, kind, length, own.get("IsNullable") != "False", _collation(element))
    if "EncryptionType" in own or any(True for _ in _related(element, "ColumnEncryptionKey")):
        as_bytes = Column(name, "varbinary", None if facets.get("IsMax") == "True" else _LONGEST)
        stored = stored_as(as_bytes, 0, None)._replace(guessed=True)
        return evolve(column, unchecked="it is encrypted"), stored
    if kind == "sql_variant":
        column = evolve(column, unchecked=VARIANT)
    return column, stored_as(column, int(facets.get("Scale", 0)), column.collation or default)


def _owner(element: Element, tables: dict[TableName, Table]) -> Table:
    name = _table_name(_one(element, "DefiningTable", "IndexedObject"))
    return tables.get(name) or Table(*name, (), unchecked="it is a view, and the file holds no rows for it")


def _constraint_name(element: Element) -> str | None:
    """A name that the server made up stands in an annotation, if anywhere."""
    for holder in element, *element.iterfind("{*}Annotation"):
        if _PART.match(holder.get("Name", "")):
            return _parts(holder)[-1]
    return None


def _is_enforced(element: Element) -> bool:
    return _UNENFORCED.isdisjoint(_properties(element).items())


def _key(element: Element, table: Table) -> Key:
    columns = tuple(_parts(_one(each, "Column"))[-1] for each in _related(element, "ColumnSpecifications"))
    primary = element.get("Type") == "SqlPrimaryKeyConstraint"
    name = named(_constraint_name(element), "PRIMARY KEY" if primary else "UNIQUE", columns)
    if not columns:
        raise ValueError(f"the key {name} of {table.label} has no columns")
    key = Key(name, columns, primary, enforced=_is_enforced(element))
    return filtered(key, _properties(element).get("FilterPredicate"), [each.name for each in table.columns])


def _foreign_key(element: Element) -> ForeignKey:
    own, theirs = (
        tuple(_parts(each)[-1] for each in _related(element, name)) for name in ("Columns", "ForeignColumns")
    )
    parent = _table_name(_one(element, "ForeignTable"))
    return ForeignKey(
        named(_constraint_name(element), "FOREIGN KEY", own), own, parent, theirs, _is_enforced(element)
    )
