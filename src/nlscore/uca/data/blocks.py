"""The names of Unicode's blocks."""

import json
import re
from bisect import bisect_right
from functools import cache

from nlscore.errors import unknown_name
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


def block_named(name: str) -> tuple[str, range]:
    """A block's own name and its code points. Case, spaces, hyphens and underscores do not matter."""
    for start, stop, known in _blocks():
        if _folded(known) == _folded(name):
            return known, range(start, stop)
    raise unknown_name("Unicode block", name, (known for _, _, known in _blocks()))


def _folded(name: str) -> str:
    return re.sub("[ _-]", "", name).casefold()
