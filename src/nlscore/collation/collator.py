"""The collator of one release, locale and set of flags."""

import operator
import sys
import warnings
from functools import cached_property

from nlscore.collation.accelerated import AcceleratedCollator, Recipe
from nlscore.collation.caveats import caveats_of
from nlscore.collation.engine import Engine, LinguisticEngine
from nlscore.collation.orders import choose_order, governing_lcid, table_locales
from nlscore.collation.settings import Settings, make_settings
from nlscore.errors import ApproximateTableWarning, UnsupportedError
from nlscore.flags import SortFlags, flag_names
from nlscore.locales import find_locale
from nlscore.profile import WindowsProfile, as_profile
from nlscore.table_choice import Fidelity
from nlscore.tables.compiled.sort_table import load_order


class Collator(AcceleratedCollator):
    """Sorts, compares and searches text as one Windows release does.

    `locale` is a name in any case, in `-` or POSIX spelling, an LCID, or "" for the invariant locale.
    `flags` is a `SortFlags` or the Win32 integer.
    """

    profile: WindowsProfile
    locale: str
    flags: SortFlags
    _caveats: tuple[str, ...]
    _implied_flags = 0
    _warns = True

    def __init__(self, profile: WindowsProfile | str, locale: str | int = "en-US", flags: int = 0) -> None:
        profile = as_profile(profile)
        flags = _accepted(profile, flags)
        layers = profile.table.layers()
        known = find_locale(locale, also=table_locales(layers))
        choice = choose_order(layers, known)
        order = load_order(layers, choice.indexes, SortFlags.LINGUISTIC_CASING in flags)
        settings = make_settings(order, flags, profile.rules, governing_lcid(known, choice))

        caveats = caveats_of(profile, known, choice, settings)
        vars(self).update(profile=profile, locale=known.name, flags=flags, _caveats=caveats)
        self._start(*self._engine_and_recipe(settings))
        if self.stand_in and self._warns:
            warnings.warn(" ".join(self.caveats), ApproximateTableWarning, stacklevel=_caller_level())

    def _engine_and_recipe(self, settings: Settings) -> tuple[Engine, Recipe]:
        return LinguisticEngine(settings), (type(self), (self.profile, self.locale, self.flags))

    @property
    def label(self) -> str:
        locale = [] if self.locale == "en-US" else [self.locale or "invariant"]
        flags = [name.lower().replace("_", " ") for name in flag_names(self.flags & ~self._implied_flags)]
        return ", ".join([self.profile.title, *locale, *flags])

    @cached_property
    def version(self) -> str:
        """Changes whenever stored keys would: with the table, the locale, the flags or the rules."""
        from nlscore.collation.version import version_of

        return version_of(self.profile, self.locale, int(self.flags), *self._variant)

    @property
    def _variant(self) -> tuple[object, ...]:
        """What a preset adds to the version."""
        return ()

    @property
    def caveats(self) -> tuple[str, ...]:
        return self._caveats

    @property
    def table_title(self) -> str:
        return self.profile.table.title

    @property
    def stand_in(self) -> str | None:
        return self.table_title if self.profile.table.fidelity is Fidelity.STAND_IN else None

    def __repr__(self) -> str:
        flags = " | ".join(f"SortFlags.{name}" for name in flag_names(self.flags))
        return f"{type(self).__name__}({self.profile!r}, {self.locale!r}, {flags or 0})"


class QuietCollator(Collator):
    """For a report that builds hundreds, and names the stand-ins once by itself."""

    _warns = False


def _accepted(profile: WindowsProfile, flags: int) -> SortFlags:
    flags = int(operator.index(flags))
    if unknown := flags & ~sum(SortFlags):
        valid = ", ".join(f"{name} ({flag.value:#x})" for name, flag in SortFlags.__members__.items())
        raise UnsupportedError(f"unknown sort flag {unknown:#x}; the flags are {valid}")
    if lacking := flag_names(flags & ~int(profile.rules.sort_flags)):
        accepted = ", ".join(flag_names(profile.rules.sort_flags))
        raise UnsupportedError(f"{profile.title} has no {' or '.join(lacking)}; it accepts {accepted}")
    return SortFlags(flags)


def _caller_level() -> int:
    """The stack level of the first frame outside nlscore, so that a warning points at the caller's line."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("nlscore."):
        frame, level = frame.f_back, level + 1
    return level
