"""Tells a file from a server."""

import os
import re
from contextlib import AbstractContextManager
from typing import Any

from nlscore._support.extras import needing
from nlscore.databases.database import Database
from nlscore.errors import InputError

Source = str | os.PathLike[str] | Any
"""The path of a .bacpac or .dacpac, or a SQLAlchemy URL or engine."""

# A connection string, or a URL with a slip in it.
_MAY_HOLD_A_PASSWORD = re.compile(r"\b(pwd|password)\s*=|..:.*@", re.IGNORECASE)


def open_database(source: Source) -> AbstractContextManager[Database]:
    if isinstance(source, os.PathLike) or (isinstance(source, str) and "://" not in source):
        # The error for a missing file would repeat its name.
        if _MAY_HOLD_A_PASSWORD.search(os.fspath(source)) and not os.path.exists(source):  # noqa: PTH110
            raise InputError("give a server as a SQLAlchemy URL, such as mssql+pyodbc://USER@HOST/DATABASE")
        from nlscore.databases.bacpac.package import open_package

        return open_package(os.fspath(source))
    with needing("sqlalchemy"):
        from nlscore.databases.live.connection import connect
    return connect(source)
