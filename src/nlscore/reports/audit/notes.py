"""What is true of a move as a whole, and so is said once."""

from collections.abc import Iterator, Sequence

from nlscore.databases.schema import POSTGRESQL, SQL_SERVER, Key, Schema, Table
from nlscore.protocol import BaseCollator
from nlscore.reports.audit.moves import is_postgresql, is_sql_server
from nlscore.reports.provenance import listed

_MOST_NAMED = 5


def nullable_in(table: Table, key: Key) -> bool:
    """Whether a row with a null takes part in the key."""
    columns = (table.column(name) for name in key.columns if name not in key.not_null)
    return not key.primary and any(column and column.nullable for column in columns)


def notes_on(schema: Schema, destination: BaseCollator, collation: str | None) -> Iterator[str]:
    columns = [(table, column) for table in schema.tables for column in table.columns]
    if is_postgresql(destination) and schema.dialect != POSTGRESQL:
        if any(column.nullable for _, column in columns):
            yield (
                "Nulls sort last in PostgreSQL, and first in the source. "
                "Write NULLS FIRST, or DESC NULLS LAST, where the order matters."
            )
        keys = [(table, key) for table in schema.tables for key in table.keys if key.nulls_equal]
        if names := [f"{key.name} of {table.label}" for table, key in keys if nullable_in(table, key)]:
            yield (
                f"Nulls may repeat in a unique key of PostgreSQL, but not in {_some(names)}. "
                "Declare such a key NULLS NOT DISTINCT to keep that."
            )
    names = [f"{table.label}.{column.name}" for table, column in columns if column.type == "uniqueidentifier"]
    if names and schema.dialect == SQL_SERVER and not is_sql_server(destination):
        yield (
            f"A uniqueidentifier sorts by its last six bytes first, and a uuid from its start, so "
            f"{_some(names)} will have another order. The side `uniqueidentifier` gives the old one."
        )
    if names := [f"{check} of {table.label}" for table in schema.tables for check in table.checks]:
        yield (
            f"CHECK constraints are not run, and there is text in {_some(names)}. "
            "A row that passes only because case or trailing spaces are ignored will not load."
        )
    is_silent = any(column.is_text and not column.collation for _, column in columns)
    if collation and (not is_silent or (schema.dialect == SQL_SERVER and schema.collation)):
        yield f"{collation} was not used, since the catalogue names the collation of every column."


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return listed([*names[:_MOST_NAMED], f"{more:,} more"] if more > 0 else names)
