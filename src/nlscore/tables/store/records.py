"""What the user has installed: for each release a table, corrections, or the release itself.

`installed.json` names the originals that lie beside it: in format 1 a text, `<sha256>.txt`, in format 2
Windows' own files, each `<sha256>.nls`, and in format 3 either or neither, with overlays and the release
that this one extends. Replacing that record is the one step that changes anything, so a reader needs no lock.
"""

import json
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from nlscore.errors import NlsError, StorageError, TableError, TableWarning
from nlscore.tables.compiled.sort_table import SortTable
from nlscore.tables.original import Original
from nlscore.tables.source import read_source
from nlscore.tables.store import home, remembered_by_release
from nlscore.tables.store.cache import cache_file, compile_into_cache, open_cached, sha256_of
from nlscore.tables.windows_files.layout import SortFiles

_TEXT_FORMAT, _FILES_FORMAT, _LAYERED_FORMAT = 1, 2, 3
_RECORD = "installed.json"
# Added releases lie apart, so that listing them costs nothing where there are none.
_PLUGINS_RELEASES, _ADDED_RELEASES = "v1", "added"
_LOCK_SECONDS = 120


class InstalledTable(NamedTuple):
    release: str
    path: Path
    sha256: str
    origin: str
    """The name of the file that was added, or the address that it came from."""
    fetched: bool
    files: tuple[tuple[str, str], ...] = ()
    """The name and hash of each of Windows' files. A text has none."""
    layout: SortFiles | None = None
    sort_version: int | None = None


class Record(NamedTuple):
    """All that is installed for one release."""

    table: InstalledTable | None = None
    overlays: tuple[InstalledTable, ...] = ()
    extends: str | None = None
    """For a release that the user has added, the one whose rules it has."""

    def parts(self) -> tuple[InstalledTable, ...]:
        return (self.table, *self.overlays) if self.table else self.overlays


def _folder(release: str, is_new: bool = False) -> Path:
    store, name = home.store_folder(), quote(release, safe="")
    is_added = is_new or os.path.exists(store / _ADDED_RELEASES / name / _RECORD)  # noqa: PTH110
    return store / (_ADDED_RELEASES if is_added else _PLUGINS_RELEASES) / name


def added_releases() -> list[str]:
    """The names of the releases that the user has added."""
    folder = home.store_folder() / _ADDED_RELEASES
    try:
        return sorted(unquote(path.name) for path in folder.iterdir() if (path / _RECORD).exists())
    except OSError:
        return []


def _damaged(release: str, path: Path, cause: object) -> TableError:
    remedy = f"add it again, or run `nlscore tables remove {release}`"
    return TableError(f"{path}: the table installed for {release} is damaged ({cause}); {remedy}")


def record_of(release: str) -> Record:
    path = _folder(release) / _RECORD
    try:
        return _parse(release, path)
    except (FileNotFoundError, NotADirectoryError):
        return Record()
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror}; NLSCORE_HOME moves the store") from error
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise _damaged(release, path, error) from error


def _hash(text: str) -> str:
    if not re.fullmatch(r"[0-9a-f]{64}", text):
        raise ValueError("its hash is malformed")
    return text


def _parse(release: str, path: Path) -> Record:
    record = json.loads(path.read_bytes())
    if record.get("format") != _LAYERED_FORMAT:
        return Record(_parse_table(release, path, record))
    return Record(
        record["table"] and _parse_table(release, path, record["table"]),
        tuple(_parse_table(release, path, overlay) for overlay in record["overlays"]),
        record["extends"] and str(record["extends"]),
    )


def _parse_table(release: str, path: Path, record: dict[str, Any]) -> InstalledTable:
    if (form := record.get("format", _TEXT_FORMAT)) not in (_TEXT_FORMAT, _FILES_FORMAT):
        raise ValueError(f"its format is {form}, which a later nlscore may have written")
    sha256, version = _hash(record["sha256"]), record.get("sort_version")
    table = InstalledTable(
        release,
        path.with_name(f"{sha256}.txt"),
        sha256,
        str(record["origin"]),
        bool(record["fetched"]),
        sort_version=None if version is None else int(version),
    )
    if form == _TEXT_FORMAT:
        return table
    return table._replace(
        path=path.parent,
        files=tuple((name, _hash(sha256)) for name, sha256 in record["files"].items()),
        layout=SortFiles(record["layout"]),
    )


def _spelt(record: Record) -> dict[str, Any]:
    """In the oldest format that can hold it, so that an older nlscore reads what it can use."""
    if record.table and not (record.overlays or record.extends):
        return _spelt_table(record.table)
    return {
        "format": _LAYERED_FORMAT,
        "extends": record.extends,
        "table": record.table and _spelt_table(record.table),
        "overlays": list(map(_spelt_table, record.overlays)),
    }


def _spelt_table(table: InstalledTable) -> dict[str, Any]:
    spelt = {"format": _TEXT_FORMAT, "sha256": table.sha256, "origin": table.origin, "fetched": table.fetched}
    if table.layout:
        spelt |= {"format": _FILES_FORMAT, "files": dict(table.files), "layout": table.layout.value}
    if table.layout or table.sort_version:
        spelt["sort_version"] = table.sort_version
    return spelt


