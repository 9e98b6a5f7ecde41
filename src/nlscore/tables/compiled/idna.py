"""Values for ranges of code points: UTS #46's statuses and mappings, and Unicode's ages."""

import json
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from enum import Enum
from typing import Any

from attrs import frozen

from nlscore.tables.compiled.container import Container, pack, pack_integers, unpack_integers

MAPPING, AGES = "IDNA mapping", "Unicode age"


class Status(str, Enum):
    """The first letter of a mapping table's value. The rest is what a mapped character becomes."""

    VALID = "v"
    MAPPED = "m"
    DISALLOWED = "x"


@frozen(eq=False)
class RangeTable:
    """`values[n]` holds from `starts[n]` to the next start, and is empty where the source has no row."""

    version: str
    starts: Sequence[int]
    values: Sequence[str]

    def __getitem__(self, character: str) -> str:
        return self.values[bisect_right(self.starts, ord(character)) - 1]


def pack_ranges(kind: str, table: RangeTable, provenance: Mapping[str, Any]) -> bytes:
    values = json.dumps(list(table.values), separators=(",", ":")).encode()
    sections = {"starts": pack_integers("I", table.starts), "values": values}
    return pack(kind, {"version": table.version, **provenance}, sections)


def unpack_ranges(container: Container) -> RangeTable:
    with container.decoding():
        starts = unpack_integers("I", container.section("starts"))
        values = list(map(str, json.loads(container.section("values"))))
        if len(starts) != len(values) or starts[0]:
            raise ValueError("the ranges and their values do not match")
        return RangeTable(str(container.meta["version"]), starts, values)
