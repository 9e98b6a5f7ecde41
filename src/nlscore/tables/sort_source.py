"""What a sorting weight table says, whichever form it came in."""

from attrs import Factory, define

from nlscore.tables.weights import CasePairs, JamoRow, Weight

Rows = dict[str, Weight]
"""Weights by unit or, for contractions, by sequence of units."""


@define
class Tailoring:
    """How one sort GUID or LCID departs from the default order. Several may share a block of rows."""

    locales: list[str] = Factory(list)
    traits: set[str] = Factory(set)
    exceptions: list[Rows] = Factory(list)
    linguistic_exceptions: list[Rows] = Factory(list)
    contractions: list[Rows] = Factory(list)
    removed: list[str] = Factory(list)  # the exceptions and contractions that an overlay takes away
    doubt: str = ""  # why this order may not be the one that Windows makes of the same files


@define
class SortSource:
    """A whole table. A tailoring's key is its GUID, or its LCID as `lcid_key` spells it."""

    default: Rows = Factory(dict)
    expansions: list[str] = Factory(list)  # three units each: the character and its two members
    compatibility: dict[str, str] = Factory(dict)
    tailorings: dict[str, Tailoring] = Factory(dict)
    jamo: dict[str, JamoRow] = Factory(dict)
    sort_version: int | None = None
    casing: CasePairs | None = None
