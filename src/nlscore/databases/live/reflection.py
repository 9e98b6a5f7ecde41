"""A schema as SQLAlchemy's inspector gives it, with room for what each product's catalogue adds."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import sqlalchemy as sa
from attrs import evolve
from sqlalchemy.exc import SAWarning, SQLAlchemyError

from nlscore.databases.filters import filtered
from nlscore.databases.schema import TEXT_TYPES, Column, ForeignKey, Key, Schema, Table, TableName, named

Reflected = Mapping[str, Any]

ON_AN_EXPRESSION = "it is on an expression"
OWN_COLLATION = "it has another collation than its column"


class Catalogue:
    """This serves for any product that SQLAlchemy knows, as far as the inspector tells collations."""

    nulls_equal = False

    def __init__(self, connection: sa.Connection) -> None:
        self.connection, self.inspector = connection, sa.inspect(connection)

    def schema(self) -> Schema:
        with warnings.catch_warnings():
            # These are about types and indexes that the inspector does not know.
            warnings.simplefilter("ignore", SAWarning)
            tables = tuple(map(self._table, self.table_names()))
        return Schema(tables, self.connection.dialect.name, self.default_collation())

    def _table(self, name: TableName) -> Table:
        try:
            with self.attempt():
                table = Table(*name, tuple(self.columns(name)), checks=tuple(self.checks(name)))
                return evolve(
                    table, keys=tuple(self.keys(table)), foreign_keys=tuple(self.foreign_keys(table))
                )
        except SQLAlchemyError as error:
            reason = " ".join(str(getattr(error, "orig", None) or error).split())
            return Table(*name, (), unchecked=f"its definition could not be read: {reason}")

    def ask(self, query: str, **values: object) -> list[Any]:
        return list(self.connection.execute(sa.text(query), values))

    def attempt(self) -> AbstractContextManager[object]:
        """After an error in this block, the connection can still be used."""
        return nullcontext()

    def selected(self, column: Column, expression: sa.ColumnElement[Any]) -> sa.ColumnElement[Any]:
        """What to select for a column."""
        return expression

    def own_rows(self, query: sa.Select[Any], table: sa.TableClause) -> sa.Select[Any]:
        """The query, kept to the rows to which the table's keys apply."""
        return query

    def default_collation(self) -> str | None:
        return None

    def schema_names(self) -> list[str]:
        return [self.inspector.default_schema_name or ""]

    def table_names(self) -> Iterator[TableName]:
        for schema in self.schema_names():
            yield from ((schema, name) for name in sorted(self.inspector.get_table_names(schema or None)))

    def columns(self, table: TableName) -> Iterator[Column]:
        for column in self.inspector.get_columns(table[1], table[0] or None):
            kind = column["type"]
            name = type(kind).__name__.lower()
            if isinstance(kind, sa.String) and not isinstance(kind, sa.Enum) and name != "xml":
                name = name if name in TEXT_TYPES else "varchar"
            length, collation = getattr(kind, "length", None), getattr(kind, "collation", None)
            yield Column(column["name"], name, length, column["nullable"], collation)

    def checks(self, table: TableName) -> list[str]:
        try:
            found = self.inspector.get_check_constraints(table[1], table[0] or None)
        except NotImplementedError:
            return []
        return [check["name"] or "CHECK" for check in found if "'" in check["sqltext"]]

    def keys(self, table: Table) -> Iterator[Key]:
        where = table.name, table.schema or None
        primary = self.inspector.get_pk_constraint(*where)
        if columns := tuple(primary["constrained_columns"]):
            yield Key(named(primary["name"], "PRIMARY KEY", columns), columns, True, (), self.nulls_equal)
        for constraint in self.unique_constraints(table):
            yield self._unique_key(table, constraint)
        for index in self.inspector.get_indexes(*where):
            if index["unique"] and not index.get("duplicates_constraint"):
                yield self._unique_key(table, index)

    def unique_constraints(self, table: Table) -> list[Any]:
        try:
            found = self.inspector.get_unique_constraints(table.name, table.schema or None)
        except NotImplementedError:
            return []
        return [constraint for constraint in found if not constraint.get("duplicates_index")]

    def _unique_key(self, table: Table, found: Reflected) -> Key:
        dialect, options = self.connection.dialect.name, found.get("dialect_options", {})
        columns = tuple(filter(None, found["column_names"]))
        nulls_equal = self.nulls_equal or bool(options.get(f"{dialect}_nulls_not_distinct"))
        key = Key(named(found["name"], "UNIQUE", columns), columns, nulls_equal=nulls_equal)
        if None in found["column_names"]:
            return evolve(key, unchecked=ON_AN_EXPRESSION)
        predicate = options.get(f"{dialect}_where")
        return filtered(
            key, None if predicate is None else str(predicate), [each.name for each in table.columns]
        )

    def foreign_keys(self, table: Table) -> Iterator[ForeignKey]:
        for found in self.reflected_foreign_keys(table):
            columns = tuple(found["constrained_columns"])
            parent = found["referred_schema"] or table.schema, found["referred_table"]
            name = named(found["name"], "FOREIGN KEY", columns)
            yield ForeignKey(name, columns, parent, tuple(found["referred_columns"]))

    def reflected_foreign_keys(self, table: Table) -> list[Any]:
        return self.inspector.get_foreign_keys(table.name, table.schema or None)
