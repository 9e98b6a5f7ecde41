"""Which of a table's orders a locale takes."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from nlscore.locales import Locale, all_locales, find_locale, lineage
from nlscore.profile import WindowsProfile, as_profile
from nlscore.tables.compiled.sort_table import SortTable, lcid_key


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
                yield lcid_key(lcid), find_locale(lcid)


@lru_cache(maxsize=2048)
def _candidate_list(locale: Locale) -> tuple[tuple[str, Locale], ...]:
    """Remembered, since `identify` goes through every locale for each table."""
    return tuple(_candidates(locale))


def choose_order(layers: tuple[SortTable, ...], locale: Locale) -> OrderChoice:
    candidates = _candidate_list(locale)
    found = [
        next(
            ((i, member) for key, member in candidates if (i := layer.order_index(key)) is not None),
            (None, None),
        )
        for layer in layers
    ]
    return OrderChoice(tuple(index for index, _ in found), next((m for _, m in reversed(found) if m), None))


def lacks_order(locale: Locale, choice: OrderChoice) -> bool:
    """Whether the newest published table has an order for this locale that the chosen one is not."""
    return locale.sort_group not in (0, choice.listed_as.sort_group if choice.listed_as else 0)


def has_own_casing(profile: WindowsProfile, locale: str) -> bool:
    """Whether LINGUISTIC_CASING gives this locale other exceptions."""
    layers = profile.table.layers()
    indexes = choose_order(layers, find_locale(locale, table_locales(layers))).indexes
    return any(
        i is not None and layer.orders[i]["linguistic_exceptions"]
        for layer, i in zip(layers, indexes, strict=True)
    )


def table_locales(layers: tuple[SortTable, ...]) -> list[str]:
    return [name for layer in layers for name in layer.locale_names]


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
