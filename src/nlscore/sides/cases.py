"""The upper and lower case of a side."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

from nlscore.errors import ApproximateTableWarning, UnsupportedError
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile
from nlscore.protocol import BaseCollator
from nlscore.sides.lookup import collator_for
from nlscore.tables.source import TablePath


class Cases(NamedTuple):
    title: str
    upper: Callable[[str], str]
    lower: Callable[[str], str]


def is_release(side: str | BaseCollator) -> bool:
    return isinstance(side, str) and registry().knows(side.partition(":")[0])


def cases_of(side: str | BaseCollator, locale: str | int | None, table: "TablePath | None") -> Cases:
    """A release cases as LCMapStringEx does, and any other side by its collator's `upper` and `lower`."""
    if isinstance(side, str) and is_release(side):
        release, has_locale, own_locale = side.partition(":")
        return _of_release(WindowsProfile(release, table=table), own_locale if has_locale else locale, table)
    # That warning is about the sort table, which plays no part in casing.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ApproximateTableWarning)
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
