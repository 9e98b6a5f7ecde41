from collections.abc import Callable
from contextlib import ExitStack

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
from nlscore.tables.store import installed as store
from nlscore.tables.store.download import SILENCE_SECONDS
from nlscore.tables.windows_files.layout import SortFiles

release_argument = click.argument("release", required=False)
release_option = click.option("--windows", "-w", metavar="RELEASE", help="The same as giving RELEASE.")


@click.group("tables")
def command() -> None:
    """Install a release's own sort table in place of its stand-in.

    \b
    Examples:
      nlscore tables list
      nlscore tables fetch 7
      nlscore tables add "Windows Vista Sorting Weight Table.txt" --windows vista
      nlscore tables add /mnt/disk
      nlscore tables remove 7

    NLSCORE_HOME moves the folder that holds them.
    """


def _one_release(release: str | None, windows: str | None) -> str:
    if (release is None) == (windows is None):
        raise UnsupportedError("name one release, such as 7 or xp")
    return release or windows or ""


def _report(release: str) -> None:
    profile = WindowsProfile(release)
    published = profile.rules.sort_table.published
    unknown = "no hash is known for Microsoft's file, so it could not be checked"
    verdicts = {
        Fidelity.EXACT: "its hash is Microsoft's",
        Fidelity.UNVERIFIED: unknown,
        Fidelity.CUSTOM: "its hash is not Microsoft's" if published and published.sha256 else unknown,
        Fidelity.STAND_IN: "this release really ran an earlier table, so the corrections stay",
    }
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
    rows = []
    for profile in releases.profiles(windows):
        record, published = store.installed(profile.name), profile.rules.sort_table.published
        rows.append(
            {
                "release": profile.name,
                "table": releases.table_of(profile),
                "fidelity": profile.table.fidelity.value,
                "installed_from": record and record.origin,
                "sha256": record and record.sha256,
                "published_at": published.url if published and published.exact else None,
            }
        )
    if output_format == "json":
        output.print_json(rows)
        return
    cells = ([cell or "" for cell in list(row.values())[:4]] for row in rows)
    output.print_table(["Release", "Sort table", "Fidelity", "Installed from"], cells)
    output.note(f"installed tables are kept in {home.store_folder()}")


@command.command()
@click.argument("path")
@click.option("--windows", "-w", metavar="RELEASE", help="The release that is to run on it.")
def add(path: str, windows: str | None) -> None:
    """Install a sort table from a file, or from a Windows installation.

    PATH is a mounted disk, its Windows or System32 folder, or a SortDefault.nls. These are only read,
    and tell their release. Or it is a sorting weight table as text, which needs --windows, and is marked
    custom unless its hash is that of Microsoft's file for the release.

    \b
    Examples:
      nlscore tables add /mnt/disk
      nlscore tables add "Windows 11 Sorting Weight Table.txt" --windows 11
    """
    with progress("Compiling"):
        release = installing.install(windows, wildcards.one_file(path))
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
    """Go back to the table that nlscore bundles.

    \b
    Example:
      nlscore tables remove 7
    """
    release = _one_release(release, windows)
    if not installing.remove_table(release):
        raise UnsupportedError(f"no table is installed for {release}")
    output.note(f"removed the table of {release}")
