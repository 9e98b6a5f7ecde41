"""Writing a file so that it is either whole or untouched."""

import os
import re
import stat
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from nlscore.errors import NlsError, StorageError

# These may lead to a file that the shell has opened, perhaps for appending. It is not ours to replace.
_OPEN_STREAM = re.compile(r"/dev/std(out|err)|/(dev|proc/self)/fd/\d+")
# What Windows makes of CON, NUL and the like, and its named pipes. A drive here starts an ordinary path.
_WINDOWS_DEVICE = re.compile(r"\\\\\.\\(?![a-z]:\\)|.*\\conout\$$", re.IGNORECASE)


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open `path` for writing; it gets the new content only if the block ends well.

    A link is followed and the file's owner and permissions are kept; a warning says what cannot be.
    A device or a pipe is written directly.
    """
    try:
        if _is_stream(path):
            # A console of Windows' cannot be opened for appending.
            with Path(path).open("wb" if sys.platform == "win32" else "ab") as stream:
                yield stream
        else:
            with _replacement(Path(path).resolve()) as stream:
                yield stream
    except (NlsError, BrokenPipeError):
        raise
    except OSError as error:
        raise StorageError(f"cannot write {path}: {error.strerror or error}") from error


def _is_stream(path: str | os.PathLike[str]) -> bool:
    if sys.platform == "win32" and _WINDOWS_DEVICE.match(os.path.abspath(path)):  # noqa: PTH100
        return True
    return bool(_OPEN_STREAM.fullmatch(os.fspath(path))) or (Path(path).exists() and not Path(path).is_file())


@contextmanager
def _replacement(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".{target.name[:64]}.{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            losses = []
            with suppress(FileNotFoundError):
                losses = _inherit(stream.fileno(), target.stat())
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        for loss in losses:
            warnings.warn(f"{target} {loss}", stacklevel=1)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _inherit(draft: int, old: os.stat_result) -> list[str]:
    """Give the draft the old file's owner and mode, and say what replacing that file will lose."""
    losses = []
    if old.st_nlink > 1:
        losses.append(f"is one of {old.st_nlink} hard links to a file; the others keep the old content")
    # Windows' only mode is read-only, which forbids the replacement and would forbid removing the draft.
    if sys.platform != "win32":
        # Apart, since a user who may not give a file away may still set its group.
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.fchown(draft, owner, group)
        new = os.fstat(draft)
        if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            losses.append(f"cannot keep its owner and group ({old.st_uid}:{old.st_gid})")
        os.fchmod(draft, stat.S_IMODE(old.st_mode))
    return losses
