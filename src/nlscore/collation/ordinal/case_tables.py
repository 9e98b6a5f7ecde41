"""The upper- and lower-case tables of a release or of an NTFS volume."""

import weakref
from array import array
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from importlib_resources.abc import Traversable

from nlscore._support.utf16 import to_units
from nlscore.hooks.mappings import CaseRules
from nlscore.hooks.registry import registry
from nlscore.hooks.rules import Rules
from nlscore.profile import WindowsProfile, as_profile
from nlscore.tables.compiled.upper_case import read_upcase, read_upper_case_table
from nlscore.tables.source import TablePath, read_source, remembered
from nlscore.tables.store import remembered_by_release
from nlscore.tables.weights import UNIT_COUNT

_HIGH_SURROGATES = range(0xD800, 0xDC00)


class CaseTables(NamedTuple):
    """Each table twice: in full for the kernel, which reads the first four by their place, and as pairs."""

    upper_units: bytes
    lower_units: bytes
    cased_blocks: bytes
    """For each high surrogate, whether some character that starts with it has case."""
    mappers: dict[object, Any]
    """What `map_text` has built for this release. It is kept here so that both are forgotten together."""
    upper: Mapping[int, int]
    lower: Mapping[int, int]
    rules: CaseRules


class UpCase:
    """A volume's own upper-case table, as bytes or a file. It goes where a profile would.

    It is NTFS's `$UpCase` file, or exFAT's up-case table, compressed or not. Such a table holds UTF-16 units
    only, so nothing above U+FFFF has case.
    """

    _case_tables: CaseTables | None = None

    def __init__(self, source: "bytes | TablePath") -> None:
        is_content = isinstance(source, bytes | bytearray | memoryview)
        data = bytes(source) if is_content else read_source(source)  # type: ignore[arg-type]
        self._pairs = read_upcase(data, "$UpCase" if is_content else str(source))

    def __getstate__(self) -> dict[str, Any]:
        return {"_pairs": self._pairs}


@remembered
def _load(file: Traversable) -> dict[int, int]:
    return read_upper_case_table(read_source(file), str(file))


def upper_case_pairs(profile: WindowsProfile | UpCase | str) -> Mapping[int, int]:
    """The upper case of each UTF-16 unit that has one, as NTFS and ordinal comparison use it."""
    return case_tables(profile).upper


def case_tables(profile: WindowsProfile | UpCase | str) -> CaseTables:
    """The tables, which are then kept where the kernel looks: on the profile, or under the name."""
    if isinstance(profile, WindowsProfile | UpCase):
        if (tables := profile._case_tables) is None:
            tables = _build(profile, profile.rules if isinstance(profile, WindowsProfile) else None)
            object.__setattr__(profile, "_case_tables", tables)
        return tables
    if (tables := remembered_by_release.get(profile)) is None:
        tables = case_tables(named := as_profile(profile))
        # An installed table may be removed by another process, and other plugins may take the name.
        if not named.table.installed:
            remembered_by_release[profile] = tables
            weakref.finalize(registry(), remembered_by_release.clear)
    return tables


@lru_cache(maxsize=32)
def _build(profile: WindowsProfile | UpCase, rules: Rules | None) -> CaseTables:
    """The rules are part of the cache's key, since profiles of two plugins may be equal."""
    upper: Mapping[int, int]
    lower: Mapping[int, int]
    if isinstance(profile, UpCase):
        upper, lower = profile._pairs, _inverse(profile._pairs)
    elif own := profile.table.casing():
        upper, lower = own.upper, own.lower
    else:
        upper = _load(profile.rules.upper_case_table)
        lower = {**_inverse(upper), **profile.rules.lower_case_additions}
    case_rules = rules.case_rules if rules else CaseRules()
    starts = set(to_units("".join(case_rules.supplementary)))
    blocks = bytes(chr(unit) in starts for unit in _HIGH_SURROGATES)
    return CaseTables(in_full(upper), in_full(lower), blocks, {}, upper, lower, case_rules)


def _inverse(upper: Mapping[int, int]) -> dict[int, int]:
    """Where two units share a capital, as ς and σ do, the later one is its lower case."""
    return {upper[unit]: unit for unit in sorted(upper)}


def in_full(pairs: Mapping[int, int]) -> bytes:
    """What to add to each unit, modulo 65,536."""
    steps = array("H", bytes(2 * UNIT_COUNT))
    for unit, other in pairs.items():
        steps[unit] = (other - unit) % UNIT_COUNT
    return steps.tobytes()
