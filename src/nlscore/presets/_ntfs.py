"""The order of names in an NTFS folder."""

from functools import partial

from nlscore.collation.accelerated import AcceleratedCollator, compose
from nlscore.collation.composition import Call, Name
from nlscore.collation.ordinal import UpCase, upper_case_pairs
from nlscore.collation.ordinal.case_tables import case_tables
from nlscore.collation.ordinal.order import UnitOrder, UpperCased
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile, as_profile


class NtfsCollator(AcceleratedCollator):
    """Besides ordering names, it cases them unit by unit, so that nothing above U+FFFF changes."""

    _table: WindowsProfile | UpCase

    def upper(self, text: str) -> str:
        return str.translate(text, case_tables(self._table).upper)

    def lower(self, text: str) -> str:
        return str.translate(text, case_tables(self._table).lower)


def ntfs(profile: WindowsProfile | UpCase | str = DEFAULT_RELEASE) -> NtfsCollator:
    """By UTF-16 unit after upper-casing, with the table of a release or of a volume."""
    table = profile if isinstance(profile, UpCase) else as_profile(profile)
    label = "NTFS with its own $UpCase" if isinstance(table, UpCase) else f"NTFS of {table.title}"
    upper_cased = partial(UpperCased, upper=upper_case_pairs(table))
    collator = compose(NtfsCollator, UnitOrder(), upper_cased, Name(label, Call(ntfs, table)))
    vars(collator).update(_table=table)
    return collator
