"""The one kind of filter on an index that can be honoured without running SQL."""

import re
from collections.abc import Collection

from attrs import evolve

from nlscore.databases.schema import Key

_TEST = re.compile(
    r"""[\s(]* (?: \[((?:[^\]]|\]\])*)\] | "((?:[^"]|"")*)" | (\w+)\b )
        \s* IS \s+ NOT \s+ NULL \b [\s)]* (?: (AND)\b | \Z )""",
    re.IGNORECASE | re.VERBOSE,
)


def filtered(key: Key, predicate: str | None, columns: Collection[str]) -> Key:
    """The key with the columns of `A IS NOT NULL AND B IS NOT NULL`, or as unchecked for any other filter."""
    if not predicate:
        return key
    folded = {name.casefold(): name for name in columns}
    names, at = [], 0
    while test := _TEST.match(predicate, at):
        bracketed, quoted, bare, more = test.groups()
        name = bare or (quoted or "").replace('""', '"') or (bracketed or "").replace("]]", "]")
        if name not in columns and name.casefold() not in folded:
            break
        names.append(name if name in columns else folded[name.casefold()])
        if not more:
            return evolve(key, not_null=tuple(names))
        at = test.end()
    return evolve(key, unchecked=f"its filter is not IS NOT NULL: {predicate.strip()}")
