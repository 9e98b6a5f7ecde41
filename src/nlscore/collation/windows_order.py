"""The order of one release, locale and set of flags."""

import operator
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from attrs import evolve
from importlib_resources.abc import Traversable

from nlscore.collation.doubts.caveats import caveats_of
from nlscore.collation.engine import LinguisticEngine
from nlscore.collation.orders import choose_order, doubt_about, governing_lcid, locale_in, sort_guid_of
from nlscore.collation.settings import Settings, make_settings
from nlscore.errors import UnsupportedError
from nlscore.flags import LCMAP_BYTEREV, LCMAP_SORTKEY, SortFlags, flag_names
from nlscore.profile import WindowsProfile, as_profile, not_exact
from nlscore.tables.compiled.sort_table import load_order
from nlscore.tables.store.cache import open_plugin_table

if TYPE_CHECKING:
    from nlscore.collation.doubts.concerns import Concern


class WindowsOrder(NamedTuple):
    profile: WindowsProfile
    locale: str
    flags: SortFlags
    settings: Settings
    caveats: tuple[str, ...]
    changes: tuple[object, ...] = ()
    """How a product departs from the release's weights, for the version."""
    is_doubted: bool = False
    """Whether the release's own files leave this order approximate."""
    concerns: Callable[[], Iterable["Concern"]] = tuple
    """Gives the order's doubts, which are worked out only when values are to be checked."""

    def sort_guid(self) -> str | None:
        layers = self.profile.table.layers()
        guid = sort_guid_of(layers, locale_in(layers, self.locale))
        return guid and guid.upper()

    def engine(self) -> LinguisticEngine:
        return LinguisticEngine(self.settings, self._facts)

    def label(self, implied_flags: int = 0) -> str:
        locale = [] if self.locale == "en-US" else [self.locale or "invariant"]
        flags = [name.lower().replace("_", " ") for name in flag_names(self.flags & ~int(implied_flags))]
        return ", ".join([self.profile.title, *locale, *flags])

    def without_weights(self, spans: Iterable[range]) -> "WindowsOrder":
        """This order, but with no weight for these units."""
        spans, weights = tuple(spans), bytearray(self.settings.order.weights)
        for units in spans:
            weights[4 * units.start : 4 * units.stop] = bytes(4 * len(units))
        settings = evolve(self.settings, order=self.settings.order._replace(weights=bytes(weights)))
        return self._replace(settings=settings, changes=(*self.changes, spans))

    def _facts(self) -> tuple[object, ...]:
        from nlscore.collation.version import order_facts

        return *order_facts(self.profile, self.locale, self.flags), *self.changes


def windows_order(
    profile: WindowsProfile | str, locale: str | int, flags: int, overlays: Iterable[Traversable] = ()
) -> WindowsOrder:
    """`overlays` are a product's own rows. They leave the profile, and its fidelity, as they are."""
    profile = as_profile(profile)
    flags = _accepted(profile, flags)
    added = tuple(open_plugin_table(file, overlay=True) for file in overlays)
    layers = profile.table.layers() + added
    known = locale_in(layers, locale)
    choice = choose_order(layers, known)
    order = load_order(layers, choice.indexes, SortFlags.LINGUISTIC_CASING in flags)
    settings = make_settings(order, flags, profile.rules, governing_lcid(known, choice))
    caveats = caveats_of(profile, known, choice, settings)
    if doubt := doubt_about(layers, choice):
        caveats = (f"The order of {known.name} is approximate: {doubt}.", *caveats)
    if order.inverse_casing:
        doubt = doubt or "the keys of its capitals are not known"
    if doubt and profile.exact and profile.exact != "values":
        raise not_exact(f"the order of {known.name} is approximate: {doubt}.")

    def concerns() -> Iterable["Concern"]:
        from nlscore.collation.doubts.sources import concerns_of

        return concerns_of(profile, known, choice, settings)

    changes = tuple(layer.sha256 for layer in added)
    return WindowsOrder(profile, known.name, flags, settings, caveats, changes, bool(doubt), concerns)


def _accepted(profile: WindowsProfile, flags: int) -> SortFlags:
    flags = int(operator.index(flags)) & ~LCMAP_SORTKEY
    if flags > 0 and flags & LCMAP_BYTEREV:
        raise UnsupportedError(
            f"LCMAP_BYTEREV ({LCMAP_BYTEREV:#x}) is not applied: it swaps a key's bytes, which then "
            "no longer give the order. Leave it out"
        )
    if unknown := flags & ~sum(SortFlags):
        valid = ", ".join(f"{name} ({flag.value:#x})" for name, flag in SortFlags.__members__.items())
        raise UnsupportedError(f"unknown sort flag {unknown:#x}; the flags are {valid}")
    if lacking := flag_names(flags & ~int(profile.rules.sort_flags)):
        accepted = ", ".join(flag_names(profile.rules.sort_flags))
        raise UnsupportedError(f"{profile.title} has no {' or '.join(lacking)}; it accepts {accepted}")
    return SortFlags(flags)
