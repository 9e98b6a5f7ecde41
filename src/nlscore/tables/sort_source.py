"""What a sorting weight table says, whichever text style it was written in."""

from attrs import Factory, define

from nlscore.tables.weights import JamoRow, Weight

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


@define
class SortSource:
    """A whole table. A tailoring's key is its GUID, or its LCID as `lcid_key` spells it."""

    default: Rows = Factory(dict)
    expansions: list[str] = Factory(list)  # three units each: the character and its two members
    compatibility: dict[str, str] = Factory(dict)
    tailorings: dict[str, Tailoring] = Factory(dict)
    jamo: dict[str, JamoRow] = Factory(dict)
