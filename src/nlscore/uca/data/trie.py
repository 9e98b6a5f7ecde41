"""A 32-bit value for every code point, in two stages: equal blocks are stored once."""

import sys
from array import array
from collections.abc import Mapping

from nlscore.tables.compiled.container import Container, pack_integers, unpack_integers

_SHIFT = 7
_BLOCK = 1 << _SHIFT
_BLOCKS = (sys.maxunicode + 1) >> _SHIFT


def trie_sections(values: Mapping[int, int]) -> dict[str, bytes]:
    """The sections of a trie. Code points that `values` lacks get zero."""
    flat = array("I", [0]) * (sys.maxunicode + 1)
    for code_point, value in values.items():
        flat[code_point] = value
    offsets: dict[bytes, int] = {}
    index = [
        offsets.setdefault(pack_integers("I", flat[start : start + _BLOCK]), len(offsets) * _BLOCK)
        for start in range(0, len(flat), _BLOCK)
    ]
    return {"index": pack_integers("I", index), "values": b"".join(offsets)}


class Trie:
    def __init__(self, container: Container) -> None:
        self.index = unpack_integers("I", container.section("index"))
        self.values = unpack_integers("I", container.section("values"))
        if len(self.index) != _BLOCKS or max(self.index) + _BLOCK > len(self.values):
            raise ValueError("the trie's index does not fit its values")

    def __getitem__(self, code_point: int) -> int:
        return self.values[self.index[code_point >> _SHIFT] + code_point % _BLOCK]
