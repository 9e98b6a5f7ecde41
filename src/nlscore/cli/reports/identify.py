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
@click.option(
    "--windows", "-w", multiple=True, metavar="RELEASES", help="Search only these releases.  [default: all]"
)
@click.option("--table", metavar="FILE", help="Use this sort table without installing it.")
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

    KEY is the whole key in hexadecimal, as LCMapStringEx gives it, with or without spaces. Every order
    and every set of flags is searched. The answer says which flags must be set, which must not be, and which
    make no difference to this text, so a text with punctuation, accents, capitals and several scripts
    narrows it most. The text output names one locale for each order, and JSON and CSV list them all.

    \b
    Examples:
      nlscore identify co-op 0e0a0e7c0e7c0e7e01010101fffd821200
      nlscore identify ch 0e2e 01 01 01 01 00 --windows 7,10

    The exit status is 0 if the key is identified, and 1 if nothing gives it.
    """
    names = [name for side in split_names(",".join(windows) or ALL) for name in expanded(side)]
    profiles = [WindowsProfile(name, exact=exact, table=table) for name in names]
    with progress("Searching"):
        report = reports.identify(text, "".join(key), profiles)
    print_report(report, output_format)
    click.get_current_context().exit(int(not report.origins))
