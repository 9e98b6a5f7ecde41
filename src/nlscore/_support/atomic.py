"""Writing a file so that it is either whole or untouched."""

import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from nlscore.errors import NlsError, StorageError

# These may lead to a file that the shell has opened, perhaps for appending. It is not ours to replace.
_OPEN_STREAM = re.compile(r"/dev/std(out|err)|/(dev|proc/self)/fd/\d+")


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open `path` for writing; it gets the new content only if the block ends well.

    A link is followed and the file's permissions are kept. A device or a pipe is written directly.
    """
    try:
        if _OPEN_STREAM.fullmatch(os.fspath(path)) or (Path(path).exists() and not Path(path).is_file()):
            with Path(path).open("ab") as stream:
                yield stream
        else:
            with _replacement(Path(path).resolve()) as stream:
                yield stream
    except (NlsError, BrokenPipeError):
        raise
    except OSError as error:
        raise StorageError(f"cannot write {path}: {error.strerror or error}") from error


@contextmanager
def _replacement(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".{target.name[:64]}.{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            with suppress(FileNotFoundError):
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
