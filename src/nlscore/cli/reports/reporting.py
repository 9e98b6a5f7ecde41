"""What the commands that write a report share."""

import io
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from nlscore import reports
from nlscore._support.atomic import atomic_write
from nlscore.cli import doubts
from nlscore.cli.inputs import Reading
from nlscore.errors import UnsupportedError
from nlscore.reports.render.writing import DEFAULT_EXAMPLES, Report
from nlscore.reports.rows.table import Table

_MOST_SIDES_WARNED_OF = 2


def read_table(reading: Reading, file: str | None) -> Table:
    with reading.stream(file) as stream:
        table = Table(len(stream.columns) or 1)
        for batch in stream:
            table.extend(batch.cells, batch.lines)
    return table


def warn_of_doubts(sides: Iterable[reports.Side], output_format: str) -> None:
    """A text report has them as notes, so a terminal would show them twice."""
    doubted = [side for side in sides if side.doubts]
    if output_format == "text" and sys.stdout.isatty():
        return
    if len(doubted) > _MOST_SIDES_WARNED_OF:
        doubts.warn([f"this may be wrong on {len(doubted)} of the sides; the report's notes say why"])
    else:
        doubts.warn(doubt for side in doubted for doubt in side.doubts)


def check_page_path(html: str | None, *files: str | None) -> None:
    for file in files:
        with suppress(OSError):
            if html and file and Path(html).samefile(file):
                raise UnsupportedError(f"--html would overwrite the values in {file}; name another file")
    if html in ("", "-"):
        raise UnsupportedError("--html needs the name of a file")


def write_page(report: Report, path: str) -> None:
    page = io.StringIO()
    reports.write(report, page, "html")
    with atomic_write(path) as stream:
        stream.write(page.getvalue().encode())


def print_report(report: Report, output_format: str, examples: int | None = DEFAULT_EXAMPLES) -> None:
    colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    reports.write(report, sys.stdout, output_format, examples=examples, colour=colour)
