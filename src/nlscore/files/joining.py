"""Several files read as one."""

from collections.abc import Iterator, Sequence

from nlscore.errors import UnsupportedError
from nlscore.files.document import Batch, Document, Settings
from nlscore.files.formats import open_document
from nlscore.files.source import CHUNK_BYTES, Advance

# In memory, a chunk of short lines takes some 20 times its size, and must stay well within the budget.
_CHUNKS_A_BUDGET = 128


class Inputs:
    """Opens one file at a time."""

    first: Document
    """The first file that is not empty, whose header and format the others take."""
    current: Document
    """The file that gave the latest batch."""

    def __init__(self, paths: Sequence[str], settings: Settings, budget: int) -> None:
        if paths.count("-") > 1:
            raise UnsupportedError("standard input can be read only once")
        self.paths = paths
        self.settings = settings
        self._chunk_bytes = min(CHUNK_BYTES, budget // _CHUNKS_A_BUDGET)

    def batches(self, advance: Advance, as_json: bool = False, join: bool = False) -> Iterator[Batch]:
        """The rows of all files. With `join`, `first` can afterwards write any of them."""
        for document in self._documents(advance, join):
            yield from document.batches(as_json)

    def values(self, advance: Advance) -> Iterator[Batch]:
        """The same rows, for a caller that needs no records."""
        for document in self._documents(advance, join=False):
            yield from document.values()

    def _documents(self, advance: Advance, join: bool) -> Iterator[Document]:
        for index, path in enumerate(self.paths):
            with open_document(path, self.settings, self._chunk_bytes, advance) as self.current:
                yield self.current
            if index == 0 or self.first.is_empty:
                self.first = self.current
            elif join and not self.current.is_empty:
                self._join(self.current)

    def _join(self, other: Document) -> None:
        if other.kind != self.first.kind:
            raise self.first.mismatch(other, f"one is {self.first.kind} and the other {other.kind}")
        self.first.adopt(other)
