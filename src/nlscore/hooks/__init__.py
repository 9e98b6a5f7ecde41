"""Everything that a plugin imports: the marker for its hooks, and the types of their answers."""

from nlscore.flags import SortFlags
from nlscore.hooks.answers import (
    IdnRules,
    IdnStandard,
    Jamo,
    JamoWeights,
    KoreanRemap,
    LeadByteRule,
    PublishedTable,
    Punctuation,
    Release,
    SortTableSource,
    SqlServerVersion,
    ThreeByteWeights,
    Utf8Rules,
)
from nlscore.hooks.doubts import Doubt, DoubtList
from nlscore.hooks.mappings import CaseRules, KanaRules
from nlscore.hooks.sides import Side, SideRequest
from nlscore.hooks.specs import hookimpl
from nlscore.tables.compiled.container import bundled
from nlscore.tables.weights import Order, Weight
from nlscore.tables.windows_files.layout import SortFiles

__all__ = [
    "CaseRules",
    "Doubt",
    "DoubtList",
    "IdnRules",
    "IdnStandard",
    "Jamo",
    "JamoWeights",
    "KanaRules",
    "KoreanRemap",
    "LeadByteRule",
    "Order",
    "PublishedTable",
    "Punctuation",
    "Release",
    "Side",
    "SideRequest",
    "SortFiles",
    "SortFlags",
    "SortTableSource",
    "SqlServerVersion",
    "ThreeByteWeights",
    "Utf8Rules",
    "Weight",
    "bundled",
    "hookimpl",
]