def _file_names(table: InstalledTable) -> list[str]:
    return [f"{sha256}.nls" for _, sha256 in table.files] or [f"{table.sha256}.txt"]


def _original(table: InstalledTable) -> Original:
    from nlscore.tables.windows_files.cursor import File

    def content(path: Path) -> bytes:
        return read_source(path) if path.exists() else b""

    if not table.layout:
        return content(table.path)
    paths = {name: table.path / f"{sha256}.nls" for name, sha256 in table.files}
    return {name: File(str(path), content(path)) for name, path in paths.items()}


@lru_cache(maxsize=16)
def open_installed(table: InstalledTable, overlay: bool = False) -> SortTable:
    def read() -> Original:
        data = _original(table)
        if sha256_of(data) != table.sha256:
            if table not in record_of(table.release).parts():
                raise TableError(
                    f"the table of {table.release} was replaced or removed; build the profile again"
                )
            raise _damaged(table.release, table.path, "the file is missing or has changed")
        return data

    return open_cached(table.sha256, read, str(table.path), overlay=overlay)


@contextmanager
def _writing() -> Iterator[None]:
    """Writers take turns, since each clears away what the record does not name."""
    from filelock import FileLock

    lock = home.store_folder() / _PLUGINS_RELEASES / ".lock"
    try:
        lock.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(lock, timeout=_LOCK_SECONDS):
            yield
    except NlsError:
        raise
    except OSError as error:
        cause = error.strerror or error
        raise StorageError(
            f"cannot write to {home.store_folder()}: {cause}; NLSCORE_HOME moves the store"
        ) from error
    finally:
        remembered_by_release.clear()


def install(
    release: str,
    data: Original,
    origin: str,
    *,
    fetched: bool = False,
    overlay: bool = False,
    extends: str | None = None,
    check: Callable[[SortTable], object] = id,
) -> None:
    """Make `data` the release's table, or lay it over that. With `extends`, the release is new.

    `check` gets the compiled table, and may refuse it, while no other writer can change the store.
    """
    from nlscore._support.atomic import atomic_write

    compiled = compile_into_cache(data, origin, overlay=overlay)
    files = {} if isinstance(data, bytes) else {name: file.data for name, file in data.items()}
    with _writing():
        check(compiled)
        folder, dropped = _folder(release, is_new=extends is not None), _overlays_of(release)
        hashes = tuple((name, sha256_of(content)) for name, content in files.items())
        marks = compiled.layout, compiled.sort_version
        new = InstalledTable(release, folder, compiled.sha256, origin, fetched, hashes, *marks)
        record = _changed(Record(extends=extends) if extends else _kept(release, overlay), new, overlay)
        folder.mkdir(parents=True, exist_ok=True)
        contents = [data] if isinstance(data, bytes) else files.values()
        for name, content in zip(_file_names(new), contents, strict=True):
            with atomic_write(folder / name) as stream:
                stream.write(content)
        with atomic_write(folder / _RECORD) as stream:
            stream.write(json.dumps(_spelt(record), indent=2).encode() + b"\n")
        _clear(folder, keep=(_RECORD, *(name for part in record.parts() for name in _file_names(part))))
    if dropped and not overlay:
        names = ", ".join(part.origin for part in dropped)
        message = (
            f"this table replaces the corrections from {names} too; `tables add --overlay` restores them"
        )
        warnings.warn(message, TableWarning, stacklevel=2)


def _overlays_of(release: str) -> tuple[InstalledTable, ...]:
    with suppress(NlsError):  # a damaged record is about to be replaced
        return record_of(release).overlays
    return ()


def _kept(release: str, overlay: bool) -> Record:
    """A whole table for a plugin's release needs nothing of the old record, and so mends a damaged one."""
    return record_of(release) if overlay or release in added_releases() else Record()


def _changed(record: Record, new: InstalledTable, overlay: bool) -> Record:
    """An overlay goes on top, and replaces what was added earlier from the same file."""
    if not overlay:
        return Record(new, (), record.extends)
    others = (old for old in record.overlays if old.origin != new.origin and old.sha256 != new.sha256)
    return record._replace(overlays=(*others, new))


def remove(release: str, check: Callable[[], object] = tuple) -> bool:
    """Whether the release had anything to remove. `check` may refuse, while no other writer is at work."""
    folder = _folder(release)
    if not (folder / _RECORD).exists():
        return False
    with _writing():
        check()
        with suppress(OSError, NlsError):
            record = record_of(release)
            for part in record.parts():
                cache_file(part.sha256, overlay=part is not record.table).unlink(missing_ok=True)
        (folder / _RECORD).unlink(missing_ok=True)
        _clear(folder, keep=())
    return True


def _clear(folder: Path, keep: tuple[str, ...]) -> None:
    for path in folder.iterdir():
        if path.name not in keep:
            with suppress(OSError):
                path.unlink()
