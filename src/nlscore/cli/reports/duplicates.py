"""`nlscore duplicates`."""

import gc

import click
from attrs import evolve

from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, collator_options, format_option
from nlscore.cli.progress import progress
from nlscore.cli.reports.reporting import print_report, read_table, warn_of_doubts
from nlscore.reports.duplicates import duplicates_in


@click.command()
@click.argument("file", required=False)
@click.option("--no-repeats", is_flag=True, help="Leave out groups that only repeat one identical value.")
@click.option("--skip-nulls", is_flag=True, help="A row with a null equals nothing, as in PostgreSQL.")
@click.option(
    "--paths",
    is_flag=True,
    help="The values are paths: list the files and folders that would collide. The side is ntfs by default.",
)
@format_option("csv")
@collator_options
@input_options
def command(
    file: str | None,
    no_repeats: bool,
    skip_nulls: bool,
    paths: bool,
    output_format: str,
    choice: Choice,
    reading: Reading,
) -> None:
    """List the values that one collation holds equal.

    A unique index would keep the first of each group and refuse the others. Repeat --column for an index
    on several columns. With no FILE, or with -, standard input is read.

    \b
    Examples:
      nlscore duplicates names.txt --ignore-case
      nlscore duplicates users.csv --column email --collation Latin1_General_CI_AS
      nlscore duplicates people.xlsx -k surname -k forename --windows xp --format csv
      git -c core.quotepath=off ls-files | nlscore duplicates --paths

    Exit status: 0 no duplicates, 1 duplicates found, 2 error.
    """
    if paths and not (choice.windows or choice.collations or choice.explorer or choice.flags):
        choice = evolve(choice, windows=("ntfs",))
    collator = choice.collator()
    # The keys of rows hold no cycles, and the collector would walk them over and over.
    gc.disable()
    table = read_table(reading, file)
    with progress("Comparing"):
        report = duplicates_in(table, collator, repeats=not no_repeats, nulls=not skip_nulls, paths=paths)
    warn_of_doubts([report.side], output_format)
    print_report(report, output_format)
    click.get_current_context().exit(int(bool(report.groups)))
