"""SQL Server's collations."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from nlscore.collation.accelerated import compose
from nlscore.collation.composition import Call, Name
from nlscore.collation.windows_order import WindowsOrder
from nlscore.errors import ApproximateTableError
from nlscore.profile import WindowsProfile, check_exact, not_exact
from nlscore.protocol import Exact
from nlscore.sqlserver.collator import SqlServerCollator, kind_of
from nlscore.sqlserver.column import Column
from nlscore.sqlserver.names import Collation, find_collation
from nlscore.sqlserver.orders import known_version, order_of, varchar_type

if TYPE_CHECKING:
    from nlscore.collation.doubts.concerns import Concern
    from nlscore.sqlserver.varchar import Varchar


def sql_server(name: str, *, exact: Exact = False, varchar: bool = False) -> SqlServerCollator:
    """The collator for a name such as `Latin1_General_100_CI_AS`, on nvarchar or else on varchar.

    With `exact=True` a stand-in table is refused. With `exact="values"` it is taken without a warning, and
    a value that is not known to be right raises `DoubtfulValueError`.
    """
    check_exact(exact)
    collation = find_collation(name)
    converted = varchar_type(collation) if varchar else None
    try:
        order = order_of(collation, converted, exact)
    except ApproximateTableError:
        # The user named a collation, and not the release behind it.
        if remedy := WindowsProfile(known_version(collation).release).table.remedy:
            raise not_exact(f"{name} runs on a stand-in table; {remedy}.") from None
        raise
    if isinstance(order, WindowsOrder):
        order = order._replace(concerns=partial(_concerns, order, collation, converted))
    called = Name(
        f"varchar:{name}" if varchar else name, Call(sql_server, name, exact=exact, varchar=varchar)
    )
    treat = partial(Column, collation=collation, varchar=converted)
    return compose(kind_of(order, collation), order, treat, called)


def _concerns(order: WindowsOrder, collation: Collation, varchar: "Varchar | None") -> Iterable["Concern"]:
    from nlscore.sqlserver.doubts import concerns_of

    return concerns_of(order, collation, varchar)


def _rebuild(name: str, exact: bool) -> SqlServerCollator:
    """What the first release's pickles call."""
    return sql_server(name, exact=exact)
