"""Connects, reads rows, and keeps the password out of everything that is shown."""

import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import quote, quote_plus

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, DBAPIError, SQLAlchemyError
from sqlalchemy.sql import quoted_name

from nlscore.databases.database import Batch, Cell, Database, UnreadableError
from nlscore.databases.live.catalogues import catalogue_for
from nlscore.databases.schema import POSTGRESQL, SQLITE, Column, Table
from nlscore.errors import InputError, MissingExtraError, StorageError

_BATCH_ROWS = 10_000
_SECRET_OPTION = re.compile(r"pass|pwd|secret|token|key|connect", re.IGNORECASE)
_SECRET_INSIDE = re.compile(r"(?:pwd|password)\s*=\s*(\{(?:[^}]|\}\})*\}|[^;\s]*)", re.IGNORECASE)
_MALFORMED = (
    "the URL is not of the form DIALECT://USER:PASSWORD@HOST/DATABASE; write an @ in a password as %40"
)


@contextmanager
def connect(source: object) -> Iterator[Database]:
    """No error is chained to those raised here, since a driver's may hold the password."""
    with ExitStack() as stack:
        url = source.url if isinstance(source, sa.Engine) else _url(source)
        try:
            if isinstance(source, sa.Engine):
                engine = source
            else:
                engine = _engine(url)
                stack.callback(engine.dispose)
            connection = stack.enter_context(engine.connect())
            if connection.dialect.name == POSTGRESQL:
                # One snapshot, so that a row written meanwhile does not pass for an orphan.
                connection.execution_options(isolation_level="REPEATABLE READ", postgresql_readonly=True)
            database = LiveDatabase(connection)
        except ImportError as error:
            raise MissingExtraError(f"the driver for {url.drivername} is not installed ({error})") from None
        except (SQLAlchemyError, ValueError, TypeError) as error:
            raise StorageError(f"cannot read {_label(url)}: {_reason(error, url)}") from None
        yield database


def _url(source: object) -> sa.URL:
    if not isinstance(source, str | sa.URL):
        raise TypeError(f"expected a path, or a SQLAlchemy URL or engine, not {type(source).__name__}")
    try:
        url = sa.make_url(source)
    except (ArgumentError, ValueError):
        raise InputError(_MALFORMED) from None
    # The rest of such a password would be shown as the name of the host or the database.
    if "@" in (url.host or "") or (url.host and "@" in f"{url.database}{[*url.query]}"):
        raise InputError(_MALFORMED)
    # libpq and most hosts spell it so, and SQLAlchemy does not.
    return url.set(drivername=POSTGRESQL) if url.drivername == "postgres" else url


def _engine(url: sa.URL) -> sa.Engine:
    if url.get_backend_name() == SQLITE and url.database and "uri" not in url.query:
        # SQLite would create a file that is not there.
        address = f"{Path(url.database).absolute().as_uri()}?mode=ro"
        return sa.create_engine(url, creator=lambda: sqlite3.connect(address, uri=True))
    return sa.create_engine(url)


def _label(url: sa.URL) -> str:
    """Options may hold secrets too."""
    port = f":{url.port}" if url.port else ""
    return f"{url.get_backend_name()}://{url.host or ''}{port}/{url.database or ''}"


def _reason(error: Exception, url: sa.URL) -> str:
    options = [
        value
        for name, values in url.normalized_query.items()
        if _SECRET_OPTION.search(name)
        for value in values
    ]
    secrets = [
        url.password or "",
        *options,
        *(each for value in options for each in _SECRET_INSIDE.findall(value)),
    ]
    text = str(getattr(error, "orig", None) or error)
    for secret in filter(None, secrets):
        for spelling in secret, secret.strip("{}") or secret, quote(secret, safe=""), quote_plus(secret):
            text = text.replace(spelling, "***")
    return " ".join(text.split())


class LiveDatabase(Database):
    def __init__(self, connection: sa.Connection) -> None:
        self._connection, self._catalogue = connection, catalogue_for(connection)
        self.label = _label(connection.engine.url)
        self.schema = self._catalogue.schema()

    def batches(self, table: Table, columns: Sequence[Column]) -> Iterator[tuple[int, Batch]]:
        source = sa.table(quoted_name(table.name, True), schema=quoted_name(table.schema, True) or None)
        selected = [
            self._catalogue.selected(each, sa.column(quoted_name(each.name, True))) for each in columns
        ]
        query = sa.select(*(selected or [sa.func.count()])).select_from(source)
        try:
            with (
                self._catalogue.attempt(),
                self._connection.execute(
                    self._catalogue.own_rows(query, source), execution_options={"stream_results": True}
                ) as result,
            ):
                for rows in result.partitions(_BATCH_ROWS):
                    if columns:
                        yield len(rows), list(map(_hashable, zip(*rows, strict=True)))
                    else:
                        yield rows[0][0], []
        except (SQLAlchemyError, UnicodeError) as error:
            reason = _reason(error, self._connection.engine.url)
            if isinstance(error, DBAPIError) and error.connection_invalidated:
                raise StorageError(f"the connection was lost in the table {table.label}: {reason}") from None
            raise UnreadableError(f"its rows could not be read: {reason}") from None


def _hashable(cells: Sequence[Cell]) -> Sequence[Cell]:
    if {list, dict, bytearray, memoryview}.isdisjoint(map(type, cells)):
        return cells
    return [
        repr(cell)
        if isinstance(cell, list | dict)
        else bytes(cell)
        if isinstance(cell, bytearray | memoryview)
        else cell
        for cell in cells
    ]
