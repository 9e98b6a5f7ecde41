"""The presets as sides."""

import re

from nlscore import presets
from nlscore.hooks import Side, SideRequest, hookimpl
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile
from nlscore.protocol import BaseCollator

_COLLATION_NAME = re.compile(r".+_(C[IS]|BIN2?)(_|$)", re.IGNORECASE)


def _profile(request: SideRequest) -> WindowsProfile:
    release = request.argument.partition(":")[0] or DEFAULT_RELEASE
    return WindowsProfile(release, exact=request.exact, table=request.table)


def _explorer(request: SideRequest) -> BaseCollator:
    return presets.explorer(_profile(request), request.locale_in(2), flags=request.flags)


@hookimpl
def nlscore_sides() -> list[Side]:
    return [
        Side(
            "COLLATION",
            "SQL Server on nvarchar, such as Latin1_General_100_CI_AS",
            lambda request: presets.sql_server(request.text, exact=request.exact),
            options=(),
            accepts=lambda name: bool(_COLLATION_NAME.match(name)),
        ),
        Side(
            "explorer",
            "File Explorer's order of names and paths",
            _explorer,
            argument="[:RELEASE[:LOCALE]]",
            options=("locale", "flags", "table"),
        ),
    ]
