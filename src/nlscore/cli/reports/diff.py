"""`nlscore diff`."""

import gc
import io
import os
import select
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import click

from nlscore import reports
from nlscore._support.atomic import atomic_write
from nlscore.cli import output
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, collator_options, format_option
from nlscore.cli.progress import progress
from nlscore.cli.reports.reporting import print_report
from nlscore.errors import UnsupportedError
from nlscore.files.document import Settings
from nlscore.profile import DEFAULT_RELEASE
from nlscore.protocol import BaseCollator
from nlscore.reports.render.writing import DEFAULT_EXAMPLES

_PATIENCE_SECONDS = 2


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
    sides, what = (choice.collators(), what) if what.lower() == "order" else _releases(choice, what)
    # Wrong sides are refused before a long file is read, or a terminal waited for.
    reports.diff((), sides, what=what)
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


def _releases(choice: Choice, what: str) -> tuple[Sequence[str], str]:
    """The sides of a conversion, and `what` with a locale's page turned into its number."""
    of_locales = what.lower() in ("ansi", "oem") and choice.locales
    if (
        choice.collations
        or choice.flags
        or choice.explorer
        or choice.table
        or (choice.locales and not of_locales)
    ):
        raise UnsupportedError(
            f"--what {what} depends on the release alone; leave out locales, collations, flags and tables"
        )
    if of_locales:
        from nlscore.codepages import find_code_page

        what = ",".join(str(find_code_page(what, locale=locale).number) for locale in choice.locales)
    return choice.windows or (DEFAULT_RELEASE,), what


def _data_is_waiting() -> bool:
    """Whether something is piped in. A script may also leave its idle pipe open, so the wait is short."""
    if not isinstance(stream := getattr(sys.stdin, "buffer", None), io.BufferedReader) or stream.isatty():
        return False
    if os.name == "posix" and not select.select([stream], [], [], _PATIENCE_SECONDS)[0]:
        output.warn(
            "nothing has come on standard input, so the tables are compared; give - to wait for values"
        )
        return False
    with suppress(OSError):
        return bool(stream.peek(1))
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
