"""Giving a release its own sorting weight table, in place of the stand-in."""

import warnings

from nlscore.errors import StorageError, TableError, TableWarning, UnsupportedError
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile
from nlscore.table_choice import TableInfo
from nlscore.tables.source import TablePath, read_source, unpacked
from nlscore.tables.store import installed as store
from nlscore.tables.store.cache import sha256_of
from nlscore.tables.store.download import SILENCE_SECONDS, Progress, download

__all__ = ["add_table", "fetch_table", "remove_table"]


def _canonical(release: str) -> str:
    # Not through a profile, which a damaged table would keep from being built.
    return registry().lookup(release)[1].name


def add_table(release: str, file: TablePath) -> TableInfo:
    """Install a table in Microsoft's text format. If anything fails, the earlier one stays."""
    store.install(_canonical(release), read_source(file), str(file))
    return WindowsProfile(release).table


def fetch_table(
    release: str,
    *,
    url: str | None = None,
    timeout: float = SILENCE_SECONDS,
    progress: Progress | None = None,
) -> TableInfo:
    """Download and install Microsoft's table, checked against its hash where one is known.

    `url` names a mirror. `timeout` is the seconds that the server may stay silent.
    """
    name = _canonical(release)
    published = registry().rules(name).sort_table.published
    add = f"`nlscore tables add FILE --windows {name}`"
    if published is None or not published.exact:
        raise UnsupportedError(f"the table that {name} ran is not published; if you have it, run {add}")
    address = url or published.url
    detours: list[str] = []
    try:
        data = download(address, timeout, progress, on_plain_http=detours.append)
    except StorageError as error:
        raise StorageError(
            f"{error}. Save the file at that address by other means, then run {add}"
        ) from error
    data = unpacked(data, address)
    if published.sha256 not in (None, found := sha256_of(data)):
        raise TableError(
            f"{address} has the SHA-256 hash {found}, not Microsoft's {published.sha256}, so nothing was "
            f"installed. If you trust that file, save it and run {add}"
        )
    store.install(name, data, address, fetched=address == published.url and not detours)
    if detours and published.sha256 is None:
        doubt = (
            f"{address} redirects to plain HTTP ({detours[0]}), so this does not count as Microsoft's file"
        )
        warnings.warn(doubt, TableWarning, stacklevel=2)
    return WindowsProfile(name).table


def remove_table(release: str) -> bool:
    """Go back to the bundled table. The result says whether one was installed."""
    return store.remove(_canonical(release))
