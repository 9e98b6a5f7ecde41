"""The bytes of a file or of standard input."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import BinaryIO, TypeAlias

from nlscore.errors import StorageError
from nlscore.limits import MIB

FilePath: TypeAlias = "str | os.PathLike[str] | None"
Advance: TypeAlias = Callable[[int], None]

CHUNK_BYTES = MIB
_HEAD_BYTES = 64 * 1024


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise StorageError("cannot read standard input: it is closed")
    return sys.stdin.buffer


def is_standard_input(path: FilePath) -> bool:
    return path is None or path == "-"


class Source:
    """A stream that need not seek, and whose `head` can be looked at first."""

    def __init__(self, name: str, stream: BinaryIO, chunk_bytes: int, advance: Advance | None) -> None:
        self.name = name
        self._stream = stream
        self._chunk_bytes = chunk_bytes
        self._advance = advance
        self._ended = False
        self.head = self._read(_HEAD_BYTES)
        self.head_is_all = self._ended

    def chunks(self, skip: int = 0) -> Iterator[bytes]:
        """Everything but the first `skip` bytes."""
        for start in range(skip, len(self.head), self._chunk_bytes):
            yield self.head[start : start + self._chunk_bytes]
        while not self._ended:
            yield self._read(self._chunk_bytes)

    def whole(self) -> BinaryIO:
        """A stream that can seek, for a format that is not read from start to end. Use it or `chunks`."""
        if self._stream.seekable() and self._stream.tell() == len(self.head):
            return self._stream
        return BytesIO(b"".join(self.chunks()))

    def _read(self, size: int) -> bytes:
        with _reading(self.name):
            data = self._stream.read(size)
        # Asking again after a short read would make a terminal wait for a second Ctrl-D.
        self._ended = len(data) < size
        if self._advance:
            self._advance(len(data))
        return data


@contextmanager
def open_source(
    path: FilePath, chunk_bytes: int = CHUNK_BYTES, advance: Advance | None = None
) -> Iterator[Source]:
    """Open a file, or standard input for None and `-`. `advance` hears of the bytes that are read."""
    if path is None or is_standard_input(path):
        yield Source("standard input", standard_input(), chunk_bytes, advance)
        return
    with _reading(os.fspath(path)):
        stream = Path(path).open("rb")  # noqa: SIM115 - the caller's errors are not errors in reading
    with stream:
        yield Source(os.fspath(path), stream, chunk_bytes, advance)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageError(f"cannot read {name}: {error.strerror or error}") from error
