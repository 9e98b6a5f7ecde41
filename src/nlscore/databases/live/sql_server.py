"""SQL Server's catalogue. This follows SQLAlchemy's dialect, and has not been run against a server."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import sqlalchemy as sa
from attrs import evolve
from sqlalchemy.sql import quoted_name

from nlscore.databases.live.reflection import Catalogue
from nlscore.databases.schema import NARROW_TYPES, VARIANT, Column, ForeignKey, Key, Table, TableName

_UNENFORCED = """
SELECT OBJECT_SCHEMA_NAME(object_id), OBJECT_NAME(object_id), name FROM sys.indexes WHERE is_disabled = 1
UNION ALL
SELECT OBJECT_SCHEMA_NAME(parent_object_id), OBJECT_NAME(parent_object_id), name FROM sys.foreign_keys
WHERE is_disabled = 1 OR is_not_trusted = 1
"""
_CHECKS = """
SELECT name FROM sys.check_constraints
WHERE OBJECT_SCHEMA_NAME(parent_object_id) = :owner AND OBJECT_NAME(parent_object_id) = :name
    AND CHARINDEX(CHAR(39), definition) > 0
"""
_UNCHECKED_TYPES = {"sql_variant": VARIANT, "nulltype": "SQLAlchemy does not know its type"}


class SqlServerCatalogue(Catalogue):
    nulls_equal = True

    @cached_property
    def _unenforced(self) -> set[tuple[str, ...]]:
        return set(map(tuple, self.ask(_UNENFORCED)))

    def schema_names(self) -> list[str]:
        # Unless it is quoted, the dialect takes a name with a dot for a database and a schema.
        names = self.inspector.get_schema_names()
        return [quoted_name(name, True) for name in names if name not in ("sys", "INFORMATION_SCHEMA")]

    def columns(self, table: TableName) -> Iterator[Column]:
        return (evolve(each, unchecked=_UNCHECKED_TYPES.get(each.type)) for each in super().columns(table))

    def checks(self, table: TableName) -> list[str]:
        return [row[0] for row in self.ask(_CHECKS, owner=str(table[0]), name=table[1])]

    def keys(self, table: Table) -> Iterator[Key]:
        for key in super().keys(table):
            yield evolve(key, enforced=(*table.full_name, key.name) not in self._unenforced)

    def foreign_keys(self, table: Table) -> Iterator[ForeignKey]:
        for key in super().foreign_keys(table):
            yield evolve(key, enforced=(*table.full_name, key.name) not in self._unenforced)

    def selected(self, column: Column, expression: sa.ColumnElement[Any]) -> sa.ColumnElement[Any]:
        """The server converts from the column's own code page, where a driver would use the client's."""
        return sa.cast(expression, sa.NVARCHAR()) if column.type in NARROW_TYPES else expression
