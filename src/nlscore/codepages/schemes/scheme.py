"""What every kind of code page provides.

A scheme is immutable. Its shift state is an integer that the caller keeps, and 0 at the start.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

REPLACEMENT = "\ufffd"


class Writing(NamedTuple):
    """What becomes of a character that the page lacks. `default` goes in for each of its units."""

    best_fit: bool
    default: bytes

    def default_for(self, character: str) -> bytes:
        return self.default * (2 if character > "\uffff" else 1)


class Reading(NamedTuple):
    lenient: bool
    """Nobody asks about invalid bytes, so a scheme may replace them without stopping."""
    glyphs: bool
    wary: bool
    """Count as invalid the unassigned bytes that Windows folds onto ASCII even when asked to fail."""


class Step(NamedTuple):
    """The text of the first `used` bytes. Next come `invalid` bytes, for which Windows gives `substitute`."""

    text: str
    used: int
    state: int = 0
    invalid: int = 0
    substitute: str = REPLACEMENT


class Scheme(ABC):
    title: str
    family: str
    encode_flags = 0
    decode_flags = 0
    default = b"?"
    longest_default = 1
    """The bytes that a caller's default may have."""
    always_strict = False
    """Whether Windows fails where other pages write a default."""
    python_name = ""
    """The name by which Python's `surrogatepass` handler knows the encoding."""
    reads_units = False
    """Whether `read` may give the halves of a surrogate pair apart."""
    closes_each_write = False
    """Whether output must be finished at once where nobody may say when it ends."""
    settles_at_a_pause = False
    """Whether ordinary text can end in bytes that `read` holds back unless it is final."""
    resumption = b""
    """Bytes that bring a reader in any state to where `write` can start afresh."""

    # Conversion without flags that spares short values the set-up. Reading also says how far it got.
    quick_write: Callable[[str], bytes] | None = None
    quick_read: Callable[[bytes], tuple[str, int]] | None = None

    @abstractmethod
    def write(self, text: str, state: int, how: Writing) -> tuple[bytes, int]:
        """The bytes of `text` as Windows writes them, and the state after them."""

    @abstractmethod
    def find_inexact(self, text: str, start: int, state: int) -> int:
        """The index of the next character that would not be read back, or the length of `text`."""

    @abstractmethod
    def read(self, data: bytes, state: int, final: bool, how: Reading) -> Step:
        """Decode up to the first invalid bytes or, unless `final`, up to an unfinished sequence."""

    def finish(self, state: int) -> bytes:
        """The bytes that end the output."""
        return b""

    def has_best_fit(self, character: str) -> bool:
        """Whether an inexact character gets something other than the default."""
        return False

    def needs_next(self, character: str) -> bool:
        """Whether the character after this one decides its fate."""
        return False

    def blamed(self, invalid: bytes) -> int:
        """How many of some invalid bytes an error names."""
        return len(invalid)
