"""Getting the bytes of a table's source file, within the size limit, and the fields of its lines."""

import codecs
import io
import os
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

from importlib_resources.abc import Traversable

from nlscore import limits
from nlscore.errors import LimitError, StorageError, TableError

TablePath: TypeAlias = "str | os.PathLike[str] | Traversable"

_XZ_MAGIC = b"\xfd7zXZ\x00"
_GZIP_MAGIC = b"\x1f\x8b"


_Loader = TypeVar("_Loader", bound=Callable[..., Any])


def remembered(load: _Loader) -> _Loader:
    """Load each of a plugin's files once. Paths are hashable, though `Traversable` does not promise it."""
    return cast(_Loader, lru_cache(maxsize=64)(load))


def as_traversable(path: TablePath) -> Traversable:
    return Path(path) if isinstance(path, str | os.PathLike) else path


def read_source(path: TablePath) -> bytes:
    """The content of a table file, unpacked if it is xz or gzip."""
    try:
        with as_traversable(path).open("rb") as stream:
            data = stream.read(limits.TABLE_FILE_BYTES + 1)
    except OSError as error:
        raise StorageError(f"cannot read {path}: {error.strerror or error}") from error
    return unpacked(data, str(path))


def unpacked(data: bytes, name: str) -> bytes:
    """A table file's bytes, unpacked if they are xz or gzip, within the size limit."""
    if data.startswith((_XZ_MAGIC, _GZIP_MAGIC)) and len(data) <= limits.TABLE_FILE_BYTES:
        data = _unpack(data, name)
    if len(data) > limits.TABLE_FILE_BYTES:
        raise LimitError(f"{name}: a table file may have at most {limits.TABLE_FILE_BYTES // limits.MIB} MiB")
    return data


def _unpack(data: bytes, name: str) -> bytes:
    import gzip
    import lzma
    import zlib

    packed = io.BytesIO(data)
    try:
        with lzma.LZMAFile(packed) if data.startswith(_XZ_MAGIC) else gzip.GzipFile(fileobj=packed) as stream:
            return stream.read(limits.TABLE_FILE_BYTES + 1)
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise TableError(f"{name}: cannot unpack the file ({error})") from error


def records(data: bytes) -> Iterator[tuple[int, list[str]]]:
    """The number and fields of each line that has any, in Microsoft's manner: `;` starts a comment."""
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace"), 1):
        # No row has 32 fields, so an enormous line need not be split further to be refused.
        if fields := line.partition(";")[0].rstrip("\x1a\n").split(maxsplit=32):
            yield number, fields
