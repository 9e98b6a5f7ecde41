"""Collators from short names, as the command line and the reports take them."""

import re

from nlscore.collation import Collator
from nlscore.presets import explorer, sql_server
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile
from nlscore.protocol import BaseCollator
from nlscore.tables.source import TablePath

__all__ = ["collator_for"]

DEFAULT_LOCALE = "en-US"

_SQL_SERVER_NAME = re.compile(r"[^:]+_(C[IS]|BIN)", re.IGNORECASE)


def _parse(side: str) -> tuple[str, str, str | None]:
    """The kind of side, the release or collation that it names, and its own locale if it has one."""
    head, has_tail, tail = side.partition(":")
    if side.lower() in ("uca", "uca-shifted"):
        return "uca", side.lower(), ""
    if _SQL_SERVER_NAME.match(side):
        return "sql server", side, ""
    if head.lower() == "explorer":
        release, has_locale, locale = tail.partition(":")
        return "explorer", release or DEFAULT_RELEASE, locale if has_locale else None
    return "icu" if head.lower() == "icu" else "windows", head, tail if has_tail else None


def options_of(side: str) -> set[str]:
    """Those of `locale`, `flags` and `table` that a side's name leaves open."""
    kind, _, own_locale = _parse(side)
    is_open = {
        "locale": own_locale is None,
        "flags": kind != "sql server",
        "table": kind in ("windows", "explorer"),
    }
    return {option for option, left_open in is_open.items() if left_open}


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
    `uca`, `uca-shifted`, `icu` or `icu:LOCALE`. The other arguments fill in only what the name leaves open.
    """
    if isinstance(side, BaseCollator):
        return side
    kind, name, own_locale = _parse(side)
    locale = locale if own_locale is None else own_locale
    if kind == "uca":
        from nlscore.uca import UcaCollator

        return UcaCollator.from_sort_flags(flags, variable="shifted" if "-" in name else "non-ignorable")
    if kind == "icu":
        from nlscore.targets.icu.collator import IcuCollator

        return IcuCollator.from_sort_flags(locale, flags)
    if kind == "sql server":
        return sql_server(name, exact=exact)
    profile = WindowsProfile(name, exact=exact, table=table)
    return explorer(profile, locale, flags=flags) if kind == "explorer" else Collator(profile, locale, flags)
