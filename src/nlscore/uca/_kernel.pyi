from array import array
from collections.abc import Callable

class KeyMaker:
    def __init__(
        self,
        characters: tuple[array[int], array[int], array[int]],
        table: tuple[array[int], array[int], array[int], array[int], array[int], int],
        levels: tuple[bool, ...],
        options: tuple[bool, bool, int],
        weights: tuple[bytes, bytes],
        limit: tuple[int, Callable[[str], None]],
    ) -> None: ...
    def sort_key(self, text: str, /) -> bytes: ...
