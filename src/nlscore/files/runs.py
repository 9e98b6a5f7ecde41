"""Sorted runs on disk, for input that is larger than the memory budget."""

import heapq
import marshal
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from operator import itemgetter
from typing import IO, Any

from nlscore.errors import StorageError

Keyed = tuple[Any, str]
"""A row's key, or tuple of keys, and its record."""

FAN_IN = 32
_ENTRY_OVERHEAD = 160


class Runs:
    """Runs in the order of the input. Their files have no names, so not even a kill leaves one behind."""

    def __init__(self, budget: int, reverse: bool) -> None:
        self._page_bytes = min(budget // (4 * FAN_IN), 1 << 18)
        self._reverse = reverse
        self._files: list[IO[bytes]] = []
        self._levels: list[int] = []

    def add(self, entries: Iterable[Keyed]) -> None:
        """Store a run. Runs of one size merge as they pile up, which keeps few files open."""
        self._store(entries, level=0)
        while len(self._levels) >= FAN_IN and self._levels[-FAN_IN] == self._levels[-1]:
            peers = self._files[-FAN_IN:]
            self._store(self._merge(peers), self._levels[-1] + 1)
            del self._files[-FAN_IN - 1 : -1], self._levels[-FAN_IN - 1 : -1]
            _close(peers)

    def merged(self) -> Iterator[list[Keyed]]:
        return self._pages(self._merge(self._files))

    def close(self) -> None:
        _close(self._files)

    def _merge(self, files: list[IO[bytes]]) -> Iterable[Keyed]:
        return heapq.merge(*map(_entries, files), key=itemgetter(0), reverse=self._reverse)

    def _store(self, entries: Iterable[Keyed], level: int) -> None:
        with _temporary_storage():
            file = tempfile.TemporaryFile(prefix="nlscore-")  # noqa: SIM115 - open until `close`
            self._files.append(file)
            self._levels.append(level)
            for page in self._pages(entries):
                data = marshal.dumps(page)
                file.write(len(data).to_bytes(8, "little") + data)
            file.seek(0)

    def _pages(self, entries: Iterable[Keyed]) -> Iterator[list[Keyed]]:
        page, room = [], self._page_bytes
        for entry in entries:
            page.append(entry)
            room -= _ENTRY_OVERHEAD + 4 * len(entry[1])
            if room < 0:
                yield page
                page, room = [], self._page_bytes
        if page:
            yield page


def _entries(file: IO[bytes]) -> Iterator[Keyed]:
    with _temporary_storage():
        while size := int.from_bytes(file.read(8), "little"):
            yield from marshal.loads(file.read(size))


def _close(files: Iterable[IO[bytes]]) -> None:
    for file in files:
        # On a full disk, closing fails again on the bytes that are still buffered.
        with suppress(OSError):
            file.close()


@contextmanager
def _temporary_storage() -> Iterator[None]:
    try:
        yield
    except StorageError:
        raise
    except OSError as error:
        raise StorageError(
            f"cannot keep sorted runs in {tempfile.tempdir or 'a temporary folder'}: "
            f"{error.strerror or error}; point TMPDIR elsewhere, or raise --buffer-size"
        ) from error
