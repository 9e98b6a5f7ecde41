"""SQL Server's collations, as they order nchar and nvarchar."""

from nlscore.collation.accelerated import AcceleratedCollator, compose
from nlscore.collation.collator import Collator
from nlscore.collation.composition import Call, Name
from nlscore.collation.ordinal.order import UnitOrder
from nlscore.collation.windows_order import windows_order
from nlscore.errors import UnsupportedError
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile
from nlscore.sqlserver.names import flags_of, parse
from nlscore.sqlserver.padding import Trimmed


def sql_server(name: str, *, exact: bool = False) -> AcceleratedCollator:
    """The collator for a collation name such as `Latin1_General_100_CI_AS`. Trailing spaces never count.

    With `exact=True` a stand-in table is refused.
    """
    lcid, version, suffixes = parse(name)
    if suffixes[0] in ("BIN", "BIN2"):
        return compose(
            AcceleratedCollator, UnitOrder(suffixes[0] == "BIN"), Trimmed, Name(name, Call(sql_server, name))
        )
    known = registry().sql_server_version(version)
    if known is None:
        raise UnsupportedError(f"{name}: the table behind SQL Server's _{version} collations is not known")
    if "VSS" in suffixes:
        raise UnsupportedError(f"{name}: how _VSS weighs variation selectors is not known")
    order = windows_order(WindowsProfile(known.release, exact=exact), lcid, flags_of(suffixes))
    varchar = "It is the order of nvarchar; on varchar, SQL_ collations use other tables."
    caveats = tuple(filter(None, (known.caveat, varchar if name[:4].upper() == "SQL_" else "")))
    called = Name(name, Call(sql_server, name, exact=exact), caveats)
    return compose(Collator, order.without_weights(known.weightless), Trimmed, called)


def _rebuild(name: str, exact: bool) -> AcceleratedCollator:
    """What the first release's pickles call."""
    return sql_server(name, exact=exact)
