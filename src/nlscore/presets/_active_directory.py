"""How Active Directory compares names."""

from nlscore.collation.accelerated import compose
from nlscore.collation.collator import Collator
from nlscore.collation.composition import Call, Name
from nlscore.collation.windows_order import windows_order
from nlscore.flags import SortFlags
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile, as_profile
from nlscore.protocol import Exact

_FLAGS = (
    SortFlags.IGNORE_CASE | SortFlags.IGNORE_NONSPACE | SortFlags.IGNORE_KANA_TYPE | SortFlags.IGNORE_WIDTH
)


def active_directory(profile: WindowsProfile | str = DEFAULT_RELEASE, *, exact: Exact = False) -> Collator:
    """en-US without case, accents, kana type or width. `profile` is the domain controller's release."""
    order = windows_order(as_profile(profile, exact), "en-US", _FLAGS)
    name = Name(f"Active Directory on {order.profile.title}", Call(active_directory, order.profile))
    return compose(Collator, order, None, name)
