from collections.abc import Iterator

import click

from nlscore.cli import output
from nlscore.cli.options import format_option
from nlscore.errors import NlsError
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile

filter_option = click.option("--windows", "-w", metavar="RELEASE", help="Show only this release.")


def profiles(only: str | None) -> Iterator[WindowsProfile]:
    """One release, or all that work. What is broken gets a warning, so that it hides nothing else."""
    if only is not None:
        yield WindowsProfile(only)
        return
    for failure in registry().failures:
        output.warn(str(failure))
    for name in WindowsProfile.names():
        try:
            yield WindowsProfile(name)
        except NlsError as error:
            output.warn(str(error))


def table_of(profile: WindowsProfile) -> str:
    return profile.table.title + " with corrections" * profile.table.corrected


def _sort_version(profile: WindowsProfile) -> str | None:
    try:
        version = profile.sort_version
    except NlsError as error:
        output.warn(str(error))
        return None
    return f"{version:08X}" if version else None


@click.command("releases")
@filter_option
@format_option()
def command(windows: str | None, output_format: str) -> None:
    """List the Windows releases, and how exact each one's table is.

    \b
    Examples:
      nlscore releases
      nlscore releases --windows xp --format json
    """
    rows = [
        {
            "name": profile.name,
            "title": profile.title,
            "table": table_of(profile),
            "fidelity": profile.table.fidelity.value,
            "caveat": profile.table.caveat,
            "sort_version": _sort_version(profile),
        }
        for profile in profiles(windows)
    ]
    if output_format == "json":
        output.print_json(rows)
        return
    output.print_table(
        ["Release", "Title", "Sort table", "Fidelity"], (list(row.values())[:4] for row in rows)
    )
    if windows and rows[0]["caveat"]:
        output.note(rows[0]["caveat"])
