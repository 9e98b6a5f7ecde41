"""What `diff`, `duplicates` and `identify` share."""

import os
import sys
import warnings
from contextlib import suppress

from nlscore import reports
from nlscore.errors import ApproximateTableWarning
from nlscore.reports.writing import DEFAULT_EXAMPLES


def spare_warnings(output_format: str) -> None:
    """A text report has its caveats in it. Where warnings go to the same place, once is enough."""
    with suppress(OSError):
        if output_format == "text" and os.path.sameopenfile(1, 2):
            warnings.simplefilter("ignore", ApproximateTableWarning)


def print_report(
    report: reports.Diff | reports.Duplicates | reports.Identification,
    output_format: str,
    examples: int | None = DEFAULT_EXAMPLES,
) -> None:
    colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    reports.write(report, sys.stdout, output_format, examples=examples, colour=colour)
