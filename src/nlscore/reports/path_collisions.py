"""Paths that would land on one file or folder, in a checkout or an unpacked archive."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from attrs import define

from nlscore.protocol import BaseCollator

_NAME = re.compile(r"[^/\\]+")


class Sighting(NamedTuple):
    """The start of a listed path, up to the end of one of its names."""

    line: int
    path: str
    end: int
    is_folder: bool

    @property
    def spelling(self) -> str:
        """A folder keeps the separator after it."""
        return self.path[: self.end + 1]


@define
class _Entry:
    """A file or folder as the list spells it, on a system where every spelling is another name."""

    number: int
    name: str
    place: int
    """Entries that collide have one place."""
    sightings: list[Sighting]


def collisions(
    paths: Iterable[tuple[str, int]], collator: BaseCollator, repeats: bool
) -> Iterator[list[Sighting]]:
    """The groups that collide, among paths with their lines. `repeats` counts a file that is listed twice."""
    rivals = defaultdict(list)
    for entry in _entries(paths, collator):
        rivals[entry.place].append(entry)
    for entries in rivals.values():
        sightings = [seen for entry in entries for seen in entry.sightings[: None if repeats else 1]]
        # Folders that are spelled alike merge only because their parents do, and those are reported.
        is_merger = all(seen.is_folder for seen in sightings) and len({e.name for e in entries}) == 1
        if len(sightings) > 1 and not is_merger:
            yield sorted(sightings)


def _entries(paths: Iterable[tuple[str, int]], collator: BaseCollator) -> Iterable[_Entry]:
    key_of = cache(collator.sort_key)
    entries: dict[tuple[int, str], _Entry] = {}
    places: dict[tuple[int, bytes], int] = {}
    root = _Entry(0, "", 0, [])
    for path, line in paths:
        parent = root
        for found in _NAME.finditer(path):
            if (name := found[0]) == ".":
                continue
            if not (entry := entries.get((parent.number, name))):
                place = places.setdefault((parent.place, key_of(name)), len(places) + 1)
                entry = entries[parent.number, name] = _Entry(len(entries) + 1, name, place, [])
            # `find` and `dir /s /b` list a folder by itself too, where it looks like a file.
            if not (entry.sightings and entry.sightings[0].is_folder):
                if is_folder := found.end() < len(path):
                    entry.sightings.clear()
                entry.sightings.append(Sighting(line, path, found.end(), is_folder))
            parent = entry
    return entries.values()
