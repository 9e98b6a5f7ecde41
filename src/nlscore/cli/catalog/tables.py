from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from nlscore import installing
from nlscore.cli import output, wildcards
from nlscore.cli.catalog import releases
from nlscore.cli.options import format_option
from nlscore.cli.progress import progress
from nlscore.collation.orders import doubted_orders
from nlscore.errors import UnsupportedError
from nlscore.profile import WindowsProfile
from nlscore.table_choice import Fidelity
from nlscore.tables.store import home
from nlscore.tables.store import records as store
from nlscore.tables.store.download import SILENCE_SECONDS
from nlscore.tables.windows_files.layout import SortFiles

release_argument = click.argument("release", required=False)
release_option = click.option("--windows", "-w", metavar="RELEASE", help="The same as giving RELEASE.")


@click.group("tables")
def command() -> None:
    """Install a release's own sort table or corrections, or make a new release.

    \b
    Examples:
      nlscore tables list
      nlscore tables fetch 7
      nlscore tables add "Windows Vista Sorting Weight Table.txt" --windows vista
      nlscore tables add /mnt/disk
      nlscore tables add new.txt --windows 12 --extends 11
      nlscore tables remove 7

    NLSCORE_HOME moves the folder that holds them.
    """


def _one_release(release: str | None, windows: str | None) -> str:
    if (release is None) == (windows is None):
        raise UnsupportedError("name one release, such as 7 or xp")
    return release or windows or ""


def _report(release: str) -> None:
    profile = WindowsProfile(release)
    record, published = store.record_of(profile.name), profile.rules.sort_table.published
    if record.extends:
        output.note(f"{profile.title} has the rules of {WindowsProfile(record.extends).title}")
    if record.overlays:
        files = ", ".join(Path(overlay.origin).name for overlay in record.overlays)
        output.note(f"{profile.title} runs on the {profile.table.title}, corrected by {files}")
        return
    unknown = "no hash is known for Microsoft's file, so it could not be checked"
    verdicts = {
        Fidelity.EXACT: "its hash is Microsoft's",
        Fidelity.UNVERIFIED: unknown,
        Fidelity.CUSTOM: "its hash is not Microsoft's" if published and published.sha256 else unknown,
        Fidelity.STAND_IN: "this release really ran an earlier table, so the corrections stay",
    }
    if record.extends:
        verdicts[Fidelity.CUSTOM] = "no hash is known for a new release"
    if profile.table.from_windows:
        verdicts[Fidelity.CUSTOM] = "the files are another release's"
        verdicts[Fidelity.UNVERIFIED] = "no hash is known for Windows' own files"
        if profile.table.layers()[0].layout is SortFiles.SORT_DEFAULT:
            verdicts[Fidelity.UNVERIFIED] = "the layout of SortDefault.nls is known only from Wine's copy"
        for doubt, names in doubted_orders(profile).items():
            output.warn(f"the order of {', '.join(names)} is approximate: {doubt}")
    output.note(
        f"installed for {profile.title} as {profile.table.fidelity}: {verdicts[profile.table.fidelity]}"
    )


@command.command("list")
@releases.filter_option
@format_option()
def list_tables(windows: str | None, output_format: str) -> None:
    """Show the table that each release runs on.

    \b
    Example:
      nlscore tables list --format json
    """
    rows: list[dict[str, Any]] = []
    for profile in releases.profiles(windows):
        record, published = store.record_of(profile.name), profile.rules.sort_table.published
        rows.append(
            {
                "release": profile.name,
                "table": releases.table_of(profile),
                "fidelity": profile.table.fidelity.value,
                "installed_from": record.table and record.table.origin,
                "sha256": record.table and record.table.sha256,
                "published_at": published.url if published and published.exact else None,
                "extends": record.extends,
                "overlays": [overlay.origin for overlay in record.overlays],
            }
        )
    if output_format == "json":
        output.print_json(rows)
        return
    cells = (
        [*list(row.values())[:3], ", ".join(filter(None, [row["installed_from"], *row["overlays"]]))]
        for row in rows
    )
    output.print_table(["Release", "Sort table", "Fidelity", "Installed from"], cells)
    output.note(f"installed tables are kept in {home.store_folder()}")


@command.command()
@click.argument("path")
@click.option("--windows", "-w", metavar="RELEASE", help="The release that is to run on it.")
@click.option("--extends", metavar="RELEASE", help="Make --windows a new release, with this one's rules.")
@click.option(
    "--overlay",
    is_flag=True,
    help="PATH holds only corrections, to lie over the table that the release would otherwise run on.",
)
def add(path: str, windows: str | None, extends: str | None, overlay: bool) -> None:
    """Install a sort table from a file, or from a Windows installation.

    PATH is a mounted disk, its Windows or System32 folder, or a SortDefault.nls. These are only read,
    and tell their release. Or it is a sorting weight table as text, plain, gzip or xz, which needs
    --windows, and is marked custom unless its hash is that of Microsoft's file for the release.

    Windows' files may be named in any letter case, or lie in dllcache. Naming a release that they
    contradict gives a warning.

    A table replaces the one that the release ran on, and all corrections to that. An overlay adds to
    earlier ones, and replaces one that came from the same file.

    \b
    Examples:
      nlscore tables add /mnt/disk
      nlscore tables add "Windows 11 Sorting Weight Table.txt" --windows 11
      nlscore tables add new.txt --windows 12 --extends 11
      nlscore tables add fixes.txt --windows 11 --overlay
    """
    with progress("Compiling"):
        release = installing.install(windows, wildcards.one_file(path), extends=extends, overlay=overlay)
    _report(release)


@command.command()
@release_argument
@release_option
@click.option("--url", metavar="ADDRESS", help="A mirror to use in place of Microsoft's address.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 3600, min_open=True),
    default=SILENCE_SECONDS,
    show_default=True,
    metavar="SECONDS",
    help="How long the server may stay silent.",
)
def fetch(release: str | None, windows: str | None, url: str | None, timeout: float) -> None:
    """Download Microsoft's table for a release, and install it.

    The file is checked against its hash where one is known. The download gives up after --timeout seconds
    of silence, or 30 times that in all. If it fails, the message gives the address and the command that
    installs a file saved by other means.

    \b
    Example:
      nlscore tables fetch 7
    """
    release = _one_release(release, windows)
    with ExitStack() as stack:
        bars: list[Callable[[int], None]] = []

        def on_chunk(size: int, total: int | None) -> None:
            # The total is known only once the server has answered.
            if not bars:
                bars.append(stack.enter_context(progress("Downloading", total)))
            bars[0](size)

        installing.fetch_table(release, url=url, timeout=timeout, progress=on_chunk)
    _report(release)


@command.command()
@release_argument
@release_option
def remove(release: str | None, windows: str | None) -> None:
    """Go back to the table that nlscore bundles, or end a release that you added.

    This removes installed corrections too. A release that another extends cannot be removed.

    \b
    Example:
      nlscore tables remove 7
    """
    release = _one_release(release, windows)
    added = store.added_releases()
    if not installing.remove_table(release):
        raise UnsupportedError(f"no table is installed for {release}")
    output.note(f"removed the {'table of' if store.added_releases() == added else 'release'} {release}")
