"""`nlscore duplicates`."""

import gc

import click

from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, collator_options, format_option
from nlscore.cli.progress import progress
from nlscore.cli.reports.reporting import print_report, read_table
from nlscore.reports.duplicates import duplicates_in


@click.command()
@click.argument("file", required=False)
@click.option("--no-repeats", is_flag=True, help="Leave out groups that only repeat one identical value.")
@click.option("--skip-nulls", is_flag=True, help="A row with a null equals nothing, as in PostgreSQL.")
@format_option("csv")
@collator_options
@input_options
def command(
    file: str | None, no_repeats: bool, skip_nulls: bool, output_format: str, choice: Choice, reading: Reading
) -> None:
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
    # The keys of rows hold no cycles, and the collector would walk them over and over.
    gc.disable()
    table = read_table(reading, file)
    with progress("Comparing"):
        report = duplicates_in(table, collator, repeats=not no_repeats, nulls=not skip_nulls)
    print_report(report, output_format)
    click.get_current_context().exit(int(bool(report.groups)))
