"""The tables that the user has installed, one for each release.

`v1/<release>/installed.json` names the originals that lie beside it: in format 1 a text, `<sha256>.txt`,
and in format 2 Windows' own files, each `<sha256>.nls`. Replacing that record is the one step that changes
the table, so a reader needs no lock.
"""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from nlscore.errors import NlsError, StorageError, TableError
from nlscore.tables.compiled.sort_table import SortTable
from nlscore.tables.original import Original
from nlscore.tables.source import read_source
from nlscore.tables.store import home, remembered_by_release
from nlscore.tables.store.cache import cache_file, compile_into_cache, open_cached, sha256_of
from nlscore.tables.windows_files.layout import SortFiles

_TEXT_FORMAT, _FILES_FORMAT = 1, 2
_RECORD = "installed.json"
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


def _folder(release: str) -> Path:
    return home.store_folder() / "v1" / quote(release, safe="")


def _damaged(release: str, path: Path, cause: object) -> TableError:
    remedy = f"add it again, or run `nlscore tables remove {release}`"
    return TableError(f"{path}: the table installed for {release} is damaged ({cause}); {remedy}")


def installed(release: str) -> InstalledTable | None:
    path = _folder(release) / _RECORD
    try:
        return _parse(release, path)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror}; NLSCORE_HOME moves the store") from error
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise _damaged(release, path, error) from error


def _hash(text: str) -> str:
    if not re.fullmatch(r"[0-9a-f]{64}", text):
        raise ValueError("its hash is malformed")
    return text


def _parse(release: str, path: Path) -> InstalledTable:
    record = json.loads(path.read_bytes())
    sha256, form = _hash(record["sha256"]), record.get("format", _TEXT_FORMAT)
    table = InstalledTable(
        release, path.with_name(f"{sha256}.txt"), sha256, str(record["origin"]), bool(record["fetched"])
    )
    if form == _TEXT_FORMAT:
        return table
    if form != _FILES_FORMAT:
        raise ValueError(f"its format is {form}, which a later nlscore may have written")
    return table._replace(
        path=path.parent,
        files=tuple((name, _hash(sha256)) for name, sha256 in record["files"].items()),
        layout=SortFiles(record["layout"]),
        sort_version=None if record["sort_version"] is None else int(record["sort_version"]),
    )


def _original(table: InstalledTable) -> Original:
    from nlscore.tables.windows_files.cursor import File

    def content(path: Path) -> bytes:
        return read_source(path) if path.exists() else b""

    if not table.layout:
        return content(table.path)
    paths = {name: table.path / f"{sha256}.nls" for name, sha256 in table.files}
    return {name: File(str(path), content(path)) for name, path in paths.items()}


@lru_cache(maxsize=8)
def open_installed(table: InstalledTable) -> SortTable:
    def read() -> Original:
        data = _original(table)
        if sha256_of(data) != table.sha256:
            if installed(table.release) != table:
                raise TableError(
                    f"the table of {table.release} was replaced or removed; build the profile again"
                )
            raise _damaged(table.release, table.path, "the file is missing or has changed")
        return data

    return open_cached(table.sha256, read, str(table.path))


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    """Writers take turns, since each clears away what the record does not name."""
    from filelock import FileLock

    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.parent / ".lock", timeout=_LOCK_SECONDS):
            yield
    except NlsError:
        raise
    except OSError as error:
        cause = error.strerror or error
        raise StorageError(f"cannot write to {folder}: {cause}; NLSCORE_HOME moves the store") from error
    finally:
        remembered_by_release.clear()


def install(release: str, data: Original, origin: str, *, fetched: bool = False) -> None:
    """Check that `data` is a whole table, then make it the release's."""
    from nlscore._support.atomic import atomic_write

    sha256 = sha256_of(data)
    table = compile_into_cache(data, origin)
    folder = _folder(release)
    record = {"format": _TEXT_FORMAT, "sha256": sha256, "origin": origin, "fetched": fetched}
    if isinstance(data, bytes):
        originals = {f"{sha256}.txt": data}
    else:
        hashes = {name: sha256_of(file.data) for name, file in data.items()}
        originals = {f"{hashes[name]}.nls": file.data for name, file in data.items()}
        record |= {
            "format": _FILES_FORMAT,
            "files": hashes,
            "layout": table.layout and table.layout.value,
            "sort_version": table.sort_version,
        }
    with _writing(folder):
        for name, content in originals.items():
            with atomic_write(folder / name) as stream:
                stream.write(content)
        with atomic_write(folder / _RECORD) as stream:
            stream.write(json.dumps(record, indent=2).encode() + b"\n")
        _clear(folder, keep=(_RECORD, *originals))


def remove(release: str) -> bool:
    """Whether the release had a table to remove."""
    folder = _folder(release)
    if not (folder / _RECORD).exists():
        return False
    with _writing(folder):
        with suppress(OSError, NlsError):
            if table := installed(release):
                cache_file(table.sha256).unlink()
        (folder / _RECORD).unlink(missing_ok=True)
        _clear(folder, keep=())
    return True


def _clear(folder: Path, keep: tuple[str, ...]) -> None:
    for path in folder.iterdir():
        if path.name not in keep:
            with suppress(OSError):
                path.unlink()
