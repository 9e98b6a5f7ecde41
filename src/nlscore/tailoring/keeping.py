"""The SQL that keeps a whole database's collations in PostgreSQL."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from attrs import Factory, define

from nlscore.databases.collations import Collations, quiet_collator
from nlscore.databases.database import Database, UnreadableError
from nlscore.databases.schema import Column, Table, TableName
from nlscore.errors import UnknownNameError, UnsupportedError
from nlscore.protocol import BaseCollator
from nlscore.sqlserver.collator import SqlServerCollator
from nlscore.tailoring import sql
from nlscore.tailoring.atoms import Weigher
from nlscore.tailoring.checking import Cause, verdict
from nlscore.tailoring.rules import tailor
from nlscore.targets.postgresql import UNSTORABLE

_MOST_VALUES_HELD = 20_000
_HEADING = (
    "Run this once the tables exist, before or after their rows are loaded, but before you create any view "
    "or generated column on them. The names are the source's, in its letter case. It is one transaction."
)
_ON_PADDING = (
    "The type bpchar keeps trailing spaces and ignores them in comparisons, as SQL Server does. They are "
    "lost where a value is cast to text, as by ||, and they count in a parameter of type text."
)
_ON_FOREIGN_KEYS = (
    "Both ends of a foreign key must change at once, so any that exist are set aside meanwhile."
)
_ON_NULLS = "In these unique keys a null equals a null, which PostgreSQL must be told."
_SET_ASIDE = """\
CREATE TEMPORARY TABLE nlscore_foreign_keys ON COMMIT DROP AS
  SELECT conrelid::regclass AS child, conname, pg_get_constraintdef(oid) AS definition
  FROM pg_constraint WHERE contype = 'f' AND conparentid = 0 AND confrelid = ANY (ARRAY[
    {}]::regclass[]);
"""
_FOR_EACH_FOREIGN_KEY = """\
DO $$ DECLARE k record; BEGIN
  FOR k IN TABLE pg_temp.nlscore_foreign_keys LOOP
    EXECUTE format('ALTER TABLE %s {}', k.child, k.conname, k.definition);
  END LOOP;
