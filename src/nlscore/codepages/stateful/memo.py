"""The steps that a page with a shift state has taken, kept so that one tight loop can take them again.

A memo is a tree of nodes, each of 256 entries, with a root for each state. An entry is 0 until it is
learned, and then holds, from its low bits up, the next node, a kind and a payload.

- In reading, each byte picks an entry. The payload is a unit.
- In writing, a unit's high byte picks a node, and its low byte an entry. The payload is the bytes to
  write, the first one lowest, and the kind is their count.

The rules stay in each page's `write_one` and `read_one`: a memo knows only what those have answered.
"""

from array import array
from typing import TypeAlias

Entries: TypeAlias = "array[int]"

NODE_BITS, KIND_BITS = 13, 3
PAYLOAD_SHIFT = NODE_BITS + KIND_BITS
LONGEST_SPELLING = 6

# The kinds in reading: the sequence goes on, ends with no text, ends with a unit, or did so a byte ago.
ONWARD, SILENT, SPOKEN, SPOKEN_EARLIER = range(1, 5)

_BLANK_NODE = array("Q", [0]) * 0x100


def unpacked(entry: int) -> tuple[int, int, int]:
    """The next node, the kind and the payload."""
    return entry % (1 << NODE_BITS), (entry >> NODE_BITS) % (1 << KIND_BITS), entry >> PAYLOAD_SHIFT


class Memo:
    """It grows as it is used, so it belongs to one thread. No page needs half of the nodes that fit."""

    def __init__(self) -> None:
        self.entries = array("Q")
        self.states: dict[int, int] = {}
        self._roots: dict[int, int] = {}

    def root(self, state: int) -> int:
        if state not in self._roots:
            node = self._new_node()
            self.states[node] = state
            self._roots[state] = node
        return self._roots[state]

    def learn_writing(self, state: int, character: str, data: bytes, after: int) -> None:
        if len(data) <= LONGEST_SPELLING:
            path = ord(character).to_bytes(2, "big")
            self._learn(state, path, after, len(data), int.from_bytes(data, "little"))

    def learn_reading(self, state: int, seen: bytes, used: int, text: str, after: int) -> None:
        """`seen` is all that had to be read to know that its first `used` bytes are `text`."""
        if used == len(seen):
            self._learn(state, seen, after, SPOKEN if text else SILENT, ord(text or "\0"))
        elif used == len(seen) - 1 and text:
            self._learn(state, seen, after, SPOKEN_EARLIER, ord(text))

    def _learn(self, state: int, path: bytes, after: int, kind: int, payload: int) -> None:
        node = self.root(state)
        for byte in path[:-1]:
            place = node << 8 | byte
            if not self.entries[place]:
                self.entries[place] = ONWARD << NODE_BITS | self._new_node()
            node = self.entries[place] % (1 << NODE_BITS)
        self.entries[node << 8 | path[-1]] = payload << PAYLOAD_SHIFT | kind << NODE_BITS | self.root(after)

    def _new_node(self) -> int:
        self.entries += _BLANK_NODE
        return (len(self.entries) >> 8) - 1
