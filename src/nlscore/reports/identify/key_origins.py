"""`identify`: which releases, locales and flags give a key."""

import re
from collections import defaultdict
from collections.abc import Iterable

from attrs import frozen

from nlscore.collation import distinct_orders
from nlscore.collation.version import facts_of
from nlscore.errors import InputError
from nlscore.profile import WindowsProfile, as_profile
from nlscore.reports.identify.flag_patterns import FlagPattern, patterns_of
from nlscore.reports.identify.key_search import KeySearch
from nlscore.reports.provenance import Side, listed, sharers
from nlscore.table_choice import Fidelity

Orders = tuple[tuple[str, ...], ...]
_Match = tuple[Orders, Orders, tuple[FlagPattern, ...]]


@frozen
class Origin:
    """Each of these releases gives the key in each of these orders, with any flags that a pattern allows.

    An order is the names of the locales that share it. `other_orders` are the releases' remaining ones.
    """

    releases: tuple[str, ...]
    orders: Orders
    other_orders: Orders
    flags: tuple[FlagPattern, ...]


@frozen
class Identification:
    """Every way in which the releases that were searched, `sides`, give `key` to `text`."""

    text: str
    key: bytes
    sides: tuple[Side, ...]
    notes: tuple[str, ...]
    origins: tuple[Origin, ...]


def identify(
    text: str, key: bytes | str, releases: Iterable[str | WindowsProfile] | None = None
) -> Identification:
    """Search every locale and set of flags of the releases, by default all, for those that give `key`.

    `key` is the whole sort key, as bytes or in hexadecimal.
    """
    key = _from_hex(key) if isinstance(key, str) else bytes(key)
    names = releases.split(",") if isinstance(releases, str) else releases
    profiles = list(dict.fromkeys(map(as_profile, WindowsProfile.names() if names is None else names)))
    search = KeySearch(text, key)
    searched: dict[tuple[str, int], list[_Match]] = {}
    releases_of: dict[_Match, list[str]] = defaultdict(list)
    for profile in profiles:
        # Releases with one table and the same rules are searched once.
        kind = repr(facts_of(profile)), int(profile.rules.sort_flags)
        if kind not in searched:
            searched[kind] = _matches(profile, search)
        for match in searched[kind]:
            releases_of[match].append(profile.name)
    sides = list(map(_side, profiles))
    origins = tuple(Origin(tuple(names), *match) for match, names in releases_of.items())
    return Identification(text, key, tuple(sides), _notes(sides, key, bool(origins)), origins)


def _side(profile: WindowsProfile) -> Side:
    table = profile.table
    caveats = (table.caveat,) if table.caveat else ()
    return Side(profile.name, table.title, table.fidelity is Fidelity.STAND_IN, caveats)


def _from_hex(key: str) -> bytes:
    try:
        return bytes.fromhex(re.sub(r"0[xX]|\\x|[\s,:-]", "", key))
    except ValueError:
        raise InputError(
            f"a key is pairs of hexadecimal digits, such as 0e02 01 01 01 01 00, not {key[:80]!r}"
        ) from None


def _matches(profile: WindowsProfile, search: KeySearch) -> list[_Match]:
    orders = distinct_orders(profile)
    by_flags = defaultdict(list)
    for order in orders:
        if flag_sets := search.flag_sets(profile, order[0]):
            by_flags[flag_sets].append(order)
    return [
        (
            tuple(giving),
            tuple(o for o in orders if o not in giving),
            patterns_of(flag_sets, profile.rules.sort_flags),
        )
        for flag_sets, giving in by_flags.items()
    ]


def _notes(sides: list[Side], key: bytes, found: bool) -> tuple[str, ...]:
    notes = []
    if not found and not (key.endswith(b"\x00") and key.count(b"\x01") >= 4):
        notes.append("This is not a whole key, which has five levels parted by 01, and ends in 00.")
    if stand_ins := [side.label for side in sides if side.stand_in]:
        notes.append(
            f"{listed(stand_ins)} ran on a stand-in, and may be named or left out wrongly. "
            "`nlscore releases` says how near each one is."
        )
    if shared := [f"{listed(labels)} (the {table})" for table, labels in sharers(sides).items()]:
        notes.append(f"These share a stand-in, and so are hard to tell apart: {'; '.join(shared)}.")
    return tuple(notes)
