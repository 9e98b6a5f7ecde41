"""The loops that take a memo's steps again. The C kernel has the same two functions.

Each gives its output, and the index and root at which it stopped. The kernel may stop sooner.
"""

from nlscore.codepages.stateful.memo import ONWARD, SILENT, SPOKEN_EARLIER, Entries, unpacked


def replay_writing(entries: Entries, text: str, start: int, node: int, /) -> tuple[bytes, int, int]:
    output = bytearray()
    for index in range(start, len(text)):
        high, low = divmod(ord(text[index]), 0x100)
        row = entries[node << 8 | high] if high < 0x100 else 0
        if not (entry := row and entries[unpacked(row)[0] << 8 | low]):
            return bytes(output), index, node
        node, size, spelling = unpacked(entry)
        output += spelling.to_bytes(size, "little")
    return bytes(output), len(text), node


def replay_reading(entries: Entries, data: bytes, start: int, node: int, /) -> tuple[str, int, int]:
    characters, index, settled = [], start, (start, node)
    while index < len(data) and (entry := entries[node << 8 | data[index]]):
        node, kind, unit = unpacked(entry)
        index += kind != SPOKEN_EARLIER
        if kind != ONWARD:
            characters.append("" if kind == SILENT else chr(unit))
            settled = index, node
    return "".join(characters), *settled
