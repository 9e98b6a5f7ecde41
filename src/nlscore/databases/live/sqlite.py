"""SQLite's catalogue. The inspector misses its collations, and some of its unique indexes."""

import re
from collections.abc import Iterator, Sized

import sqlalchemy as sa
from attrs import evolve
from sqlalchemy.exc import OperationalError
from sqlalchemy.sql import quoted_name

from nlscore.databases.collations import NOCASE
from nlscore.databases.filters import filtered
from nlscore.databases.live.reflection import ON_AN_EXPRESSION, OWN_COLLATION, Catalogue
from nlscore.databases.schema import TEXT_TYPES, Column, ForeignKey, Key, Table, TableName, named

_COLUMNS = 'SELECT name, type, "notnull", pk FROM pragma_table_xinfo(:name) WHERE hidden <> 1'
_INDEXES = """
SELECT i.name, origin, partial, sql FROM pragma_index_list(:name) i LEFT JOIN sqlite_master USING (name)
WHERE "unique" ORDER BY seq DESC
"""
_PARTS = 'SELECT name, upper(coll) FROM pragma_index_xinfo(:name) WHERE "key" ORDER BY seqno'
_TEXT = re.compile("char|clob|text")
_NOT_TEXT = re.compile("int|real|floa|doub|date|time|bool|dec|num")
_WHERE = re.compile(r"\)\s*WHERE\b(.*)", re.IGNORECASE | re.DOTALL)
_UNKNOWN_COLLATION = re.compile("no such collation sequence: (.*)")


class SqliteCatalogue(Catalogue):
    def default_collation(self) -> str:
        return "binary"

    def schema_names(self) -> list[str]:
        return [""]

    def columns(self, table: TableName) -> Iterator[Column]:
        source = sa.table(quoted_name(table[1], True))
        for name, declared, not_null, _ in self.ask(_COLUMNS, name=table[1]):
            declared = declared.lower()
            column: sa.ColumnElement[object] = sa.column(quoted_name(name, True))
            kind = declared.partition("(")[0].strip()
            values = sa.select(column.label("v")).select_from(source)
            # A column of any type may hold text.
            if _TEXT.search(kind) or (not _NOT_TEXT.search(kind) and self._holds_text(values, column)):
                size = re.search(r"\(\s*(\d+)", declared)
                kind = kind if kind in TEXT_TYPES else "text"
                yield Column(
                    name, kind, int(size[1]) if size else None, not not_null, self._collation(values)
                )
            else:
                yield Column(name, kind, None, not not_null)

    def _holds_text(self, values: sa.Select[object], column: sa.ColumnElement[object]) -> bool:
        return bool(
            self.connection.scalar(sa.select(values.where(sa.func.typeof(column) == "text").exists()))
        )

    def _collation(self, values: sa.Select[object]) -> str | None:
        """No pragma tells it. But a union takes it from its first part, and so can be asked what is equal."""
        probes = (sa.select(sa.literal(text)) for text in ("a", "A", "A ", "a  "))
        try:
            kept: Sized = self.connection.execute(sa.union(values.where(sa.false()), *probes)).all()
        except OperationalError as error:
            if unknown := _UNKNOWN_COLLATION.search(str(error.orig)):
                return f"SQLite {unknown[1].upper()}"
            raise
        return {4: None, 3: NOCASE, 2: "SQLite RTRIM"}[len(kept)]

    def keys(self, table: Table) -> Iterator[Key]:
        names = {tuple(each["column_names"]): each["name"] for each in self.unique_constraints(table)}
        primary = self.inspector.get_pk_constraint(table.name)
        indexes = self.ask(_INDEXES, name=table.name)
        if primary["constrained_columns"] and all(origin != "pk" for _, origin, *_ in indexes):
            columns = tuple(primary["constrained_columns"])
            yield Key(named(primary["name"], "PRIMARY KEY", columns), columns, True, nulls_equal=False)
        collations = {column.name: column.collation for column in table.columns if column.is_text}
        for index, origin, is_partial, definition in indexes:
            parts = self.ask(_PARTS, name=index)
            columns = tuple(name for name, _ in parts if name is not None)
            name = {
                "pk": named(primary["name"], "PRIMARY KEY", columns),
                "u": named(names.get(columns), "UNIQUE", columns),
            }.get(origin, index)
            key = Key(name, columns, origin == "pk", nulls_equal=False)
            if len(columns) < len(parts):
                yield evolve(key, unchecked=ON_AN_EXPRESSION)
            elif any(
                (collations[name] or "SQLite BINARY") != f"SQLite {own}"
                for name, own in parts
                if name in collations
            ):
                yield evolve(key, unchecked=OWN_COLLATION)
            else:
                where = _WHERE.search(definition) if is_partial else None
                predicate = where[1] if where else definition if is_partial else None
                yield filtered(key, predicate, [column.name for column in table.columns])

    def foreign_keys(self, table: Table) -> Iterator[ForeignKey]:
        """SQLite enforces them only when asked to, and takes the parent's names in any letter case."""
        for key in super().foreign_keys(table):
            parent = _as_declared(key.parent[1], self.inspector.get_table_names())
            declared = self.ask(_COLUMNS, name=parent)
            primary = [name for name, *_, place in sorted(declared, key=lambda row: row[-1]) if place]
            columns = [_as_declared(name, [row[0] for row in declared]) for name in key.parent_columns]
            yield evolve(key, parent=("", parent), parent_columns=tuple(columns or primary), enforced=False)


def _as_declared(name: str, declared: list[str]) -> str:
    return next((each for each in declared if each.encode().lower() == name.encode().lower()), name)
