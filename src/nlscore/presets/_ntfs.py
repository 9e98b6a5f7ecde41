"""The order of names in an NTFS folder."""

from functools import partial

from nlscore.collation.accelerated import AcceleratedCollator, compose
from nlscore.collation.composition import Call, Name
from nlscore.collation.ordinal import UpCase, upper_case_pairs
from nlscore.collation.ordinal.order import UnitOrder, UpperCased
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile, as_profile


def ntfs(profile: WindowsProfile | UpCase | str = DEFAULT_RELEASE) -> AcceleratedCollator:
    """By UTF-16 unit after upper-casing, with the table of a release or of a volume."""
    table = profile if isinstance(profile, UpCase) else as_profile(profile)
    label = "NTFS with its own $UpCase" if isinstance(table, UpCase) else f"NTFS of {table.title}"
    upper_cased = partial(UpperCased, upper=upper_case_pairs(table))
    return compose(AcceleratedCollator, UnitOrder(), upper_cased, Name(label, Call(ntfs, table)))
