from collections.abc import Callable, Iterable
from typing import Any, TypeVar, final

from typing_extensions import Buffer

from nlscore.protocol import Match

_T = TypeVar("_T")

def rank_keys(
    blocks: Iterable[Iterable[Any]], cuts: tuple[Any, ...], order: Buffer, ranks: Buffer, /
) -> None:
    """Fill the two arrays of a `Ranking`. Keys and the sorted cuts are bytes, or else tuples of bytes."""

def first_marked(table: Buffer, texts: list[Any] | tuple[Any, ...], start: int, /) -> int:
    """The index of the first text from `start` on that has a marked unit, or else the number of texts.

    The table has a byte for each UTF-16 unit: 1 marks it anywhere, and 2 at the start of a text. None is
    passed over, and anything else that is no `str` counts as marked. The option `refused` is such a table.
    """

@final
class Kernel:
    def __new__(cls, engine: object, recipe: object, longest_text: int, /, **options: Any) -> Kernel: ...
    def sort_key(self, text: str) -> bytes: ...
    def compare(self, a: str, b: str) -> int: ...
    def sort_keys(self, texts: Iterable[str]) -> list[bytes]: ...
    def find(self, text: str, needle: str) -> Match | None: ...
    def rfind(self, text: str, needle: str) -> Match | None: ...
    def startswith(self, text: str, prefix: str) -> bool: ...
    def endswith(self, text: str, suffix: str) -> bool: ...
    def matcher(self, method: str, needle: str, reference: Callable[[str], bool], /) -> Callable[[str], bool]:
        """Whether one of the four methods above finds the needle: a `Matcher`, or else `reference`."""
    def sorted(self, items: Iterable[_T], key: Callable[[_T], str] | None, reverse: bool, /) -> list[_T]: ...
    def like_matcher(
        self,
        reference: _T,
        items: tuple[object, ...],
        joins_pairs: bool,
        spare_spaces: bool,
        /,
    ) -> Matcher | _T:
        """A `Matcher` for SQL Server's LIKE, or the reference if only that can weigh the pattern."""
    def fill_keys(
        self,
        width: int,
        first_row: int,
        validity: Buffer,
        index: Buffer,
        data: tuple[Buffer, ...],
        row: int,
        ends: Buffer,
        keys: Buffer,
        /,
    ) -> int:
        """Write the keys of an Arrow string array from `row` on, and give the first row not done.

        `width` is that of an entry of `index`: 4 or 8 for offsets, 16 for views. `ends` has a 64-bit offset
        into `keys` for each row, and one more; the one for `row` says where to start.
        """

@final
class Matcher:
    def __call__(self, text: str) -> bool: ...
    def locate(self, text: str, /) -> int | None:
        """For LIKE, what the reference's `locate` gives."""
    def fill_mask(
        self,
        width: int,
        first_row: int,
        validity: Buffer,
        index: Buffer,
        data: tuple[Buffer, ...],
        row: int,
        stop: int,
        mask: Buffer,
        /,
    ) -> int:
        """Set the bit of each row that matches, from `row` to `stop`, and give the first row not done."""

@final
class CaseFunction:
    def __new__(
        cls, reference: Callable[..., Any], by_release: dict[str, Any], mode: str
    ) -> CaseFunction: ...
    def __call__(self, *arguments: Any, **options: Any) -> Any: ...
