"""A collator's doubts in the form that is quick to test: a byte of marks for each UTF-16 unit."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from nlscore._support.utf16 import to_units
from nlscore.hooks.doubts import Doubt
from nlscore.tables.weights import UNIT_COUNT

# The kernel reads the same bits.
ANYWHERE, LEADING = 1, 2

_SURROGATES = slice(0xD800, 0xE000)


class Concern(NamedTuple):
    """One doubt of one order. Without `marks` it is about every value."""

    marks: bytes | None
    reason: str = ""
    remedy: str = ""


def marks_of(units: Iterable[range], mark: int = ANYWHERE) -> bytes:
    marks = bytearray(UNIT_COUNT)
    for span in units:
        marks[span.start : span.stop] = bytes([mark]) * len(span)
    return bytes(marks)


def concern_of(doubt: Doubt, remedy: str = "") -> Concern:
    marks = None if doubt.units is None else marks_of(doubt.units, LEADING if doubt.leading else ANYWHERE)
    return Concern(marks, doubt.reason, doubt.remedy or remedy)


def cleared(marks: bytes | bytearray, unwanted: bytes) -> bytes:
    return (_as_number(marks) & ~_as_number(unwanted)).to_bytes(UNIT_COUNT, "little")


def _as_number(marks: bytes | bytearray) -> int:
    return int.from_bytes(marks, "little")


def is_marked(marks: bytes | bytearray, character: str, leads: bool) -> bool:
    first, *others = (marks[ord(unit)] for unit in to_units(character))
    return bool(first & (ANYWHERE | LEADING * leads) or any(mark & ANYWHERE for mark in others))


class Concerns:
    """All the doubts of one collator."""

    def __init__(self, concerns: Sequence[Concern]) -> None:
        self.each = concerns
        self.whole = next((concern for concern in concerns if concern.marks is None), None)

    def __bool__(self) -> bool:
        return bool(self.each)

    @cached_property
    def marks(self) -> bytes:
        if self.whole:
            return bytes([ANYWHERE]) * UNIT_COUNT
        union = 0
        for concern in self.each:
            union |= _as_number(concern.marks or b"")
        return union.to_bytes(UNIT_COUNT, "little")

    @cached_property
    def suspects(self) -> re.Pattern[str]:
        """Finds every marked character, and some that `is_marked` then clears."""
        runs = (run.span() for run in re.finditer(b"[^\0]+", self.marks))
        members = "".join(f"\\u{start:04x}-\\u{stop - 1:04x}" for start, stop in runs)
        if any(self.marks[_SURROGATES]):
            members += "\\U00010000-\\U0010ffff"
        return re.compile(f"[{members}]" if members else "(?!)")

    def met_in(self, text: str, marks: bytes | bytearray) -> Iterator[tuple[str, Concern]]:
        """Each character of the text that `marks` has, and the first concern that it meets."""
        for found in self.suspects.finditer(text):
            character, leads = found[0], found.start() == 0
            if is_marked(marks, character, leads):
                yield character, next(c for c in self.each if is_marked(c.marks or marks, character, leads))
