"""The collator of one release, locale and set of flags."""

import sys
import warnings

from nlscore.collation.accelerated import AcceleratedCollator, Treat
from nlscore.collation.composition import Call, Name, TextOrder
from nlscore.collation.windows_order import WindowsOrder, windows_order
from nlscore.errors import ApproximateTableWarning
from nlscore.flags import SortFlags
from nlscore.profile import WindowsProfile
from nlscore.table_choice import Fidelity


class Collator(AcceleratedCollator):
    """Sorts, compares and searches text as one Windows release does.

    `locale` is a name in any case, in `-` or POSIX spelling, an LCID, a sort GUID, or "" for the
    invariant locale.
    `flags` is a `SortFlags` or the Win32 integer.
    """

    _order: WindowsOrder
    _warns = True

    def __init__(self, profile: WindowsProfile | str, locale: str | int = "en-US", flags: int = 0) -> None:
        order = windows_order(profile, locale, flags)
        call = Call(type(self), order.profile, order.locale, order.flags)
        self._assemble(order, None, Name(order.label(), call))

    def _assemble(self, order: TextOrder, treat: Treat | None, name: Name) -> None:
        super()._assemble(order, treat, name)
        if (self.stand_in or self._order.is_doubted) and self._warns:
            warnings.warn(" ".join(self.caveats), ApproximateTableWarning, stacklevel=_caller_level())

    @property
    def profile(self) -> WindowsProfile:
        return self._order.profile

    @property
    def locale(self) -> str:
        return self._order.locale

    @property
    def flags(self) -> SortFlags:
        return self._order.flags

    def is_defined(self, text: str) -> bool:
        """Whether the release knows how to sort every character, as IsNLSDefinedString decides.

        An undefined one has no weight, or no agreed one, and so may move in a later release.
        """
        from nlscore.collation.defined import is_defined

        return is_defined(self._order.settings.order, text)

    @property
    def sort_version(self) -> int | None:
        """Windows' version of this order, as GetNLSVersionEx gives it and ESE logs it, where it is known."""
        return None if self._order.changes else self.profile.sort_version

    @property
    def sort_guid(self) -> str | None:
        """Windows' GUID for this order, where the table has such."""
        return None if self._order.changes else self._order.sort_guid()

    @property
    def table_title(self) -> str:
        return self.profile.table.title

    @property
    def stand_in(self) -> str | None:
        return self.table_title if self.profile.table.fidelity is Fidelity.STAND_IN else None


class QuietCollator(Collator):
    """For a report that builds hundreds, and names the stand-ins once by itself."""

    _warns = False


def _caller_level() -> int:
    """The stack level of the first frame outside nlscore, so that a warning points at the caller's line."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("nlscore."):
        frame, level = frame.f_back, level + 1
    return level
