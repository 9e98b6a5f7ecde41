"""File Explorer's order of names, and of paths folder by folder."""

from functools import partial

from nlscore.collation.accelerated import compose
from nlscore.collation.collator import Collator
from nlscore.collation.composition import Call, Name
from nlscore.collation.ordinal import upper_case_pairs
from nlscore.collation.windows_order import windows_order
from nlscore.errors import UnsupportedError
from nlscore.flags import SortFlags
from nlscore.presets._path_names import NameByName
from nlscore.profile import WindowsProfile, as_profile
from nlscore.protocol import Exact

_FLAGS = SortFlags.IGNORE_CASE | SortFlags.DIGITS_AS_NUMBERS


def explorer(
    profile: WindowsProfile | str, locale: str | int = "en-US", *, flags: int = 0, exact: Exact = False
) -> Collator:
    """Explorer's order: numbers by value, case ignored, and ties by ordinal order without case.

    The collator also takes `os.PathLike` objects, and orders paths name by name. `exact` is as for a profile.
    """
    profile = as_profile(profile, exact)
    if SortFlags.DIGITS_AS_NUMBERS not in profile.rules.sort_flags:
        raise UnsupportedError(
            f"Explorer's order on {profile.title} is not available: before DIGITS_AS_NUMBERS came, "
            "Explorer read numbers by a rule that is not published"
        )
    order = windows_order(profile, locale, _FLAGS | flags)
    call = Call(explorer, profile, order.locale, flags=SortFlags(order.flags & ~int(_FLAGS)))
    name = Name(f"Explorer on {order.label(implied_flags=_FLAGS)}", call)
    return compose(Collator, order, partial(NameByName, upper=upper_case_pairs(profile)), name)


def _ExplorerCollator(profile: WindowsProfile, locale: str, flags: int) -> Collator:  # noqa: N802
    """What the first release's pickles call."""
    return explorer(profile, locale, flags=flags)
