"""The names of Unicode's blocks."""

import json
from bisect import bisect_right
from functools import cache

from nlscore.tables.compiled.container import Container, bundled

NO_BLOCK = "No Block"


@cache
def _blocks() -> list[tuple[int, int, str]]:
    """The start, stop and name of each block, in order."""
    container = Container(bundled("uca/blocks.nls"), "blocks")
    with container.decoding():
        return [(start, stop, name) for start, stop, name in json.loads(container.section("blocks"))]


def block_of(character: str) -> str:
    """The name of the character's block in Unicode 17, such as `Basic Latin`, or `No Block`."""
    blocks, code_point = _blocks(), ord(character)
    _, stop, name = blocks[bisect_right(blocks, code_point, key=lambda block: block[0]) - 1]
    return name if code_point < stop else NO_BLOCK
