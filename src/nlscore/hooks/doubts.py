"""What a plugin states about the weights that are not known to be right."""

import re
from typing import TypeAlias

from attrs import field, frozen, validators
from importlib_resources.abc import Traversable

from nlscore.hooks import checks

_RANGE = "([0-9A-Fa-f]{4})(?:-([0-9A-Fa-f]{4}))?"


def unit_ranges(spelt: str) -> tuple[range, ...]:
    """The ranges of UTF-16 units that a text such as `0621 06A9-06AA` lists."""
    ranges = []
    for word in spelt.split():
        found = re.fullmatch(_RANGE, word)
        units = range(int(found[1], 16), int(found[2] or found[1], 16) + 1) if found else None
        if not units:
            raise ValueError(f"{word!r} is neither a unit such as 06A9 nor a range such as 06A9-06AA")
        ranges.append(units)
    return tuple(ranges)


def _ranges(units: "str | tuple[range, ...] | None") -> tuple[range, ...] | None:
    return (
        unit_ranges(units) if isinstance(units, str) else tuple(units) if isinstance(units, list) else units
    )


@frozen(eq=False, repr=False, slots=False)
class Doubt(checks.Answer):
    """The values that hold one of `units` may be weighed wrongly. Without `units`, every value may.

    `units` are ranges of UTF-16 units, or a text such as `0621 06A9-06AA`. `reason` is a short clause
    that can follow "because". `remedy` is a clause that says how to end the doubt; a table's doubts get
    the command that installs the release's own table if they state none.

    With `locale_orders`, the doubt spares the default order. With `locales`, it holds only in those
    locales or languages. With `leading`, only the first unit of a value counts.
    """

    units: tuple[range, ...] | None = field(
        default=None, converter=_ranges, validator=validators.optional(checks.UNIT_RANGES)
    )
    reason: str = field(default="", validator=checks.TEXT)
    locale_orders: bool = field(default=False, validator=checks.instance(bool))
    leading: bool = field(default=False, validator=checks.instance(bool))
    remedy: str = field(default="", validator=checks.TEXT)
    locales: tuple[str, ...] = field(default=(), validator=checks.TEXTS)


@frozen(eq=False, repr=False, slots=False)
class DoubtList(checks.Answer):
    """Doubtful units by locale: the rows for `release` in a CSV file of `release,lcids,units`.

    LCIDs are hexadecimal and parted by spaces, and units are spelt as for `Doubt`. The row whose LCIDs
    are `*` holds in every locale, and each other row adds to it.
    """

    file: Traversable = field(validator=checks.A_PATH)
    release: str = field(validator=checks.NAME)


Doubts: TypeAlias = tuple[Doubt | DoubtList, ...]

DOUBTS = checks.expect(
    "a tuple of Doubt and DoubtList, or None",
    lambda doubts: (
        doubts is None
        or (isinstance(doubts, tuple | list) and all(isinstance(each, Doubt | DoubtList) for each in doubts))
    ),
)
