"""What the two standards share: a label is mapped and normalised, and its characters are checked."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import groupby


class Mapper(ABC):
    @abstractmethod
    def mapped(self, label: str, flags: int) -> str:
        """A label as it is to be encoded. It may come out empty, or with dots in it."""

    @abstractmethod
    def is_unassigned(self, character: str) -> bool:
        """Whether the standard's version of Unicode had no such character."""

    @abstractmethod
    def composed(self, text: str) -> str:
        """Normalization Form C in that version."""

    def _normalized(self, text: str, normalize: Callable[[str], str]) -> str:
        """Characters that are newer than the standard stay inert, whatever this Python knows of them."""
        runs = ((unassigned, "".join(run)) for unassigned, run in groupby(text, self.is_unassigned))
        return "".join(run if unassigned else normalize(run) for unassigned, run in runs)
