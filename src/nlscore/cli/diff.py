"""`nlscore diff`."""

import gc
import io
import os
import stat
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import click

from nlscore import reports
from nlscore._atomic import atomic_write
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, collator_options, format_option
from nlscore.cli.progress import progress
from nlscore.cli.reporting import print_report, spare_warnings
from nlscore.errors import UnsupportedError
from nlscore.files.document import Settings
from nlscore.profile import DEFAULT_RELEASE
from nlscore.protocol import BaseCollator
from nlscore.reports.writing import DEFAULT_EXAMPLES


@click.command()
@click.argument("file", required=False)
@click.option(
    "--what",
    default="order",
    show_default=True,
    metavar="order|upper|idn|PAGE",
    help="The order, upper case, the IDN form, or the bytes in a code page such as 1252.",
)
@click.option("--html", metavar="FILE", help="Also write the report as one self-contained page.")
@click.option(
    "--examples",
    type=click.IntRange(min=0),
    default=DEFAULT_EXAMPLES,
    show_default=True,
    metavar="N",
    help="The findings shown for each cause.",
)
@click.option("--all", "everything", is_flag=True, help="Show every cause and finding, as JSON and CSV do.")
@format_option("csv")
@collator_options
@input_options
def command(
    file: str | None,
    what: str,
    html: str | None,
    examples: int,
    everything: bool,
    output_format: str,
    choice: Choice,
    reading: Reading,
) -> None:
    """Show what changes in your values between releases, locales or collations.

    Each side is compared with the next, for values that merge, split, reorder, or lose or gain all their
    weight. FILE may be - for standard input. With no FILE the tables themselves are compared, by block.

    \b
    Examples:
      nlscore diff names.txt --windows xp,7,10
      nlscore diff customers.xlsx --column name --windows xp,10 --html report.html
      nlscore diff names.txt --collation Latin1_General_CI_AS,Latin1_General_100_CI_AS
      nlscore diff names.txt --locale en-US,sv-SE
      nlscore diff names.txt --windows 2019,2022 --what 1252
      nlscore diff --windows xp,10 --what upper

    Exit status: 0 no change, 1 changes found, 2 error.
    """
    spare_warnings(output_format)
    sides = choice.collators() if what.lower() == "order" else _releases(choice, what)
    if file is None and _data_is_waiting():
        file = "-"
    _check_page_path(html, file)
    # A million findings hold no cycles, and the collector would walk them over and over.
    gc.disable()
    report = _compare_tables(sides, what, reading) if file is None else _compare(file, sides, what, reading)
    if html is not None:
        _write_page(report, html)
    print_report(report, output_format, None if everything else examples)
    click.get_current_context().exit(int(report.differs))


def _releases(choice: Choice, what: str) -> Sequence[str]:
    if choice.collations or choice.locales or choice.flags or choice.explorer or choice.table:
        raise UnsupportedError(
            f"--what {what} depends on the release alone; leave out locales, collations, flags and tables"
        )
    return choice.windows or (DEFAULT_RELEASE,)


def _data_is_waiting() -> bool:
    """Whether standard input is a pipe or a file with something in it. A script's idle input is neither."""
    with suppress(OSError, ValueError):
        mode = os.fstat(0).st_mode
        if (stat.S_ISFIFO(mode) or stat.S_ISREG(mode)) and isinstance(sys.stdin.buffer, io.BufferedReader):
            return bool(sys.stdin.buffer.peek(1))
    return False


def _check_page_path(html: str | None, file: str | None) -> None:
    with suppress(OSError):
        if html and file and Path(html).samefile(file):
            raise UnsupportedError(f"--html would overwrite the values in {file}; name another file")
    if html in ("", "-"):
        raise UnsupportedError("--html needs the name of a file")


def _compare(file: str, sides: Sequence[str | BaseCollator], what: str, reading: Reading) -> reports.Diff:
    if len(reading.settings.columns) > 1:
        raise UnsupportedError("diff compares one column at a time; give --column once")
    # Refuse wrong sides before a long file is read, or a terminal waited for.
    reports.diff((), sides, what=what)
    values = reading.values(file)
    with progress("Comparing"):
        return reports.diff(values.texts, sides, what=what, lines=values.lines)


def _compare_tables(sides: Sequence[str | BaseCollator], what: str, reading: Reading) -> reports.Diff:
    if reading.settings != Settings():
        raise UnsupportedError("there are options for reading a file, but no FILE; - is standard input")
    with progress("Comparing the tables"):
        return reports.diff_tables(sides, what=what)


def _write_page(report: reports.Diff, path: str) -> None:
    page = io.StringIO()
    reports.write(report, page, "html")
    with atomic_write(path) as stream:
        stream.write(page.getvalue().encode())
