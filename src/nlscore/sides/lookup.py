"""Collators from short names, as the command line and the reports take them. Plugins supply the names."""

from nlscore.errors import NlsError, PluginError, unknown_name
from nlscore.hooks.guarding import blaming, broken
from nlscore.hooks.registry import registry
from nlscore.hooks.sides import Side, SideRequest
from nlscore.protocol import BaseCollator, Exact
from nlscore.tables.source import TablePath

DEFAULT_LOCALE = "en-US"


def all_sides() -> list[Side]:
    """Every side that the installed plugins supply."""
    return [side for _, side in registry().sides]


def _serves(plugin: str, side: Side, name: str) -> bool:
    try:
        with blaming(plugin):
            return side.accepts(name) if side.accepts else side.name.casefold() == name.casefold()
    except PluginError as error:
        if str(error) not in map(str, registry().failures):
            registry().failures.append(error)
        return False


def _spellings() -> list[str]:
    names = [side.name for side in all_sides() if not side.accepts]
    for plugin, side in registry().sides:
        with blaming(plugin):
            names += map(str, side.spellings())
    return names


def lookup(text: str) -> tuple[str, Side]:
    """The side that a typed name means, after the name of its plugin."""
    name = text.partition(":")[0]
    claims = [(plugin, side) for plugin, side in registry().sides if _serves(plugin, side, name)]
    if len(claims) > 1:
        owners = " and ".join(repr(plugin) for plugin, _ in claims)
        raise PluginError(f"the plugins {owners} both claim the side {name!r}; uninstall one")
    if not claims:
        hints = ["`nlscore sides` and `nlscore releases` list them all", *map(str, registry().failures)]
        raise unknown_name("Windows release or side", name, _spellings(), "; ".join(hints))
    return claims[0]


def options_of(side: str) -> set[str]:
    """Those of `locale`, `flags` and `table` that a side's name leaves open."""
    return lookup(side)[1].heeds(side)


def collator_for(
    side: str | BaseCollator,
    *,
    locale: str | int = DEFAULT_LOCALE,
    flags: int = 0,
    exact: Exact = False,
    table: "TablePath | None" = None,
) -> BaseCollator:
    """The collator that `side` names, such as `xp:de-DE` or `uca`. A collator is returned as it is.

    The other arguments fill in only what the name leaves open.
    """
    if isinstance(side, BaseCollator):
        return side
    plugin, known = lookup(side)
    try:
        collator = known.build(SideRequest(side, locale, flags, exact, table))
    except Exception as error:
        # These are about the request. So is a warning that the caller has made an error.
        if plugin in registry().built_in or isinstance(error, NlsError | Warning):
            raise
        raise broken(plugin, f"{type(error).__name__}: {error}") from error
    if not isinstance(collator, BaseCollator):
        raise broken(plugin, f"the side {known.name!r} must give a collator, not {collator!r}")
    return collator
