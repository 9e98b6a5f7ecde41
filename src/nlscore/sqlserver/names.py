"""The collations of SQL Server 2025, and what each one's name says."""

import json
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from nlscore.errors import unknown_name
from nlscore.flags import SortFlags
from nlscore.tables.compiled.container import Container, bundled

UNVERSIONED = 80
UTF8 = 65001

_BINARY = ["_BIN", "_BIN2"]
_STYLES = ["".join(parts) for parts in product(("_CI", "_CS"), ("_AI", "_AS"), ("", "_KS"), ("", "_WS"))]
_BINARY_UTF8 = "Latin1_General_100_BIN2_UTF8"
_TURKIC_LCIDS = (0x41F, 0x42C, 0x82C)


class Collation(NamedTuple):
    """One row of the server's list of collations."""

    name: str
    lcid: int
    code_page: int
    """That of varchar, or 0 where the collation is for nvarchar only."""
    version: int
    sort_order: int | None = None
    """The number of a `SQL_` name's order of varchar."""

    def has(self, part: str) -> bool:
        return part in self.name.split("_")

    @property
    def is_binary(self) -> bool:
        return self.has("BIN") or self.has("BIN2")

    @property
    def is_turkic(self) -> bool:
        """Whether I pairs with the dotless i."""
        return self.lcid in _TURKIC_LCIDS

    @property
    def joins_pairs(self) -> bool:
        """Whether a surrogate pair counts as one character. From version 140, `_SC` is implied."""
        return not self.is_binary and (self.has("SC") or self.version >= 140)

    @property
    def flags(self) -> int:
        return (
            SortFlags.IGNORE_CASE * self.has("CI")
            | SortFlags.IGNORE_NONSPACE * self.has("AI")
            | SortFlags.IGNORE_KANA_TYPE * (not self.has("KS"))
            | SortFlags.IGNORE_WIDTH * (not self.has("WS"))
        )


@cache
def _rows(section: str) -> list[Any]:
    container = Container(bundled("sql-server/names.nls"), "SQL Server names")
    with container.decoding():
        return list(json.loads(container.section(section)))


def _endings(version: int) -> list[str]:
    binary, suffixes = {
        80: (_BINARY, [""]),
        90: (_BINARY, ["", "_SC", "_SC_UTF8"]),
        100: (_BINARY, ["", "_SC", "_SC_UTF8"]),
        140: (_BINARY, ["", "_UTF8", "_VSS", "_VSS_UTF8"]),
        160: ([], ["_SC_UTF8"]),
    }[version]
    return [*binary, *map("".join, product(_STYLES, suffixes))]


def _collations(near: str | None = None) -> Iterator[Collation]:
    """Every collation or, to save time, only the designators that the lower-case name `near` starts with."""
    for designator, lcid, page, versions in _rows("designators"):
        for version in versions if near is None or near.startswith(designator.lower()) else ():
            stem = designator if version == UNVERSIONED else f"{designator}_{version}"
            for ending in _endings(version) + ["_BIN2_UTF8"] * (f"{stem}_BIN2_UTF8" == _BINARY_UTF8):
                yield Collation(stem + ending, lcid, UTF8 if ending.endswith("_UTF8") else page, version)
    for name, lcid, page, sort_order in _rows("SQL names"):
        yield Collation(name, lcid, page, UNVERSIONED, sort_order)


def all_collations() -> list[Collation]:
    """Every collation, by name."""
    return sorted(_collations(), key=lambda collation: collation.name.lower())


def find_collation(name: str) -> Collation:
    """The collation of this name, in any letter case."""
    if not isinstance(name, str):
        raise TypeError(f"a collation's name is a str, not {type(name).__name__}")
    wanted = name.lower() if name.isascii() else ""
    for collation in _collations(wanted):
        if collation.name.lower() == wanted:
            return collation
    names = (collation.name for collation in _collations())
    raise unknown_name("SQL Server collation", name, names, "`nlscore collations` lists them all")
