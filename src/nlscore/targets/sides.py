"""The orders that are not Windows' as sides. Each is imported only when it is asked for."""

from functools import partial
from typing import TYPE_CHECKING

from nlscore.hooks import Side, SideRequest, hookimpl
from nlscore.protocol import BaseCollator

if TYPE_CHECKING:
    from nlscore.uca.settings import Variable


def _uca(variable: "Variable", request: SideRequest) -> BaseCollator:
    from nlscore.uca import UcaCollator

    request.refuse_argument()
    return UcaCollator.from_sort_flags(request.flags, variable)


def _icu(request: SideRequest) -> BaseCollator:
    from nlscore.targets.icu.collator import IcuCollator

    return IcuCollator.from_sort_flags(request.locale_in(1), request.flags)


@hookimpl
def nlscore_sides() -> list[Side]:
    return [
        Side("uca", "Unicode's default order", partial(_uca, "non-ignorable"), options=("flags",)),
        Side(
            "uca-shifted",
            "The same, but punctuation only breaks ties",
            partial(_uca, "shifted"),
            options=("flags",),
        ),
        Side("icu", "The installed ICU, as in .NET 5 and later", _icu, argument="[:LOCALE]"),
    ]
