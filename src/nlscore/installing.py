"""Giving a release its own sorting weight table, in place of the stand-in."""

import warnings

from nlscore.errors import StorageError, TableError, TableWarning, UnsupportedError
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile
from nlscore.table_choice import TableInfo, release_told_by, warn_if_contradicted
from nlscore.tables.original import read_original
from nlscore.tables.source import TablePath, unpacked
from nlscore.tables.store import installed as store
from nlscore.tables.store.cache import open_uncached, sha256_of
from nlscore.tables.store.download import SILENCE_SECONDS, Progress, download

__all__ = ["add_table", "fetch_table", "remove_table"]


def _canonical(release: str) -> str:
    # Not through a profile, which a damaged table would keep from being built.
    return registry().lookup(release)[1].name


def add_table(release: str | None, file: TablePath) -> TableInfo:
    """Install a table. If anything fails, the earlier one stays.

    `file` is in Microsoft's text format, or is a `SortDefault.nls`, or a disk or its Windows or System32
    folder. Windows' own files tell their release, which may then be None.
    """
    return WindowsProfile(install(release, file)).table


def install(release: str | None, file: TablePath) -> str:
    """The work of `add_table`. The result is the name of the release."""
    known = None if release is None else registry().lookup(release)[1]
    original, origin = read_original(file), str(file)
    if not isinstance(original, bytes):
        table = open_uncached(original, origin)
        known = known or release_told_by(table, origin)
        assert known
        warn_if_contradicted(known, table, origin)
    if known is None:
        raise UnsupportedError(
            f"{file} does not tell which release is to run on it; name one, as in --windows 7"
        )
    store.install(known.name, original, origin)
    return known.name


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
