"""Releases, locales and collations side by side."""

# Each report's function hides the module of its name, so import from those with `from`.

from nlscore.reports.audit.auditing import audit
from nlscore.reports.audit.findings import Audit, AuditExample, AuditFinding, AuditRow, Skipped
from nlscore.reports.chart.layout import Chart, ChartEntry, ChartRow, chart
from nlscore.reports.diff.comparison import diff, diff_join, diff_like, diff_tables
from nlscore.reports.diff.findings import Cause, Change, Comparison, Diff, Finding, Group, Reason
from nlscore.reports.duplicates import Duplicates, Occurrence, duplicates
from nlscore.reports.identify.flag_patterns import FlagPattern
from nlscore.reports.identify.key_origins import Identification, Origin, identify
from nlscore.reports.provenance import Side
from nlscore.reports.render.writing import write

__all__ = [
    "Audit",
    "AuditExample",
    "AuditFinding",
    "AuditRow",
    "Cause",
    "Change",
    "Chart",
    "ChartEntry",
    "ChartRow",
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
    "Skipped",
    "audit",
    "chart",
    "diff",
    "diff_join",
    "diff_like",
    "diff_tables",
    "duplicates",
    "identify",
    "write",
]