END $$;
"""


class Script(NamedTuple):
    """`notes` say what it cannot keep. They stand in the SQL too, as comments."""

    sql: str
    notes: list[str]


@define
class _Collation:
    """One to create. Its `values` hold every character of its columns, and a sample of their sequences."""

    name: str
    collator: BaseCollator
    values: set[str] = Factory(set)
    characters: set[str] = Factory(set)

    def see(self, texts: Sequence[str]) -> None:
        if new := set("".join(texts)) - self.characters:
            self.characters |= new
            for text in texts:
                if not new.isdisjoint(text):
                    self.values.add(text)
                    new.difference_update(text)
        if len(self.values) < _MOST_VALUES_HELD:
            self.values.update(text for text in texts if not text.isascii())


def keep(database: Database, collation: str | None = None) -> Script:
    """`collation` is the side of the columns on which the catalogue is silent."""
    return _Keeper(database, collation).script()


class _Keeper:
    def __init__(self, database: Database, collation: str | None) -> None:
        self._database, self._sides = database, Collations(database.schema, collation)
        self._collations: dict[str, _Collation] = {}
        self._chosen: dict[tuple[TableName, str], _Collation] = {}
        self._notes: list[str] = []

    def script(self) -> Script:
        tables = [table for table in self._database.schema.tables if self._can_name(table)]
        changes = "".join(map(self._alter_table, tables))
        if parents := sorted({parent for table in tables for parent in self._parents(table)}):
            listed = ",\n    ".join(sql.literal(sql.quoted(*filter(None, name))) for name in parents)
            changes = "\n".join(
                [
                    sql.comment(_ON_FOREIGN_KEYS)
                    + _SET_ASIDE.format(listed)
                    + _FOR_EACH_FOREIGN_KEY.format("DROP CONSTRAINT %I"),
                    changes,
                    _FOR_EACH_FOREIGN_KEY.format("ADD CONSTRAINT %I %s"),
                ]
            )
        indexes = "".join(index for table in tables for index in self._null_indexes(table))
        created = list(map(self._create, self._collations.values()))
        if len(created) > 1:
            self._notes.append("a query that compares columns of two collations must choose one with COLLATE")
        if not self._database.has_rows:
            self._notes.append("the source has no rows, so only the usual characters are covered")
        pads = any(isinstance(each.collator, SqlServerCollator) for each in self._collations.values())
        parts = [
            sql.comment(f"The collations of {self._database.label}, for PostgreSQL 16 or later. {_HEADING}")
            + sql.comment(_ON_PADDING) * pads,
            "".join(sql.comment(f"Note: {note}") for note in self._notes),
            "BEGIN;\n",
            *created,
            changes,
            indexes and sql.comment(_ON_NULLS) + indexes,
            "COMMIT;\n",
        ]
        return Script("\n".join(filter(None, parts)), self._notes)

    def _can_name(self, table: Table) -> bool:
        if UNSTORABLE.search(table.label + "".join(column.name for column in table.columns)):
            self._notes.append(f"{table.label} is left alone: PostgreSQL cannot hold one of its names")
            return False
        return True

    def _alter_table(self, table: Table) -> str:
        chosen = {}
        for column in table.columns:
            if column.is_text or column.unchecked:
                try:
                    chosen[column] = self._chosen[table.full_name, column.name] = self._collation_of(column)
                except (UnknownNameError, UnsupportedError) as error:
                    self._notes.append(f"{table.label}.{column.name} is left alone: {error}")
        if not chosen:
            return ""
        longest = self._read(table, chosen)
        actions = [action for c, each in chosen.items() for action in _actions(c, each, longest[c])]
        return f"ALTER TABLE {_name_of(table)}\n  " + ",\n  ".join(actions) + ";\n"

    def _collation_of(self, column: Column) -> _Collation:
        if column.unchecked:
            raise UnsupportedError(column.unchecked)
        collator, name = self._sides.collator_of(column), str(self._sides.side_of(column))
        weigher = Weigher(collator)
        if weigher.column:
            name = weigher.column.collation.name
            if weigher.column.code_page and not weigher.settings:
                name = f"varchar_{name}"
            elif name not in self._collations:
                # Here varchar follows the rules of nvarchar, and with one collation the two can be joined.
                collator = quiet_collator(name)
        if name not in self._collations:
            short = re.sub(r"\W", "_", name, flags=re.ASCII)
            if short != name or len(short) > sql.LONGEST_NAME:
                short = f"{short[: sql.LONGEST_NAME - 5]}_{len(self._collations) + 1}"
            self._collations[name] = _Collation(short, collator)
        return self._collations[name]

    def _read(self, table: Table, chosen: dict[Column, _Collation]) -> dict[Column, int]:
        """Show each collation its columns' values, and give the greatest length in each column."""
        longest, refused, failure = dict.fromkeys(chosen, 0), set(), table.unchecked
        try:
            for _, batch in () if failure else self._database.batches(table, list(chosen)):
                for (column, collation), cells in zip(chosen.items(), batch, strict=True):
                    texts = [cell for cell in cells if isinstance(cell, str)]
                    collation.see(texts)
                    longest[column] = max(longest[column], max(map(len, texts), default=0))
                    if UNSTORABLE.search("".join(texts)):
                        refused.add(column.name)
        except UnreadableError as error:
            failure = str(error)
        if failure:
            self._notes.append(f"the characters in {table.label} may not be covered: {failure}")
        for name in sorted(refused):
            self._notes.append(f"{table.label}.{name} has NUL or a lone surrogate, which PostgreSQL refuses")
        return longest

    def _parents(self, table: Table) -> Iterator[TableName]:
        """The tables to which this one's changed columns refer."""
        for key in table.foreign_keys:
            for own, other in zip(key.columns, key.parent_columns, strict=False):
                ends = self._chosen.get((table.full_name, own)), self._chosen.get((key.parent, other))
                if ends[0] is not ends[1]:
                    self._notes.append(
                        f"the two ends of {key.name} on {table.label} get different collations, "
                        "which PostgreSQL 18 refuses; give both the same one"
                    )
                elif ends[0]:
                    yield key.parent

    def _null_indexes(self, table: Table) -> Iterator[str]:
        for key in table.keys:
            columns = [table.column(name) for name in key.columns if name not in key.not_null]
            if key.primary or not key.nulls_equal or not key.enforced:
                continue
            if all(column and not column.nullable for column in columns):
                continue
            if key.unchecked:
                self._notes.append(
                    f"{key.name} on {table.label} may need NULLS NOT DISTINCT: {key.unchecked}"
                )
                continue
            listed = ", ".join(map(sql.identifier, key.columns))
            where = " AND ".join(f"{sql.identifier(name)} IS NOT NULL" for name in key.not_null)
            where = where and f" WHERE {where}"
            yield f"CREATE UNIQUE INDEX ON {_name_of(table)} ({listed}) NULLS NOT DISTINCT{where};\n"

    def _create(self, collation: _Collation) -> str:
        tailoring = tailor(collation.collator, {value.rstrip(" ") for value in collation.values})
        outcome, found = verdict(tailoring, sql.is_deterministic(tailoring))
        # The columns' type sees to trailing spaces.
        left = [each for each in found if each.cause is not Cause.TRAILING_SPACES]
        self._notes.append(f"{collation.name}: {outcome}" + "; the SQL lists them" * bool(left))
        self._notes += [f"{collation.name}: {each}" for each in left if each.is_in_data]
        listed = "".join(sql.comment(f"In the collation below, {each}") for each in left)
        return listed + sql.create_collation(tailoring, collation.name)


def _name_of(table: Table) -> str:
    return sql.identifier(*filter(None, table.full_name))


def _actions(column: Column, collation: _Collation, longest: int) -> Iterator[str]:
    name, pads = sql.identifier(column.name), isinstance(collation.collator, SqlServerCollator)
    # SQLite does not hold values to their declared length.
    length = column.length if column.length and longest <= column.length else None
    if length and (column.padded or not pads):
        kind = f"{'char' if column.padded else 'varchar'}({length})"
    else:
        kind = "bpchar" if pads else "text"
    yield f"ALTER {name} TYPE {kind} COLLATE {sql.identifier(collation.name)}"
    if length and kind == "bpchar":
        yield f"ADD CHECK (char_length({name}) <= {length})"
