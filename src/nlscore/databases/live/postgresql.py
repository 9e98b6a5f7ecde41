"""PostgreSQL's catalogue, which knows more of collations than the inspector tells."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from typing import Any

import sqlalchemy as sa
from attrs import evolve

from nlscore.databases.live.reflection import OWN_COLLATION, Catalogue
from nlscore.databases.schema import Column, ForeignKey, Key, Table, TableName

# A partition's rows are read through its parent, so it is listed only for keys of its own.
_TABLES = """
SELECT n.nspname, c.relname, c.oid, c.relkind = 'p'
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE c.relkind IN ('r', 'p') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema' AND (
    NOT c.relispartition
    OR EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'f' AND conparentid = 0)
    OR EXISTS (SELECT FROM pg_index JOIN pg_class i ON i.oid = indexrelid
               WHERE indrelid = c.oid AND indisunique AND NOT i.relispartition))
ORDER BY 1, 2
"""
# The columns that name a locale differ between versions, so whole rows are taken.
_COLUMNS = """
WITH RECURSIVE typed AS (
    SELECT attnum, attname, attnotnull, attcollation, atttypid AS type, atttypmod AS size FROM pg_attribute
    WHERE attrelid = :table AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT attnum, attname, attnotnull, attcollation, typbasetype, typtypmod FROM typed
    JOIN pg_type t ON t.oid = type AND typtype = 'd')
SELECT attname, typname, size, NOT attnotnull, to_jsonb(c) FROM typed
JOIN pg_type t ON t.oid = type AND typtype <> 'd'
LEFT JOIN pg_collation c ON c.oid = attcollation AND collprovider <> 'd'
ORDER BY attnum
"""
_INDEXES = """
SELECT relname, indisvalid, EXISTS (
    SELECT FROM unnest(CAST(indkey AS int2[]), CAST(indcollation AS oid[])) AS part(number, own)
    JOIN pg_attribute ON attrelid = indrelid AND attnum = number
    WHERE own <> attcollation AND EXISTS (
        SELECT FROM pg_collation c WHERE c.oid IN (own, attcollation) AND NOT collisdeterministic))
FROM pg_index JOIN pg_class i ON i.oid = indexrelid WHERE indrelid = :table
"""
_FOREIGN_KEYS = "SELECT conname, convalidated FROM pg_constraint WHERE conrelid = :table AND conparentid = 0"
_DATABASE = "SELECT to_jsonb(d), getdatabaseencoding() FROM pg_database d WHERE datname = current_database()"
_TEXT_TYPES = {"bpchar": "char", "varchar": "varchar", "text": "text", "citext": "text", "name": "varchar"}
_LENGTH_HEADER = 4


class PostgresqlCatalogue(Catalogue):
    def __init__(self, connection: sa.Connection) -> None:
        super().__init__(connection)
        # A policy that hides rows is then an error, and not a smaller table.
        connection.execute(sa.text("SET LOCAL row_security = off"))
        self._tables = {(schema, name): rest for schema, name, *rest in self.ask(_TABLES)}
        [(database, self._encoding)] = self.ask(_DATABASE)
        self._default = self._locale(database, "dat")

    def _locale(self, row: Mapping[str, Any], prefix: str) -> str:
        """What follows `postgresql:` in a side. What no side reproduces gets a name that none has."""
        provider = row.get(f"{prefix}provider") or row.get(f"{prefix}locprovider") or "c"
        name = str(row.get(f"{prefix}locale") or row.get(f"{prefix}iculocale") or row[f"{prefix}collate"])
        if row.get(f"{prefix}icurules") or self._encoding != "UTF8":
            return (
                f"{name} with ICU rules of its own"
                if self._encoding == "UTF8"
                else f"{name} in {self._encoding}"
            )
        if provider == "i":
            return f"{name}-x-icu" if row.get("collisdeterministic", True) else f"nondeterministic:{name}"
        return name if provider == "c" else "C"

    def default_collation(self) -> str:
        return f"postgresql:{self._default}"

    def attempt(self) -> AbstractContextManager[object]:
        return self.connection.begin_nested()

    def own_rows(self, query: sa.Select[Any], table: sa.TableClause) -> sa.Select[Any]:
        _, is_partitioned = self._tables[table.schema, table.name]
        return query if is_partitioned else query.with_hint(table, "ONLY", "postgresql")

    def table_names(self) -> Iterator[TableName]:
        return iter(self._tables)

    def _about(self, query: str, table: TableName) -> list[Any]:
        return self.ask(query, table=self._tables[table][0])

    def columns(self, table: TableName) -> Iterator[Column]:
        for name, kind, size, nullable, collation in self._about(_COLUMNS, table):
            if kind not in _TEXT_TYPES:
                # Its own "char" is one byte.
                yield Column(name, "byte" if kind == "char" else kind, None, nullable)
                continue
            locale = collation and self._locale(collation, "coll")
            if kind == "citext":
                locale = f"citext:{self._default}"
            length = size - _LENGTH_HEADER if size > 0 else None
            yield Column(name, _TEXT_TYPES[kind], length, nullable, locale and f"postgresql:{locale}")

    def keys(self, table: Table) -> Iterator[Key]:
        indexes = {name: rest for name, *rest in self._about(_INDEXES, table.full_name)}
        for key in super().keys(table):
            is_valid, has_own_equality = indexes[key.name]
            yield evolve(
                key, enforced=is_valid, unchecked=OWN_COLLATION if has_own_equality else key.unchecked
            )

    def reflected_foreign_keys(self, table: Table) -> list[Any]:
        return self.inspector.get_foreign_keys(table.name, table.schema, postgresql_ignore_search_path=True)

    def foreign_keys(self, table: Table) -> Iterator[ForeignKey]:
        validated = dict(map(tuple, self._about(_FOREIGN_KEYS, table.full_name)))
        for key in super().foreign_keys(table):
            if key.name in validated:
                yield evolve(key, enforced=validated[key.name])
