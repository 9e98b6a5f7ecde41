"""The upper and lower case of a side."""

from collections.abc import Callable
from typing import NamedTuple

from nlscore.collation.doubts.warning import quietly
from nlscore.errors import UnsupportedError
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile
from nlscore.protocol import BaseCollator
from nlscore.sides.lookup import collator_for
from nlscore.tables.source import TablePath


class Cases(NamedTuple):
    """The title of a side, and its two functions."""

    title: str
    upper: Callable[[str], str]
    lower: Callable[[str], str]


def cases_of(side: str | BaseCollator, locale: str | int | None, table: "TablePath | None") -> Cases:
    """A release cases as LCMapStringEx does, and any other side by its collator's `upper` and `lower`."""
    if isinstance(side, str) and registry().knows(side.partition(":")[0]):
        release, has_locale, own_locale = side.partition(":")
        return _of_release(WindowsProfile(release, table=table), own_locale if has_locale else locale, table)
    with quietly():  # the sort table plays no part in casing
        collator = collator_for(side, table=table)
    if not (hasattr(collator, "upper") and hasattr(collator, "lower")):
        raise UnsupportedError(
            f"{collator.label} has no upper or lower case; "
            "name a release, ntfs:RELEASE or a collation of SQL Server"
        )
    return Cases(collator.label, collator.upper, collator.lower)


def _of_release(profile: WindowsProfile, locale: str | int | None, table: "TablePath | None") -> Cases:
    from nlscore.collation import to_lower, to_upper

    if table and not profile.table.casing():
        raise UnsupportedError(f"{table} holds no l_intl.nls, so it has no case tables")
    to_upper("", profile, locale)  # a wrong locale is refused before there is any text
    return Cases(
        profile.title,
        lambda text: to_upper(text, profile, locale),
        lambda text: to_lower(text, profile, locale),
    )
