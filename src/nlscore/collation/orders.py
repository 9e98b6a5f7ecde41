"""Which of a table's orders a locale takes."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from nlscore.locales import Locale, all_locales, find_locale, lineage, sort_guid_in
from nlscore.profile import WindowsProfile, as_profile
from nlscore.tables.compiled.sort_table import SortTable, lcid_key
from nlscore.tables.weights import DEFAULT_SORT_GUID


class OrderChoice(NamedTuple):
    """A locale's order in each layer of a table, and the locale under which the table lists it."""

    indexes: tuple[int | None, ...]
    listed_as: Locale | None


def _candidates(locale: Locale) -> Iterator[tuple[str, Locale]]:
    """An unlisted locale takes its parent's order. Only Wine shows this."""
    for member in lineage(locale):
        yield member.name, member
        for lcid in (member.lcid, member.sort_lcid):
            if lcid is not None:
                yield lcid_key(lcid), find_locale(lcid, also=[member.name])


@lru_cache(maxsize=2048)
def _candidate_list(locale: Locale) -> tuple[tuple[str, Locale], ...]:
    """Remembered, since `identify` goes through every locale for each table."""
    return tuple(_candidates(locale))


def choose_order(layers: tuple[SortTable, ...], locale: Locale) -> OrderChoice:
    table, *overlays = layers
    found = [_listing(table, _candidate_list(locale))]
    if overlays:
        # An overlay for zh-CN corrects that order, and not those of the relatives that have their own.
        alike = [
            (key, member)
            for key, member in _candidate_list(locale)
            if any(overlay.order_index(key) is not None for overlay in overlays)
            and _listing(table, _candidate_list(member))[0] == found[0][0]
        ]
        found += (_listing(overlay, alike) for overlay in overlays)
    return OrderChoice(tuple(index for index, _ in found), next((m for _, m in reversed(found) if m), None))


def _listing(layer: SortTable, candidates: Iterable[tuple[str, Locale]]) -> tuple[int | None, Locale | None]:
    """The order of the first candidate that the layer lists."""
    listed = ((i, member) for key, member in candidates if (i := layer.order_index(key)) is not None)
    return next(listed, (None, None))


def locale_in(layers: tuple[SortTable, ...], wanted: str | int) -> Locale:
    """As `find_locale`, with the names, LCIDs and sort GUIDs that the table lists."""
    guids = [guid for layer in layers for guid in layer.guids]
    locale = find_locale(wanted, also=table_locales(layers) + guids)
    guid = sort_guid_in(wanted)
    # The table's own word on a GUID outranks the locale that takes it in the newest one.
    return Locale(guid) if guid and guid in guids and sort_guid_of(layers, locale) != guid else locale


def sort_guid_of(layers: tuple[SortTable, ...], locale: Locale) -> str | None:
    """The GUID of a locale's order, if the table lists its orders so."""
    guids = {
        name.lower(): guid
        for layer in layers
        for guid, names in layer.guids.items()
        for name in (guid, *names)
    }
    found = (guids[key.lower()] for key, _ in _candidate_list(locale) if key.lower() in guids)
    return next(found, DEFAULT_SORT_GUID) if layers[0].guids else None


def known_fault(profile: WindowsProfile, locale: Locale) -> str:
    """What measurement found wrong with the stand-in's order for this locale."""
    faults = dict(profile.rules.sort_table.faults)
    return next((faults[member.name] for member in lineage(locale) if member.name in faults), "")


def lacks_order(profile: WindowsProfile, locale: Locale, choice: OrderChoice) -> bool:
    """Whether the release is on a stand-in that has no order for this locale, though it needs one."""
    if not profile.table.caveat:
        return False
    is_alternate = "_" in locale.name
    if profile.rules.sort_table.faults and not is_alternate:
        return bool(known_fault(profile, locale)) and choice.listed_as is None
    # Unmeasured, it is judged by the newest published table.
    return locale.sort_group not in (0, choice.listed_as.sort_group if choice.listed_as else 0)


def doubt_about(layers: tuple[SortTable, ...], choice: OrderChoice) -> str:
    """Why an installation's files do not settle this order, if they do not."""
    index = choice.indexes[0]
    return "" if index is None else str(layers[0].orders[index].get("doubt", ""))


def doubted_orders(profile: WindowsProfile) -> dict[str, list[str]]:
    """Each such doubt, with the listed locales that it touches."""
    layers = profile.table.layers()
    doubts: dict[str, list[str]] = {}
    listed = table_locales(layers)
    for locale in (find_locale(name, listed) for name in listed):
        if doubt := doubt_about(layers, choose_order(layers, locale)):
            doubts.setdefault(doubt, []).append(locale.name)
    return doubts


def has_own_casing(profile: WindowsProfile, locale: str) -> bool:
    """Whether LINGUISTIC_CASING gives this locale other exceptions."""
    layers = profile.table.layers()
    indexes = choose_order(layers, locale_in(layers, locale)).indexes
    return any(
        i is not None and layer.orders[i]["linguistic_exceptions"]
        for layer, i in zip(layers, indexes, strict=True)
    )


def table_locales(layers: tuple[SortTable, ...]) -> list[str]:
    return [name for layer in layers for name in (*layer.locale_names, *layer.lcid_keys)]


def distinct_orders(profile: WindowsProfile | str) -> list[tuple[str, ...]]:
    """The names of all locales, grouped by the order that they take. The default order comes first.

    The first name of each group is a well-known one that represents it.
    """
    profile = as_profile(profile)
    layers, rules = profile.table.layers(), profile.rules
    locales = {locale.name: locale for locale in all_locales()}
    listed = table_locales(layers)
    locales.update({locale.name: locale for locale in (find_locale(name, listed) for name in listed)})
    # The hooks single out some LCIDs, so locales that share the table's rows may still differ.
    singled_out = (rules.three_byte_weights.lcids or frozenset(), rules.korean_remap.lcids)
    groups: dict[object, list[str]] = {}
    for locale in sorted(locales.values(), key=_prominence):
        choice = choose_order(layers, locale)
        lcid = governing_lcid(locale, choice)
        groups.setdefault((choice.indexes, *(lcid in lcids for lcids in singled_out)), []).append(locale.name)
    return [tuple(names) for names in groups.values()]


def governing_lcid(locale: Locale, choice: OrderChoice) -> int | None:
    """The LCID that rules given by LCID go by: that of the territory whose order this is."""
    owner = choice.listed_as or locale
    return owner.sort_lcid or owner.lcid


def _prominence(locale: Locale) -> tuple[bool, bool, int, str]:
    is_territory = locale.lcid is not None and locale.sort_lcid is None and "-" in locale.name
    return locale.name != "en-US", not is_territory, locale.lcid or 0, locale.name
