from collections.abc import Sequence
from typing import Any

def split(
    data: bytes, fields: Sequence[tuple[int, int, int, int, int]], /
) -> tuple[int, int, int, list[list[Any]]]: ...
def number(cells: Sequence[Any], known: list[Any], slots: bytearray, /) -> bytes: ...
