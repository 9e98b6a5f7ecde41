"""`nlscore diff`."""

import gc
import re
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial

import click
from attrs import evolve

from nlscore import reports
from nlscore.cli.inputs import Reading, encoding_needs_locale, input_options
from nlscore.cli.options import Choice, format_option, several_sides_options
from nlscore.cli.progress import progress
from nlscore.cli.reports.reporting import (
    check_page_path,
    print_report,
    read_table,
    warn_of_doubts,
    write_page,
)
from nlscore.cli.reports.waiting import data_is_waiting
from nlscore.errors import NlsError, UnsupportedError
from nlscore.files.document import Settings
from nlscore.files.source import is_standard_input
from nlscore.profile import DEFAULT_RELEASE
from nlscore.reports.diff.comparison import Party, diff_of, join_diff_of, like_diff_of
from nlscore.reports.render.writing import DEFAULT_EXAMPLES
from nlscore.reports.rows.table import Table
from nlscore.sides.naming import expanded


@click.command()
@click.argument("file", required=False)
@click.option(
    "--what",
    default="order",
    show_default=True,
    metavar="order|upper|idn|PAGE",
    help="Compare the order, the upper case, the IDN form, or the bytes in a code page such as 1252.",
)
@click.option("--against", metavar="PARENT", help="Show the values that find other rows of this file.")
@click.option(
    "--against-column",
    "against_columns",
    multiple=True,
    metavar="NAME|N",
    help="Read this column of the parent. Give it once for each --column.  [default: the same]",
)
@click.option(
    "--against-sheet",
    metavar="NAME|N",
    help="Read this sheet of the parent, which may be the same workbook as FILE.",
)
@click.option("--like", metavar="PATTERN", help="Show the values that LIKE matches on one side only.")
@click.option("--escape", metavar="CHAR", help="Use this ESCAPE character with --like, on every side.")
@click.option("--tables", is_flag=True, help="Compare the tables themselves, and read no values.")
@click.option("--html", metavar="FILE", help="Also write the report as one self-contained page.")
@click.option(
    "--examples",
    type=click.IntRange(min=0),
    default=DEFAULT_EXAMPLES,
    show_default=True,
    metavar="N",
    help="Show this many findings for each cause.",
)
@click.option("--all", "everything", is_flag=True, help="Show every cause and finding, as JSON and CSV do.")
@format_option("csv")
@several_sides_options
@input_options
def command(
    file: str | None,
    what: str,
    against: str | None,
    against_columns: tuple[str, ...],
    against_sheet: str | None,
    like: str | None,
    escape: str | None,
    tables: bool,
    html: str | None,
    examples: int,
    everything: bool,
    output_format: str,
    choice: Choice,
    reading: Reading,
) -> None:
    """Show what changes in your values between releases, locales or collations.

    Each side is compared with the next, for values that merge, split, reorder, or lose or gain all their
    weight. The text shows the twelve largest causes of each kind, and counts the rest. Repeat --column for a
    composite key, whose cause lies in the first column that the sides disagree on.

    FILE may be - for standard input. Without FILE, piped values are read if they begin to arrive within two
    seconds, and otherwise the tables are compared. In a script, give - or --tables, so that nothing depends
    on that wait. --tables takes each code point of Unicode 17's blocks, apart from the two private-use
    planes, as a value, and counts the findings by block.

    With --against, the parent is read with the same options as FILE, and is taken to have the same
    collation. A note counts the values that find no row on any side; if that is most of them, check the
    columns.

    --like needs sides that have a LIKE, as SQL Server's collations, binary and PostgreSQL's do. A character
    is named as the cause if both sides match once it is respelt or left out. Failing that, the cause is
    the syntax whenever the pattern has a character that the two dialects read differently.

    --what idn is IdnToAscii and --what PAGE is WideCharToMultiByte, both without flags. Decoding is not
    compared, and a failure equals nothing. Pages can be the sides too, as in --what 1250,1252 or in
    --what ansi --locale pl-PL,en-US.

    \b
    Examples:
      nlscore diff names.txt --windows xp,7,10
      nlscore diff customers.xlsx --column name --windows xp,10 --html report.html
      nlscore diff names.txt --collation Latin1_General_CI_AS,Latin1_General_100_CI_AS
      nlscore diff names.txt --from Latin1_General_CI_AS --to postgresql:C
      nlscore diff names.txt --locale en-US,sv-SE
      nlscore diff names.txt --windows 2019,2022 --what 1252
      nlscore diff orders.csv -k customer --against customers.csv --against-column code \\
          --windows Latin1_General_CI_AS,postgresql:C
      nlscore diff names.txt --like 'mc%' --windows Latin1_General_CI_AS,postgresql:C
      nlscore diff --tables --windows xp,10 --what upper

    The exit status is 0 if nothing changes, and 1 if something does.
    """
    of_order = what.lower() == "order"
    _check_options(
        {
            "--against": against is not None,
            "--like": like is not None,
            "--tables": tables,
            "--what": not of_order,
        },
        {"--against-column": bool(against_columns), "--against-sheet": against_sheet is not None},
        escape is not None,
    )
    if tables and file is not None:
        raise UnsupportedError(f"--tables reads no values; leave out either it or {file}")
    sides, what = (choice.collators(), what) if of_order else _releases(choice, what)
    # The keys of rows hold no cycles, and the collector would walk them over and over.
    gc.disable()
    samples = output_format == "text" and not everything
    read = partial(read_table, reading, file)
    if against is not None:
        parent = _parent_reading(reading, file, against, against_columns, against_sheet)
        check_page_path(html, file, against)
        report = _compare(
            partial(join_diff_of, parties=sides, samples=samples),
            read,
            partial(_read_parent, parent, against),
        )
    elif like is not None:
        if len(reading.settings.columns) > 1:
            raise UnsupportedError("--like matches one column at a time; give --column once")
        check_page_path(html, file)
        report = _compare(partial(like_diff_of, pattern=like, escape=escape, parties=sides), read)
    else:
        check_page_path(html, file)
        # Wrong sides are refused before a pipe is waited for.
        diff_of(Table, sides, what)
        if file is None and (tables or not data_is_waiting()):
            report = _compare_tables(sides, what, reading)
        else:
            report = _compare(partial(diff_of, parties=sides, what=what, samples=samples), read)
    if html is not None:
        write_page(report, html)
    warn_of_doubts(report.sides, output_format)
    print_report(report, output_format, None if everything else examples)
    click.get_current_context().exit(int(report.differs))


