"""`nlscore identify`."""

import click

from nlscore import reports
from nlscore.cli.options import format_option
from nlscore.cli.progress import progress
from nlscore.cli.reports.reporting import print_report
from nlscore.profile import WindowsProfile
from nlscore.sides.naming import ALL, expanded, split_names


@click.command()
@click.argument("text")
@click.argument("key", nargs=-1, required=True)
@click.option("--windows", "-w", multiple=True, metavar="RELEASES", help="Search only these.  [default: all]")
@click.option("--table", metavar="FILE", help="Use this sorting weight table, without installing it.")
@click.option("--exact", is_flag=True, help="Refuse to run on a stand-in table.")
@format_option("csv")
def command(
    text: str,
    key: tuple[str, ...],
    windows: tuple[str, ...],
    table: str | None,
    exact: bool,
    output_format: str,
) -> None:
    """Say which releases, locales and flags give TEXT this sort KEY.

    KEY is the whole key in hexadecimal, with or without spaces. Texts with punctuation, accents, capitals
    and several scripts narrow the answer most.

    \b
    Examples:
      nlscore identify co-op 0e0a0e7c0e7c0e7e01010101fffd821200
      nlscore identify ch 0e2e 01 01 01 01 00 --windows 7,10

    Exit status: 0 identified, 1 nothing gives this key, 2 error.
    """
    names = [name for side in split_names(",".join(windows) or ALL) for name in expanded(side)]
    profiles = [WindowsProfile(name, exact=exact, table=table) for name in names]
    with progress("Searching"):
        report = reports.identify(text, "".join(key), profiles)
    print_report(report, output_format)
    click.get_current_context().exit(int(not report.origins))
