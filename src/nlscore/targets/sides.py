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


def _binary(request: SideRequest) -> BaseCollator:
    from nlscore.targets.binary import binary

    request.refuse_argument()
    return binary()


def _postgresql(request: SideRequest) -> BaseCollator:
    from nlscore.targets.postgresql import postgresql

    return postgresql(request.argument)


def _spark(request: SideRequest) -> BaseCollator:
    from nlscore.targets.spark import spark

    return spark(request.argument)


@hookimpl
def nlscore_sides() -> list[Side]:
    return [
        Side("binary", "By code point, as in Python, Spark, Snowflake and SQLite", _binary, options=()),
        Side(
            "postgresql",
            "PostgreSQL: C, en_US.UTF-8, en-US-x-icu, citext, nondeterministic:LOCALE",
            _postgresql,
            argument=":COLLATION",
            options=(),
            spellings=lambda: [
                "postgresql:C",
                "postgresql:citext",
                "postgresql:nondeterministic:und-u-ks-level2",
            ],
        ),
        Side(
            "spark",
            "Spark 4: UTF8_LCASE, UNICODE_CI, de_CI_AI and the like",
            _spark,
            argument=":COLLATION",
            options=(),
            spellings=lambda: ["spark:UTF8_LCASE", "spark:UNICODE_CI"],
        ),
        Side("uca", "Unicode's default order", partial(_uca, "non-ignorable"), options=("flags",)),
        Side(
            "uca-shifted",
            "The same, but punctuation only breaks ties",
            partial(_uca, "shifted"),
            options=("flags",),
        ),
        Side("icu", "The installed ICU, as in .NET 5 and later", _icu, argument="[:LOCALE]"),
    ]
