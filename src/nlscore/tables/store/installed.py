"""The tables that the user has installed, one for each release.

Format 1 is `v1/<release>/<sha256>.txt`, the original file, and `v1/<release>/installed.json`, which
names it. Replacing that record is the one step that changes the table, so a reader needs no lock.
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
from nlscore.tables.source import read_source
from nlscore.tables.store import home, remembered_by_release
from nlscore.tables.store.cache import cache_file, compile_into_cache, open_cached, sha256_of

FORMAT_VERSION = 1
_RECORD = "installed.json"
_LOCK_SECONDS = 120


class InstalledTable(NamedTuple):
    release: str
    path: Path
    sha256: str
    origin: str
    """The name of the file that was added, or the address that it came from."""
    fetched: bool


def _folder(release: str) -> Path:
    return home.store_folder() / f"v{FORMAT_VERSION}" / quote(release, safe="")


def _damaged(release: str, path: Path, cause: object) -> TableError:
    remedy = f"add it again, or run `nlscore tables remove {release}`"
    return TableError(f"{path}: the table installed for {release} is damaged ({cause}); {remedy}")


def installed(release: str) -> InstalledTable | None:
    path = _folder(release) / _RECORD
    try:
        record = json.loads(path.read_bytes())
        if not re.fullmatch(r"[0-9a-f]{64}", sha256 := record["sha256"]):
            raise ValueError("its hash is malformed")
        original = path.with_name(f"{sha256}.txt")
        return InstalledTable(release, original, sha256, str(record["origin"]), bool(record["fetched"]))
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror}; NLSCORE_HOME moves the store") from error
    except (ValueError, LookupError, TypeError) as error:
        raise _damaged(release, path, error) from error


@lru_cache(maxsize=8)
def open_installed(table: InstalledTable) -> SortTable:
    def read() -> bytes:
        data = read_source(table.path) if table.path.exists() else b""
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


def install(release: str, data: bytes, origin: str, *, fetched: bool = False) -> None:
    """Check that `data` is a whole table, then make it the release's."""
    from nlscore._support.atomic import atomic_write

    sha256 = sha256_of(data)
    # Read afresh even if it is cached, so that its warnings are given.
    compile_into_cache(data, origin)
    folder = _folder(release)
    record = {"format": FORMAT_VERSION, "sha256": sha256, "origin": origin, "fetched": fetched}
    with _writing(folder):
        with atomic_write(folder / f"{sha256}.txt") as stream:
            stream.write(data)
        with atomic_write(folder / _RECORD) as stream:
            stream.write(json.dumps(record, indent=2).encode() + b"\n")
        _clear(folder, keep=(_RECORD, f"{sha256}.txt"))


def remove(release: str) -> bool:
    """Whether the release had a table to remove."""
    folder = _folder(release)
    if not (folder / _RECORD).exists():
        return False
    with _writing(folder):
        (folder / _RECORD).unlink(missing_ok=True)
        for original in folder.glob("*.txt"):
            with suppress(OSError):
                cache_file(original.stem).unlink()
        _clear(folder, keep=())
    return True


def _clear(folder: Path, keep: tuple[str, ...]) -> None:
    for path in folder.iterdir():
        if path.name not in keep:
            with suppress(OSError):
                path.unlink()
