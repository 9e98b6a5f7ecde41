"""Which characters a table defines."""

import re

from nlscore import limits
from nlscore._support.utf16 import from_units, to_units
from nlscore.tables.weights import UNSORTABLE, Order

# Lone surrogates and private use have weights, but Microsoft's documentation calls them undefined.
_NEVER = re.compile("[\ud800-\uf8ff\U000f0000-\U0010ffff]")
# The Windows 10 table lists these with no weight, where it leaves out a unit that it does not know.
_WEIGHTLESS_ON_PURPOSE = re.compile(
    "[\0\u00ad\u034f\u0640\u0ecc\u1806\u180b-\u180d\u200c-\u200f\u202a-\u202e\u2060-\u2064\u206a-\u206f"
    "\u3190\u3191\udb40\ufe00-\ufe0f\ufeff\ufff9-\ufffd]"
)


def is_defined(order: Order, text: str) -> bool:
    if _NEVER.search(from_units(limits.checked(text))):
        return False
    weightless = (unit for unit in set(to_units(text)) if order.weight(unit).script == UNSORTABLE)
    return all(map(_WEIGHTLESS_ON_PURPOSE.match, weightless))
