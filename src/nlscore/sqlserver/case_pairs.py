"""UPPER and LOWER, which go unit by unit through the server's own tables."""

from collections.abc import Mapping
from functools import cache

from nlscore.sqlserver.names import Collation
from nlscore.tables.compiled.container import Container, bundled, unpack_integers

# Only the tables of 80 and 100 are recorded. Each later version takes the one before it.
_TABLES = {80: "case-80", 90: "case-80", 100: "case-100", 140: "case-100"}
_TURKIC = {"upper": {ord("i"): ord("İ")}, "lower": {ord("I"): ord("ı")}}


@cache
def _recorded(table: str, direction: str) -> dict[int, int]:
    container = Container(bundled(f"sql-server/{table}.nls"), "SQL Server case pairs")
    with container.decoding():
        units, partners = (unpack_integers("H", container.section(name)) for name in ("unit", direction))
        return dict(zip(units, partners, strict=True))


def case_pairs(collation: Collation, direction: str) -> Mapping[int, int]:
    """A table for `str.translate`. The direction is `upper` or `lower`."""
    pairs = _recorded(_TABLES.get(collation.version, "case-100"), direction)
    return pairs | _TURKIC[direction] if collation.is_turkic else pairs
