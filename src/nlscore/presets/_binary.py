"""The first release's pickles of SQL Server's binary collations name this module."""

from nlscore.presets._sql_server import sql_server
from nlscore.protocol import BaseCollator


def BinaryCollator(name: str, _legacy: bool) -> BaseCollator:  # noqa: N802
    return sql_server(name)
