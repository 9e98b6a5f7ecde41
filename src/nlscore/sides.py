"""Collators from short names, as the command line and the reports take them."""

import re

from nlscore.collation import Collator
from nlscore.presets import explorer, sql_server
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile
from nlscore.protocol import BaseCollator
from nlscore.tables.source import TablePath

__all__ = ["collator_for"]

DEFAULT_LOCALE = "en-US"

_SQL_SERVER_NAME = re.compile(r".+_(C[IS]|BIN)", re.IGNORECASE)


def collator_for(
    side: str | BaseCollator,
    *,
    locale: str | int = DEFAULT_LOCALE,
    flags: int = 0,
    exact: bool = False,
    table: "TablePath | None" = None,
) -> BaseCollator:
    """The collator that `side` names. A collator is returned as it is.

    A side is `RELEASE`, `RELEASE:LOCALE`, `explorer`, `explorer:RELEASE`, a SQL Server collation,
    `uca`, `uca-shifted`, `icu` or `icu:LOCALE`. A SQL Server name settles its own locale and flags.
    """
    if isinstance(side, BaseCollator):
        return side
    head, has_tail, tail = side.partition(":")
    if side.lower() in ("uca", "uca-shifted"):
        from nlscore.uca import UcaCollator

        return UcaCollator.from_sort_flags(flags, variable="shifted" if "-" in side else "non-ignorable")
    if head.lower() == "icu":
        from nlscore.uca.icu import IcuCollator

        return IcuCollator.from_sort_flags(tail if has_tail else locale, flags)
    if _SQL_SERVER_NAME.match(head):
        return sql_server(side, exact=exact)
    if head.lower() == "explorer":
        release, has_locale, own_locale = tail.partition(":")
        profile = WindowsProfile(release or DEFAULT_RELEASE, exact=exact, table=table)
        return explorer(profile, own_locale if has_locale else locale, flags=flags)
    return Collator(WindowsProfile(head, exact=exact, table=table), tail if has_tail else locale, flags)
