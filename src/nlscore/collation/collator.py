"""The collator of one release, locale and set of flags."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from nlscore.collation.accelerated import AcceleratedCollator, Treat
from nlscore.collation.composition import Call, Name, TextOrder
from nlscore.collation.doubts.warning import warn
from nlscore.collation.windows_order import WindowsOrder, windows_order
from nlscore.flags import SortFlags
from nlscore.profile import WindowsProfile
from nlscore.table_choice import Fidelity

if TYPE_CHECKING:
    from nlscore.collation.doubts.concerns import Concerns
    from nlscore.collation.doubts.guard import Guard
    from nlscore.collation.engine import Engine


class Collator(AcceleratedCollator):
    """Sorts, compares and searches text as one Windows release does.

    `locale` is a name in any case, in `-` or POSIX spelling, an LCID, a sort GUID, or "" for the
    invariant locale. `flags` is a `SortFlags` or the Win32 integer. On a stand-in table, building one
    gives an `ApproximateTableWarning`, unless the profile has `exact="values"`.
    """

    _order: WindowsOrder
    _warns = True
    _guard: "Guard | None" = None

    def __init__(self, profile: WindowsProfile | str, locale: str | int = "en-US", flags: int = 0) -> None:
        order = windows_order(profile, locale, flags)
        call = Call(type(self), order.profile, order.locale, order.flags)
        self._assemble(order, None, Name(order.label(), call))

    def _assemble(self, order: TextOrder, treat: Treat | None, name: Name) -> None:
        super()._assemble(order, treat, name)
        if (self.stand_in or self._order.is_doubted) and self._warns and self.profile.exact != "values":
            warn(" ".join([*self.caveats, 'With exact="values", only a value in doubt is refused.']))

    @cached_property
    def _concerns(self) -> "Concerns":
        from nlscore.collation.doubts.concerns import Concerns

        return Concerns(tuple(self._order.concerns()))

    @property
    def _refuses(self) -> bool:
        return self._front is not self._engine

    def _guarded(self, engine: "Engine") -> "Engine":
        if self.profile.exact != "values" or not self._concerns:
            return engine
        from nlscore.collation.doubts.guard import Guard

        vars(self)["_guard"] = guard = Guard(engine, self._concerns, self.label)
        return guard

    def _vouched(self, text: str) -> str:
        return text if self._guard is None else self._guard.vouched(text)

    def doubts(self, values: Iterable[str | None]) -> list[str]:
        """One sentence for each thing that may be wrong for these values. None and "" are never in doubt.

        A sentence names the first dozen doubtful characters, or else the order, and the way to mend it.
        The list is empty where the values are known to be right. A lone string counts as one value.
        """
        from nlscore.collation.doubts.watch import doubts_of

        return doubts_of(self, values)

    @property
    def profile(self) -> WindowsProfile:
        """The release, and the table that it runs on."""
        return self._order.profile

    @property
    def locale(self) -> str:
        """The locale's usual name, however it was given."""
        return self._order.locale

    @property
    def flags(self) -> SortFlags:
        """The flags in force, those that a preset implies among them."""
        return self._order.flags

    def is_defined(self, text: str) -> bool:
        """Whether the release knows how to sort every character, as IsNLSDefinedString decides.

        An undefined one has no weight, or no agreed one, and so may move in a later release.

        It is false for text with a private-use character, a lone surrogate, or a unit that the release's
        table gives no weight. Those that Microsoft's Windows 10 table lists as weightless, such as the soft
        hyphen, count as defined on every release. Above U+FFFF it goes by the two surrogates. This rests
        on Microsoft's documentation and on no recorded result.
        """
        from nlscore.collation.defined import is_defined

        return is_defined(self._order.settings.order, self._vouched(text))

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
