"""Finding the sort files of a Windows installation, and reading them as one table."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from nlscore.errors import StorageError, TableError
from nlscore.tables.sort_source import SortSource
from nlscore.tables.source import read_source
from nlscore.tables.windows_files import sort_default, sorttbls
from nlscore.tables.windows_files.cursor import File
from nlscore.tables.windows_files.l_intl import read_casing
from nlscore.tables.windows_files.layout import SortFiles

CASING = "l_intl.nls"

Files = Mapping[str, File]
"""An installation's files, by their names in lower case."""


def read_files(files: Files) -> tuple[SortSource, SortFiles]:
    if sort_default.NAME in files:
        source, layout = sort_default.read_sort_default(files[sort_default.NAME]), SortFiles.SORT_DEFAULT
    else:
        source, layout = sorttbls.read_sort_tables(files), sorttbls.layout_of(files[sorttbls.TABLES])
    if CASING in files:
        source.casing = read_casing(files[CASING])
    return source, layout


def find_files(folder: Path) -> Files:
    """Those of a disk, of its Windows or System32 folder, or of a folder that they were copied to."""
    if files := _collect(_places(folder)):
        return files
    windows = [child for child in _children(folder) if _is_windows(child)]
    found = {child: files for child in windows if (files := _collect(_places(child)))}
    if len(found) > 1:
        raise TableError(f"{folder} holds several installations; name one of {', '.join(map(str, found))}")
    if not found:
        raise TableError(
            f"{folder} holds neither SortDefault.nls nor sortkey.nls and sorttbls.nls; "
            "name a Windows disk, its Windows or System32 folder, or a table's file"
        )
    return next(iter(found.values()))


def _is_windows(folder: Path) -> bool:
    """Setup lets the folder have any name. A disk also has folders that nobody may read."""
    try:
        return bool(_descend(folder, "system32") or _descend(folder, "globalization"))
    except StorageError:
        if folder.name.lower() in ("windows", "winnt"):
            raise
        return False


def _places(folder: Path) -> list[Path]:
    """The folders that may hold the files, with the spare copies last."""
    whole = folder.resolve()
    windows = whole.parent if whole.name.lower() == "system32" else folder
    places = (
        folder,
        _descend(folder, "system32"),
        _descend(windows, "globalization", "sorting"),
        _descend(folder, "dllcache"),
        _descend(folder, "system32", "dllcache"),
    )
    return [place for place in places if place]


def _collect(places: list[Path]) -> Files:
    files: dict[str, File] = {}

    def take(name: str) -> bool:
        paths = (path for place in places if (path := _descend(place, name)))
        if path := next(paths, None):
            if not path.is_file():
                raise TableError(f"{path} is not an ordinary file")
            files[name] = File(str(path), read_source(path))
        return bool(path)

    if not take(sort_default.NAME):
        absent = [name for name in (sorttbls.WEIGHTS, sorttbls.TABLES) if not take(name)]
        if not files:
            return files
        if absent:
            raise TableError(f"{next(iter(files.values())).path} needs {absent[0]}, which was not found")
        for name in sorted(sorttbls.ideograph_files(files[sorttbls.TABLES])):
            take(name)
    take(CASING)
    return files


def _descend(folder: Path, *names: str) -> Path | None:
    """The path with these names in any letter case."""
    for name in names:
        matches = [child for child in _children(folder) if child.name.lower() == name]
        if len(matches) > 1:
            raise TableError(f"{matches[0]} and {matches[1]} are one name to Windows; keep one of them")
        if not matches:
            return None
        folder = matches[0]
    return folder


def _children(folder: Path) -> Iterator[Path]:
    try:
        yield from sorted(folder.iterdir()) if folder.is_dir() else ()
    except OSError as error:
        raise StorageError(f"cannot read {folder}: {error.strerror or error}") from error
