"""What `diff`, `duplicates` and `identify` share."""

import os
import sys
from collections.abc import Iterable

from nlscore import reports
from nlscore.cli import doubts
from nlscore.cli.inputs import Reading
from nlscore.reports.render.writing import DEFAULT_EXAMPLES
from nlscore.reports.rows.table import Table


def read_table(reading: Reading, file: str | None) -> Table:
    with reading.stream(file) as stream:
        table = Table(len(stream.columns) or 1)
        for batch in stream:
            table.extend(batch.cells, batch.lines)
    return table


def warn_of_doubts(sides: Iterable[reports.Side], output_format: str) -> None:
    """A text report has them as notes, so a terminal would show them twice."""
    if output_format != "text" or not sys.stdout.isatty():
        doubts.warn(doubt for side in sides for doubt in side.doubts)


def print_report(
    report: reports.Diff | reports.Duplicates | reports.Identification,
    output_format: str,
    examples: int | None = DEFAULT_EXAMPLES,
) -> None:
    colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    reports.write(report, sys.stdout, output_format, examples=examples, colour=colour)
