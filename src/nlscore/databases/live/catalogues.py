"""Which catalogue serves which product."""

import sqlalchemy as sa

from nlscore.databases.live.postgresql import PostgresqlCatalogue
from nlscore.databases.live.reflection import Catalogue
from nlscore.databases.live.sql_server import SqlServerCatalogue
from nlscore.databases.live.sqlite import SqliteCatalogue
from nlscore.databases.schema import POSTGRESQL, SQL_SERVER, SQLITE

_CATALOGUES = {POSTGRESQL: PostgresqlCatalogue, SQL_SERVER: SqlServerCatalogue, SQLITE: SqliteCatalogue}


def catalogue_for(connection: sa.Connection) -> Catalogue:
    return _CATALOGUES.get(connection.dialect.name, Catalogue)(connection)
