"""Giving a release its own sorting weight table or corrections, and making a new release from one."""

import re
import warnings
from contextlib import suppress
from pathlib import Path

from nlscore.errors import (
    ApproximateTableWarning,
    NlsError,
    StorageError,
    TableError,
    TableWarning,
    UnknownNameError,
    UnsupportedError,
)
from nlscore.hooks import Release, naming
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile
from nlscore.table_choice import TableInfo, missing_units, release_told_by, usual_table, warn_if_contradicted
from nlscore.tables.compiled.sort_table import SortTable
from nlscore.tables.original import read_original
from nlscore.tables.source import TablePath, unpacked
from nlscore.tables.store import records as store
from nlscore.tables.store.cache import check_expansions, open_uncached, sha256_of
from nlscore.tables.store.download import SILENCE_SECONDS, Progress, download

__all__ = ["add_table", "fetch_table", "remove_table"]


def _canonical(release: str) -> str:
    # Not through a profile, which a damaged table would keep from being built.
    return registry().lookup(release)[1].name


class _PartialTableWarning(TableWarning, ApproximateTableWarning):
    """The file was read, but most text will sort wrongly on it."""


def add_table(
    release: str | None, file: TablePath, *, extends: str | None = None, overlay: bool = False
) -> TableInfo:
    """Install a table for a release. If anything fails, what was installed before stays.

    `file` is in Microsoft's text format, or is a `SortDefault.nls`, or a disk or its Windows or System32
    folder. Windows' own files tell their release, which may then be None. The table replaces the one that
    the release ran on, and all corrections to that.

    With `extends`, `release` is the name of a new release, which has that one's rules. With `overlay`,
    `file` holds only corrections, to lie over the table that the release would otherwise run on. They
    add to earlier corrections, and replace those that came from the same file.
    """
    return WindowsProfile(install(release, file, extends=extends, overlay=overlay)).table


def install(
    release: str | None, file: TablePath, *, extends: str | None = None, overlay: bool = False
) -> str:
    """The work of `add_table`. The result is the name of the release."""
    if extends is not None:
        _check_new_name(release)
    ruler = _existing(release) if extends is None else registry().lookup(extends)[1]
    original, origin = read_original(file), str(file)
    if not isinstance(original, bytes):
        if overlay:
            raise UnsupportedError(f"{file} holds a whole table of Windows', so it cannot be an overlay")
        table = open_uncached(original, origin)
        ruler = ruler or release_told_by(table, origin)
        assert ruler
        if extends is None or _is_known(table):
            warn_if_contradicted(ruler, table, origin)
    if ruler is None:
        raise UnsupportedError(
            f"{file} does not tell which release is to run on it; name one, as in --windows 7. "
            + naming.how_to_add()
        )

    def check(table: SortTable) -> None:
        # Again, since another process may have changed the store while the table was compiled.
        registry().lookup(ruler.name)
        if extends is not None:
            _check_new_name(release)
        if overlay:
            check_expansions(table, usual_table(ruler).layers())
        else:
            _warn_of_misuse(table, origin, ruler, is_new=extends is not None)

    if overlay and isinstance(file, str | Path):
        origin = str(Path(file).absolute())  # by which it is known when it is added again
    name, parent = (release or "", ruler.name) if extends is not None else (ruler.name, None)
    store.install(name, original, origin, overlay=overlay, extends=parent, check=check)
    return name


def _existing(release: str | None) -> Release | None:
    if release is None:
        return None
    try:
        return registry().lookup(release)[1]
    except UnknownNameError as error:
        if registry().knows(release):  # an unknown sort version, whose error says as much
            raise
        raise UnknownNameError(f"{error}. {naming.how_to_add(release)}") from None


def _check_new_name(name: str | None) -> None:
    if name is None:
        raise UnsupportedError("name the new release, as in --windows 12")
    if not re.fullmatch(r"\w([\w .-]{0,38}\w)?", name) or not naming.folded(name):
        raise UnsupportedError(
            f"{name!r} cannot name a release; use up to 40 letters, digits, dots, hyphens and spaces"
        )
    is_side = any(
        side.accepts(name) if side.accepts else side.name.casefold() == name.casefold()
        for _, side in registry().sides
    )
    if is_side or registry().knows(name) or name.casefold() == "all":
        way_out = f"leave out --extends to replace its table, or run `nlscore tables remove {name}` first"
        raise UnsupportedError(
            f"the name {name!r} is in use; {way_out if _added_name(name) else 'choose another'}"
        )


def _added_name(typed: str) -> str | None:
    """From the store itself, so that a release can be removed even when it is damaged or hidden."""
    return next(
        (name for name in store.added_releases() if naming.folded(name) == naming.folded(typed)), None
    )


def _is_known(table: SortTable) -> bool:
    return table.sort_version is None or bool(registry().releases_of_sort_version(table.sort_version))


def _warn_of_misuse(table: SortTable, origin: str, release: Release, is_new: bool) -> None:
    if missing := sum(map(len, missing_units((table,), release.name))):
        message = (
            f"{origin} has no weight for {missing:,} characters that {release.title} weighs, so they will be "
            "ignored. If it holds only corrections, remove it and add it again with --overlay"
        )
        warnings.warn(message, _PartialTableWarning, stacklevel=2)
    if not (is_new or table.layout or _is_known(table) or registry().is_added(release)):
        message = f"{origin} has the unknown sort version {table.sort_version:08X}. {naming.how_to_add()}"
        warnings.warn(message, TableWarning, stacklevel=2)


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
    """Remove the table and corrections that were installed for a release, and say whether there were any.

    A plugin's release goes back to its bundled table. An added release ends, unless another extends it.
    """
    if (name := _added_name(release)) is None:
        name = _canonical(release)

    def check() -> None:
        heirs = [other.name for other in registry().releases() if other.extends and _is(other.extends, name)]
        if heirs:
            raise UnsupportedError(f"{name} is extended by {', '.join(heirs)}, which must be removed first")

    return store.remove(name, check)


def _is(typed: str, added: str) -> bool:
    """Whether a typed name means this added release."""
    with suppress(NlsError):
        meant = registry().lookup(typed)[1]
        return meant.name == added and registry().is_added(meant)
    return False
