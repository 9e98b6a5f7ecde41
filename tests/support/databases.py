"""The example's .bacpac writer, and a loader that tells which constraints a real PostgreSQL refuses."""

import sys
from zipfile import ZIP_DEFLATED, ZipFile

from support import ROOT

sys.path.insert(0, str(ROOT / "examples" / "migration"))

from bacpac_writer import Column, ForeignKey, Key, Table, write
from shop import TABLES as SHOP

__all__ = ["SHOP", "Column", "ForeignKey", "Key", "Table", "add_constraints", "load", "rewritten", "write"]

_TYPES = {"tinyint": "smallint", "money": "numeric", "uniqueidentifier": "uuid", "datetime": "timestamp"}


def rewritten(path, name, change):
    """A sound ZIP file beside `path`, in which `change` has been made to one member. None drops it."""
    target = path.with_name(f"changed-{path.name}")
    with ZipFile(path) as old, ZipFile(target, "w", ZIP_DEFLATED) as new:
        for member in old.namelist():
            if member != name or change:
                new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return target


def quoted(*names):
    return ".".join('"' + name.replace('"', '""') + '"' for name in names)


def _listed(names):
    return ", ".join(map(quoted, names))


def _type(column, collation):
    if not column.base.endswith(("char", "text")):
        return _TYPES.get(column.base, column.base)
    kind = "text" if column.sizes in ([], ["max"]) else column.type.removeprefix("n")
    return f"{kind} COLLATE {quoted(collation)}" if collation else kind


def load(connection, tables, collation=None):
    """Create and fill the tables, with no constraints. Give how many rows of each were refused."""
    import psycopg

    refused = {}
    for table in tables:
        name = quoted(table.schema, table.name)
        columns = ", ".join(f"{quoted(column.name)} {_type(column, collation)}" for column in table.stored)
        connection.execute(f"CREATE SCHEMA IF NOT EXISTS {quoted(table.schema)}")
        connection.execute(f"CREATE TABLE {name} ({columns})")
        insert = f"INSERT INTO {name.replace('%', '%%')} VALUES ({', '.join(['%s'] * len(table.stored))})"
        for row in table.rows:
            try:
                connection.execute(insert, row)
            except (psycopg.DataError, UnicodeEncodeError):
                refused[table.name] = refused.get(table.name, 0) + 1
    return refused


def add_constraints(connection, tables):
    """Give the names of those that the server refuses, and of the foreign keys that need a refused key."""
    import psycopg

    schemas = {table.name: table.schema for table in tables}
    keys, foreign_keys = {}, {}
    for table in tables:
        name = quoted(table.schema, table.name)
        for key in table.keys:
            if key.kind == "index":
                where = key.properties.get("FilterPredicate", "true").replace("[", '"').replace("]", '"')
                columns = f"({_listed(key.columns)}) WHERE {where}"
                keys[key.name] = f"CREATE UNIQUE INDEX {quoted(key.name)} ON {name} {columns}"
            else:
                kind = f"{'PRIMARY KEY' if key.kind == 'primary' else 'UNIQUE'} ({_listed(key.columns)})"
                keys[key.name] = f"ALTER TABLE {name} ADD CONSTRAINT {quoted(key.name)} {kind}"
        for key in table.foreign_keys:
            foreign_keys[key.name] = (
                f"ALTER TABLE {name} ADD CONSTRAINT {quoted(key.name)} FOREIGN KEY ({_listed(key.columns)}) "
                f"REFERENCES {quoted(schemas[key.parent], key.parent)} ({_listed(key.parent_columns)})"
            )
    refused, untried = set(), set()
    for name, statement in (keys | foreign_keys).items():
        try:
            connection.execute(statement)
        except psycopg.IntegrityError:
            refused.add(name)
        except psycopg.errors.InvalidForeignKey:
            untried.add(name)
    return refused, untried
