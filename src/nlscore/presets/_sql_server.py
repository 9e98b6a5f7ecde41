"""SQL Server's collations."""

from functools import partial

from nlscore.collation.accelerated import compose
from nlscore.collation.composition import Call, Name
from nlscore.protocol import Exact
from nlscore.sqlserver.collator import SqlServerCollator, kind_of
from nlscore.sqlserver.column import Column
from nlscore.sqlserver.names import find_collation
from nlscore.sqlserver.orders import order_of, varchar_type


def sql_server(name: str, *, exact: Exact = False, varchar: bool = False) -> SqlServerCollator:
    """The collator for a name such as `Latin1_General_100_CI_AS`, on nvarchar or else on varchar.

    With `exact=True` a stand-in table is refused.
    """
    collation = find_collation(name)
    converted = varchar_type(collation) if varchar else None
    order = order_of(collation, converted, exact)  # type: ignore[arg-type,unused-ignore]
    called = Name(
        f"varchar:{name}" if varchar else name, Call(sql_server, name, exact=exact, varchar=varchar)
    )
    treat = partial(Column, collation=collation, varchar=converted)
    return compose(kind_of(order, collation), order, treat, called)


def _rebuild(name: str, exact: bool) -> SqlServerCollator:
    """What the first release's pickles call."""
    return sql_server(name, exact=exact)
