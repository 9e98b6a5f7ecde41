"""A collation's doubts: those of its release's table, and those about the server."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from nlscore._support.utf16 import to_units
from nlscore.collation.doubts.concerns import Concern, concern_of
from nlscore.collation.doubts.sources import stated_concerns
from nlscore.collation.orders import choose_order, locale_in
from nlscore.collation.windows_order import WindowsOrder
from nlscore.hooks.doubts import Doubt
from nlscore.sqlserver.names import Collation
from nlscore.sqlserver.orders import inferences, known_version

if TYPE_CHECKING:
    from nlscore.sqlserver.varchar import Varchar

_ASK_THE_SERVER = "check the result on your server"
_TURKIC_CASING = Doubt("0049 0130-0131", "it is not recorded that I pairs with the dotless i there")


def concerns_of(order: WindowsOrder, collation: Collation, varchar: "Varchar | None") -> Iterator[Concern]:
    for concern in (*order.concerns(), *_about_the_server(order, collation)):
        marks = concern.marks
        if marks and varchar and not varchar.is_utf8:
            # What is weighed is the character that the column stores.
            marks = bytes(map(marks.__getitem__, map(ord, to_units(varchar.stored_units))))
        yield Concern(marks, concern.reason, concern.remedy or _ASK_THE_SERVER)


def _about_the_server(order: WindowsOrder, collation: Collation) -> Iterator[Concern]:
    known = known_version(collation)
    if known.doubts is not None:
        layers = order.profile.table.layers()
        locale = locale_in(layers, order.locale)
        yield from stated_concerns(known.doubts, order.profile, locale, choose_order(layers, locale), "")
    elif known.caveat:
        yield Concern(None, "the server's table is not known to be the one in use")
    if collation.is_turkic and any(inference != known.caveat for inference in inferences(collation)):
        yield concern_of(_TURKIC_CASING)
