"""Releases, locales and collations side by side."""

from nlscore.reports.comparison import diff, diff_tables
from nlscore.reports.equal_values import Duplicates, Occurrence, duplicates
from nlscore.reports.findings import Cause, Change, Comparison, Diff, Finding, Group, Reason
from nlscore.reports.flag_patterns import FlagPattern
from nlscore.reports.key_origins import Identification, Origin, identify
from nlscore.reports.provenance import Side
from nlscore.reports.writing import write

__all__ = [
    "Cause",
    "Change",
    "Comparison",
    "Diff",
    "Duplicates",
    "Finding",
    "FlagPattern",
    "Group",
    "Identification",
    "Occurrence",
    "Origin",
    "Reason",
    "Side",
    "diff",
    "diff_tables",
    "duplicates",
    "identify",
    "write",
]
