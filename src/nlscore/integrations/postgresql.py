"""Sort keys as a PostgreSQL function, through PL/Python."""

import os
import pickle
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

from nlscore.errors import UnsupportedError
from nlscore.protocol import BaseCollator

__all__ = ["register"]

_LONGEST_NAME = 63  # PostgreSQL cuts a longer one in silence

# The server builds the collator again by name. Keys from other tables would corrupt an index, so it checks.
_BODY = """
if "key" not in SD:
    import pickle, site, warnings
    for folder in {folders!a}:
        site.addsitedir(folder)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        collator = pickle.loads({pickled!a})
    if collator.version != {version!a}:
        plpy.error(
            f"{{collator.label}} has the version {{collator.version}} here, but this function is for "
            + {version!a} + "; restore that nlscore and its tables, or drop it and register it again"
        )
    SD["key"] = collator.sort_key
return SD["key"](args[0])
"""

# The server's own `format` does all the quoting.
_STATEMENTS = """
SELECT
    (
        SELECT prosrc = body FROM pg_catalog.pg_proc WHERE oid = pg_catalog.to_regprocedure(name || '(text)')
    ) AS is_current,
    pg_catalog.format('DROP FUNCTION IF EXISTS %%s(text)', name) AS dropping,
    pg_catalog.format(
        'CREATE FUNCTION %%s(text) RETURNS bytea LANGUAGE plpython3u IMMUTABLE STRICT PARALLEL SAFE AS %%L',
        name, body
    ) AS creating,
    pg_catalog.format('SELECT %%s(%%L::text)', name, '') AS trying
FROM (
    SELECT pg_catalog.format('%%I.%%I', coalesce(%s::text, current_schema()), %s::text) AS name,
        %s::text AS body
) AS given
"""


def register(
    connection: Any,
    collator: BaseCollator,
    name: str,
    *,
    schema: str | None = None,
    python_path: Iterable[str | os.PathLike[str]] | str | os.PathLike[str] = (),
) -> None:
    """Create the immutable function `name_key(text) -> bytea`, in the caller's transaction.

    `connection` is psycopg's or psycopg2's, of a superuser. The server's Python must import nlscore, perhaps
    from the folders in `python_path`. A function with other keys is replaced, unless an index uses it.
    """
    function = f"{name}_key"
    for identifier in (function, *([] if schema is None else [schema])):
        if "\0" in identifier or not 0 < len(identifier.encode()) <= _LONGEST_NAME:
            raise UnsupportedError(
                f"a PostgreSQL name has 1 to {_LONGEST_NAME} bytes and no NUL, unlike {identifier!r}"
            )
    folders = [python_path] if isinstance(python_path, str | os.PathLike) else python_path
    body = _BODY.format(
        folders=[str(Path(folder)) for folder in folders],
        pickled=pickle.dumps(collator, protocol=4),
        version=collator.version,
    )
    with closing(connection.cursor()) as cursor:
        cursor.execute("CREATE EXTENSION IF NOT EXISTS plpython3u")
        cursor.execute(_STATEMENTS, (schema, function, body))
        row = cursor.fetchone()
        is_current, *statements = row.values() if isinstance(row, dict) else row
        # One string is one transaction even under autocommit, so a failed first call leaves the old function.
        cursor.execute(statements[-1] if is_current else ";".join(statements))
