"""The version of a collator: a digest of everything that decides its keys.

A table, its overlays and the rules count by what they are. What amends them later counts by what it does
to the one order in hand, so that a correction leaves alone the version of every order that it spares.
"""

import hashlib
from collections.abc import Iterable, Mapping
from enum import Enum

import attrs

from nlscore.collation.orders import choose_order, locale_in
from nlscore.collation.settings import with_weightless_characters
from nlscore.flags import SortFlags
from nlscore.hooks.guarding import PluginFunction
from nlscore.hooks.rules import DECIDES_KEYS, Rules
from nlscore.profile import WindowsProfile
from nlscore.tables.compiled.sort_table import SortTable, load_order
from nlscore.tables.weights import Order

# This changes the version of every collator, so raise it only for a change to the keys of them all.
ALGORITHM_REVISION = 2


def digest(*facts: object) -> str:
    return f"{ALGORITHM_REVISION}-{hashlib.sha256(repr(facts).encode()).hexdigest()[:16]}"


def facts_of(profile: WindowsProfile) -> tuple[object, ...]:
    """All that a release gives to the keys of any of its orders."""
    return *_table_and_rules(profile, profile.table.layers()), profile.rules.weightless_characters


def order_facts(profile: WindowsProfile, locale: str, flags: int) -> tuple[object, ...]:
    """All that decides the keys of one locale with one set of flags."""
    layers, unamended = profile.table.layers(), profile.table.unamended_layers()
    known, casing = locale_in(layers, locale), bool(flags & SortFlags.LINGUISTIC_CASING)
    order = load_order(layers, choose_order(layers, known).indexes, casing)
    order = with_weightless_characters(order, profile.rules)
    # What the hashes stand for: each of those layers as it lists the locale by itself.
    plain = load_order(
        unamended, tuple(choose_order((each,), known).indexes[0] for each in unamended), casing
    )
    amended = () if order is plain or _content(order) == _content(plain) else (_content(order),)
    return *_table_and_rules(profile, unamended), locale, int(flags), *amended


def _table_and_rules(profile: WindowsProfile, layers: Iterable[SortTable]) -> tuple[object, ...]:
    facts: list[object] = [[layer.sha256 for layer in layers]]
    for name, answer in profile.rules.marked(DECIDES_KEYS).items():
        default = attrs.fields_dict(Rules)[name].default
        if default is attrs.NOTHING:
            facts.append(_spelt(answer))
        elif answer != default:  # so that a later hook leaves alone the releases that do not use it
            facts.append((name, _spelt(answer)))
    return tuple(facts)


def _spelt(answer: object) -> object:
    """A hook's answer, in a form whose `repr` is the same in every process."""
    if isinstance(answer, PluginFunction):
        return answer.fingerprint
    if isinstance(answer, Enum):
        return answer.name
    if isinstance(answer, Mapping | frozenset):
        return sorted(answer.items() if isinstance(answer, Mapping) else answer)
    kind = type(answer)
    return (
        tuple(_spelt(getattr(answer, each.name)) for each in attrs.fields(kind))
        if attrs.has(kind)
        else answer
    )


def _content(order: Order) -> str:
    rows = sorted(order.contractions.rows.items()), sorted((units, *row) for units, row in order.jamo.items())
    traits = [trait for trait in Order._field_defaults if getattr(order, trait)]
    return hashlib.sha256(order.weights + ascii((list(order.expansions), rows, traits)).encode()).hexdigest()
