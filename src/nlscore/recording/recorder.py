"""Putting the questions to a system, and writing its answers as JSON Lines."""

import gzip
import json
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from functools import cache, partial
from typing import BinaryIO

from nlscore._support.version import VERSION
from nlscore.codepages import all_code_pages
from nlscore.errors import ApproximateTableWarning
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile
from nlscore.recording.answers import Checker
from nlscore.recording.questions import code_pages, collation, domains, mappings
from nlscore.recording.rows import HEADER, Row
from nlscore.recording.win32 import System

Part = Callable[[], Iterable[Row]]


def parts_for(system: System, only_collation: bool) -> list[Part]:
    """The questions, in parts by which to show progress."""
    if only_collation:
        return [*collation.PARTS]
    pages = [page for page in all_code_pages() if system.has_code_page(page.number)]
    return [
        *collation.PARTS,
        *mappings.PARTS,
        *(partial(code_pages.of_page, page) for page in pages),
        *domains.PARTS,
    ]


class Recorder:
    """`release` is what the system's answers are to be filed under, if that is known."""

    def __init__(self, system: System, release: str | None) -> None:
        self._system, self._release = system, release
        self._has_locale = cache(system.has_locale)
        self._checker = Checker(WindowsProfile(release or DEFAULT_RELEASE))

    def write(
        self, parts: Iterable[Part], file: BinaryIO, packed: bool, advance: Callable[[int], None]
    ) -> int:
        """Write the recording, and give the number of results."""
        count, labels = 0, {"releases": [self._release]} if self._release else {}
        # Neither a name nor a time goes into the gzip header.
        packing = gzip.GzipFile("", "wb", 6, file, mtime=0) if packed else nullcontext(file)
        with packing as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore", ApproximateTableWarning)
            stream.write(_line(self._header()))
            for part in parts:
                lines = [_line(row | labels) for question in part() for row in self._rows(question)]
                stream.write(b"".join(lines))
                count += len(lines)
                advance(1)
        return count

    def _header(self) -> Row:
        return {
            "op": HEADER,
            "nlscore": VERSION,
            "release": self._release,
            "build": self._system.build,
            "sort_version": f"{self._system.sort_version:08x}",
            "wine": self._system.wine,
        }

    def _rows(self, question: Row) -> Iterator[Row]:
        """A block that nlscore gets wrong gives way to the parts that it gets wrong, if there are any."""
        field, parts = question.pop("parts", ("", ()))
        if not self._has_locale(question.get("locale", "en-US")) or not (row := self._answered(question)):
            return
        if parts and not self._checker.check(row).holds:
            singles = filter(None, (self._answered(question | {field: part}) for part in parts))
            if wrong := [single for single in singles if not self._checker.check(single).holds]:
                yield from wrong
                return
        elif parts and _maps_nothing(row):
            # Neither side maps any of it. Such blocks would make up most of the file.
            return
        yield row

    def _answered(self, question: Row) -> Row | None:
        answer = self._system.answer(question)
        return answer and question | answer


def _maps_nothing(row: Row) -> bool:
    if row["op"] == "encode":
        return len(set(bytes.fromhex(row["bytes"] or ""))) <= 1
    return bool(row["op"] == "map" and row["result"] == row["text"])


def _line(row: Row) -> bytes:
    return json.dumps(row, separators=(",", ":")).encode() + b"\n"
