"""What a user gives as a sort table: one file's content, or the files of a Windows installation."""

import codecs
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from nlscore.tables.compiled.container import MAGIC
from nlscore.tables.source import TablePath, as_traversable, read_source

if TYPE_CHECKING:
    from nlscore.tables.windows_files.disk import Files

Original: TypeAlias = "bytes | Files"

_NOT_WINDOWS_FILES = (MAGIC, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def read_original(table: TablePath) -> Original:
    from nlscore.tables.windows_files import sort_default, sorttbls
    from nlscore.tables.windows_files.cursor import File
    from nlscore.tables.windows_files.disk import find_files

    path = as_traversable(table)
    if isinstance(path, Path) and _is_folder(path):
        return find_files(path)
    data, name = read_source(table), path.name.lower()
    if isinstance(path, Path) and name in (sorttbls.WEIGHTS, sorttbls.TABLES):
        return find_files(path.parent)
    is_binary = b"\0" in data[:4] and not data.startswith(_NOT_WINDOWS_FILES)
    return {sort_default.NAME: File(str(table), data)} if is_binary or name == sort_default.NAME else data


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:  # reading it will say why
        return False
