"""`nlscore duplicates`."""

import gc

import click

from nlscore import reports
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, collator_options, format_option
from nlscore.cli.progress import progress
from nlscore.cli.reports.reporting import print_report


@click.command()
@click.argument("file", required=False)
@click.option("--no-repeats", is_flag=True, help="Leave out groups that only repeat one identical value.")
@format_option("csv")
@collator_options
@input_options
def command(file: str | None, no_repeats: bool, output_format: str, choice: Choice, reading: Reading) -> None:
    """List the values that one collation holds equal.

    A unique index would keep the first of each group and refuse the others. Repeat --column for an index
    on several columns. With no FILE, or with -, standard input is read.

    \b
    Examples:
      nlscore duplicates names.txt --ignore-case
      nlscore duplicates users.csv --column email --collation Latin1_General_CI_AS
      nlscore duplicates people.xlsx -k surname -k forename --windows xp --format csv

    Exit status: 0 no duplicates, 1 duplicates found, 2 error.
    """
    collator = choice.collator()
    # A million occurrences hold no cycles, and the collector would walk them over and over.
    gc.disable()
    values = reading.values(file)
    with progress("Comparing"):
        items = values.rows if len(values.columns) > 1 else values.texts
        report = reports.duplicates(items, collator, lines=values.lines, repeats=not no_repeats)
    print_report(report, output_format)
    click.get_current_context().exit(int(bool(report.groups)))