def _check_options(questions: dict[str, bool], of_parent: dict[str, bool], has_escape: bool) -> None:
    """Each dictionary says which of its options were given."""
    asked = [option for option, given in questions.items() if given]
    if len(asked) > 1 and asked != ["--tables", "--what"]:
        raise UnsupportedError(f"{asked[0]} and {asked[1]} do not go together")
    for option, given in of_parent.items():
        if given and "--against" not in asked:
            raise UnsupportedError(f"{option} needs --against")
    if has_escape and "--like" not in asked:
        raise UnsupportedError("--escape needs --like")


def _parent_reading(
    reading: Reading, file: str | None, parent: str, columns: tuple[str, ...], sheet: str | None
) -> Reading:
    """The parent is read as the child is, but for its columns and its sheet."""
    if is_standard_input(file) and is_standard_input(parent):
        raise UnsupportedError("only one of FILE and --against can be standard input")
    settings = reading.settings
    if columns and len(columns) != (len(settings.columns) or 1):
        raise UnsupportedError("give --against-column once for each --column")
    return Reading(evolve(settings, columns=columns or settings.columns, sheet=sheet))


def _read_parent(reading: Reading, parent: str) -> Table:
    try:
        return read_table(reading, parent)
    except NlsError as error:
        # Advice on the options that choose a sheet or a column must name the parent's own.
        error.args = (re.sub(r"--(?=sheet\b|column\b)", "--against-", str(error)),)
        raise


def _releases(choice: Choice, what: str) -> tuple[Sequence[str], str]:
    """The sides of a conversion, and `what` with a locale's page turned into its number."""
    of_locales = what.lower() in ("ansi", "oem") and choice.locales
    if (
        choice.collations
        or choice.flags
        or choice.explorer
        or choice.table
        or (choice.locales and not of_locales and not encoding_needs_locale())
    ):
        raise UnsupportedError(
            f"--what {what} depends on the release alone; leave out locales, collations, flags and tables"
        )
    if of_locales:
        from nlscore.codepages import find_code_page

        what = ",".join(str(find_code_page(what, locale=locale).number) for locale in choice.locales)
    return [name for side in choice.windows for name in expanded(side)] or [DEFAULT_RELEASE], what


def _compare(compare: Callable[..., reports.Diff], *readers: Callable[[], Table]) -> reports.Diff:
    """Give `compare` a function to read each file. One progress bar follows another."""
    with ExitStack() as bar:

        def read(reader: Callable[[], Table]) -> Table:
            bar.close()
            table = reader()
            bar.enter_context(progress("Comparing"))
            return table

        return compare(*(partial(read, reader) for reader in readers))


def _compare_tables(sides: Sequence[Party], what: str, reading: Reading) -> reports.Diff:
    if reading.settings != Settings():
        raise UnsupportedError("there are options for reading a file, but no FILE; - is standard input")
    with progress("Comparing the tables"):
        return reports.diff_tables(sides, what=what)
