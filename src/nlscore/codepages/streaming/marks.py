"""Byte-order marks, which files have and Windows' conversion functions know nothing of."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

MARK = "\ufeff"

# UTF-32LE's mark starts as UTF-16LE's does, so it comes first.
MARKS = {
    12000: codecs.BOM_UTF32_LE,
    12001: codecs.BOM_UTF32_BE,
    65001: codecs.BOM_UTF8,
    1200: codecs.BOM_UTF16_LE,
    1201: codecs.BOM_UTF16_BE,
}
_MARKED_NAMES = {"utf8sig": (65001,), "utf8bom": (65001,), "utf16": (1200, 1201), "utf32": (12000, 12001)}


def marked_pages(name: str) -> tuple[int, ...]:
    """For a name such as `utf-16`, the pages among which a mark decides. The first is the usual one."""
    return _MARKED_NAMES.get(re.sub(r"[\s_-]", "", name.lower()), ())


def announced_pages(pieces: Iterable[bytes]) -> tuple[list[int], Iterator[bytes]]:
    """The pages whose mark opens the input, and the whole input. It waits only within a possible mark."""
    rest, head = iter(pieces), b""
    for piece in rest:
        head += piece
        if not any(mark != head and mark.startswith(head) for mark in MARKS.values()):
            break
    return [number for number, mark in MARKS.items() if head.startswith(mark)], chain([head], rest)
