"""Collators for the orders of particular products."""

from nlscore.presets._explorer import explorer
from nlscore.presets._sql_server import sql_server

__all__ = ["explorer", "sql_server"]
