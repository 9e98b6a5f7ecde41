"""One way in to every format."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, TextIO, TypeAlias

from nlscore.errors import UnsupportedError, unknown_name
from nlscore.reports.chart.layout import Chart
from nlscore.reports.diff.findings import Diff
from nlscore.reports.duplicates import Duplicates
from nlscore.reports.identify.key_origins import Identification
from nlscore.reports.render.as_csv import csv_pieces
from nlscore.reports.render.as_json import json_pieces
from nlscore.reports.render.as_text import Style, text_pieces
from nlscore.reports.render.chart_formats import chart_pieces

if TYPE_CHECKING:
    from nlscore.reports.audit.findings import Audit

Report: TypeAlias = "Diff | Duplicates | Identification | Chart | Audit"

DEFAULT_EXAMPLES = 3

_FORMATS = ("text", "json", "csv", "html")


def write(
    report: Report,
    file: TextIO | None = None,
    format: str = "text",
    *,
    examples: int | None = DEFAULT_EXAMPLES,
    colour: bool = False,
) -> None:
    """Write a report to `file` or standard output as `text`, `json`, `csv` or `html`.

    A diff, an audit and a chart have an HTML page, and a chart has no CSV.
    JSON and CSV hold every finding. Text shows the main causes with `examples` of each, or all for None.

    In text, CSV and HTML, a control, bidi or invisible character is spelt as `<U+202E>`, a null as `<null>`
    and a row as `(a, b)`. Text and HTML quote a value that is empty, starts with a combining mark, or holds
    a space, `"`, `<`, `=` or `>`, and they cut an example of over 60 characters around its difference.

    JSON is exact and all ASCII, and a row is an array. A diff has `sides`, each with the fields of a `Side`,
    and `comparisons`, each with its `counts` and its `groups` of `findings`. A finding has the fields of a
    `Finding` and of its `Cause`, and these are also the columns of the CSV.

    CSV starts with a row of the kind `note` for each note, and never cuts a value. A composite key takes
    the columns `value_1`, `value_2` and so on. So that no spreadsheet runs a value, whether it splits at
    commas or at semicolons, `=`, `+`, `-`, `@` or `'` gets a `'` before it at the start of a cell and after
    a `;`. The text `<null>` is written as `'<null>`.
    """
    (file or sys.stdout).writelines(_pieces(report, format, Style(examples, colour)))


def _pieces(report: Report, format: str, style: Style) -> Iterable[str]:
    if format not in _FORMATS:
        raise unknown_name("format", format, _FORMATS)
    if isinstance(report, Chart):
        return chart_pieces(report, format)
    if not isinstance(report, Diff | Duplicates | Identification):
        from nlscore.reports.render.audit.formats import audit_pieces

        return audit_pieces(report, format, style)
    if format == "text":
        return text_pieces(report, style)
    if format == "json":
        return json_pieces(report)
    if format == "csv":
        return csv_pieces(report)
    if not isinstance(report, Diff):
        raise UnsupportedError("only a diff, an audit or a chart can be written as HTML")
    from nlscore.reports.render.as_html import page

    return [page(report)]
