"""Which order a collation takes on each type, or why nobody knows."""

import re
from typing import TYPE_CHECKING

from nlscore.collation.windows_order import WindowsOrder, windows_order
from nlscore.errors import UnsupportedError
from nlscore.flags import SortFlags
from nlscore.hooks.answers import SqlServerVersion
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile
from nlscore.protocol import Exact
from nlscore.sqlserver.names import UNVERSIONED, Collation
from nlscore.sqlserver.ranked import RankedOrder, byte_order, has_byte_order, page_order, unit_order
from nlscore.table_choice import Fidelity

if TYPE_CHECKING:
    from nlscore.sqlserver.varchar import Varchar

_JAPANESE_UNICODE = 0x10411
_TURKIC_CASING = "That I pairs with the dotless i here, as in Turkish_CI_AS, is an inference."
PREFERENCES = {33: 32, 43: 42, 53: 52}
"""The order by which each `Pref` order compares."""


def require_code_page(collation: Collation) -> int:
    if not collation.code_page:
        raise UnsupportedError(f"{collation.name} has no code page, so SQL Server refuses it on varchar")
    return collation.code_page


def varchar_type(collation: Collation) -> "Varchar":
    # Imported late, so that nvarchar loads no code page.
    from nlscore.sqlserver.varchar import varchar_of

    return varchar_of(require_code_page(collation))


def byte_order_number(collation: Collation) -> int | None:
    """The server's own order that varchar takes, unless it is binary or goes by the Unicode rules."""
    if collation.sort_order is None or collation.is_binary:
        return None
    number = PREFERENCES.get(collation.sort_order, collation.sort_order)
    if not has_byte_order(number):
        raise UnsupportedError(
            f"{collation.name}: on varchar this is sort order {number}, whose table is not known; "
            "only its order of nvarchar is"
        )
    return number


def known_version(collation: Collation) -> SqlServerVersion:
    """What the plugins know of the table behind a collation's Unicode rules."""
    name, version = collation.name, collation.version
    known = registry().sql_server_version("" if version == UNVERSIONED else str(version))
    if known is None:
        raise UnsupportedError(f"{name}: the table behind SQL Server's _{version} collations is not known")
    if collation.has("VSS"):
        raise UnsupportedError(f"{name}: how _VSS weighs variation selectors is not known")
    if collation.lcid == _JAPANESE_UNICODE:
        raise UnsupportedError(f"{name}: the order of Japanese_Unicode is not known")
    return known


def inferences(collation: Collation) -> list[str]:
    """What the Unicode rules assume of the server, on any table."""
    known = known_version(collation)
    # Only the Windows collations of version 80 are recorded.
    is_recorded = collation.version == UNVERSIONED and collation.sort_order is None
    casing = _TURKIC_CASING if collation.is_turkic and not is_recorded else ""
    return list(filter(None, (known.caveat, casing)))


def _newer_than(default: WindowsOrder, order: WindowsOrder) -> list[range]:
    """A stand-in borrows its locales' rows from a later table, which weighs more units than the server."""
    default_scripts, scripts = (each.settings.order.weights[::4] for each in (default, order))
    unweighed = (range(*run.span()) for run in re.finditer(b"\0+", default_scripts))
    return [units for units in unweighed if scripts[units.start : units.stop].strip(b"\0")]


def _unicode_order(collation: Collation, exact: Exact) -> WindowsOrder:
    known = known_version(collation)
    profile = WindowsProfile(known.release, exact=exact)
    # A release that lacks the flag has these weights in the version's overlays.
    casing = profile.rules.sort_flags & SortFlags.LINGUISTIC_CASING if collation.is_turkic else 0
    order = windows_order(profile, collation.lcid, collation.flags | casing, overlays=known.overlays)
    weightless = list(known.weightless)
    if profile.table.fidelity is Fidelity.STAND_IN:
        weightless += _newer_than(windows_order(profile, "", 0, overlays=known.overlays), order)
    return order.without_weights(weightless)._replace(caveats=(*order.caveats, *inferences(collation)))


def order_of(collation: Collation, varchar: "Varchar | None", exact: Exact) -> WindowsOrder | RankedOrder:
    if collation.is_binary:
        return page_order(varchar) if varchar else unit_order(little_endian=collation.has("BIN"))
    if varchar and (number := byte_order_number(collation)):
        return byte_order(varchar, number)
    return _unicode_order(collation, exact)
