"""The presets as sides."""

import re

from nlscore import presets
from nlscore.errors import UnsupportedError
from nlscore.hooks import Side, SideRequest, hookimpl
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile
from nlscore.protocol import BaseCollator

_COLLATION_NAME = re.compile(r".+_(C[IS]|BIN2?)(_|$)", re.IGNORECASE)


def _profile(request: SideRequest) -> WindowsProfile:
    release = request.argument.partition(":")[0] or DEFAULT_RELEASE
    return WindowsProfile(release, exact=request.exact, table=request.table)


def _explorer(request: SideRequest) -> BaseCollator:
    return presets.explorer(_profile(request), request.locale_in(2), flags=request.flags)


def _varchar(request: SideRequest) -> BaseCollator:
    if not request.argument:
        raise UnsupportedError(
            "the side varchar takes a collation, as in varchar:SQL_Latin1_General_CP1_CI_AS"
        )
    return presets.sql_server(request.argument, exact=request.exact, varchar=True)


def _collation_names() -> list[str]:
    from nlscore.sqlserver.names import all_collations

    return [collation.name for collation in all_collations()]


def _ordinal(request: SideRequest) -> BaseCollator:
    request.refuse_argument()
    return presets.ordinal()


def _uniqueidentifier(request: SideRequest) -> BaseCollator:
    request.refuse_argument()
    return presets.uniqueidentifier()


def _ntfs(request: SideRequest) -> BaseCollator:
    # A stand-in's doubt is about sorting, and this needs only the upper-case table.
    return presets.ntfs(WindowsProfile(request.argument or DEFAULT_RELEASE, table=request.table))


def _active_directory(request: SideRequest) -> BaseCollator:
    release = request.argument or DEFAULT_RELEASE
    return presets.active_directory(WindowsProfile(release, exact=request.exact, table=request.table))


@hookimpl
def nlscore_sides() -> list[Side]:
    return [
        Side(
            "COLLATION",
            "SQL Server on nvarchar, such as Latin1_General_100_CI_AS",
            lambda request: presets.sql_server(request.text, exact=request.exact),
            options=(),
            accepts=lambda name: bool(_COLLATION_NAME.match(name)),
            spellings=_collation_names,
        ),
        Side("varchar", "SQL Server on varchar", _varchar, argument=":COLLATION", options=()),
        Side("uniqueidentifier", "SQL Server's order of GUIDs", _uniqueidentifier, options=()),
        Side(
            "explorer",
            "File Explorer's order of names and paths",
            _explorer,
            argument="[:RELEASE[:LOCALE]]",
            options=("locale", "flags", "table"),
        ),
        Side("ordinal", "By UTF-16 unit, as .NET's Ordinal", _ordinal, options=()),
        Side(
            "ntfs",
            "By unit after upper-casing, as NTFS and OrdinalIgnoreCase",
            _ntfs,
            "[:RELEASE]",
            ("table",),
        ),
        Side("active-directory", "Names in Active Directory", _active_directory, "[:RELEASE]", ("table",)),
    ]
