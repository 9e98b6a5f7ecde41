"""Lists of sides: `all` spelt out as every release, and a run of releases shortened to its ends."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from nlscore.hooks.registry import registry
from nlscore.sides.lookup import lookup

ALL = "all"

_SHORTEST_RANGE = 3


def split_names(names: str) -> list[str]:
    return [name.strip() for name in names.split(",")]


def expanded(side: str) -> list[str]:
    """One side for each release where `all` stands for a release, as in `all:sv-SE` or `ntfs:all`."""
    parts = side.split(":")
    place = next((place for place, part in enumerate(parts[:2]) if part.casefold() == ALL), None)
    if place is None or registry().knows(ALL) or (place and "RELEASE" not in lookup(side)[1].argument):
        return [side]
    return [
        ":".join([*parts[:place], release.name, *parts[place + 1 :]]) for release in registry().releases()
    ]


def in_locale(side: str, locale: str | int) -> str:
    """The name of a side that leaves its locale open, with that locale in its place."""
    colons = lookup(side)[1].argument.partition("LOCALE")[0].count(":")
    return f"{side}{':' * max(1, colons - side.count(':'))}{locale}"


def summary(sides: Iterable[str]) -> str:
    """`nt4 to 2003, 10, uca`. A range leaves out no release that lies between its ends."""
    return ", ".join(
        f"{run[0]} to {run[-1]}" if len(run) >= _SHORTEST_RANGE else ", ".join(run) for run in _runs(sides)
    )


def _runs(sides: Iterable[str]) -> list[list[str]]:
    # A release with no year, such as one that the user added, has no place that a reader could guess.
    dated = [release.name for release in registry().releases() if release.year]
    following = dict(pairwise(dated))
    runs: list[list[str]] = []
    awaited: dict[str, list[str]] = {}
    for side in dict.fromkeys(sides):
        if (run := awaited.pop(side, None)) is None:
            runs.append(run := [])
        run.append(side)
        awaited.update(dict.fromkeys(_successors(side, following), run))
    return runs


def _successors(side: str, following: dict[str, str]) -> Iterator[str]:
    parts = side.split(":")
    for place, part in enumerate(parts[:2]):
        if part in following:
            yield ":".join([*parts[:place], following[part], *parts[place + 1 :]])
