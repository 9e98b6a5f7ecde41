"""The order of SQL Server's type `uniqueidentifier`."""

import re
from typing import NoReturn

from attrs import frozen

from nlscore.collation.composition import Recipe
from nlscore.errors import InputError, UnsupportedError
from nlscore.limits import checked
from nlscore.protocol import BaseCollator, Level, Step, Trace

_GROUP = "([0-9a-fA-F]{%d})"
_GUID = re.compile("-?".join(_GROUP % digits for digits in (8, 4, 4, 4, 12)))
_LITTLE_ENDIAN_GROUPS = 3


def _groups(text: str) -> list[tuple[int, bytes]]:
    """Where each of the five groups starts, and its bytes in the order in which SQL Server stores them."""
    if not checked(text):
        return []
    braces = text[0] == "{" and text[-1] == "}"
    found = _GUID.fullmatch(text, braces, len(text) - braces)
    if not found or text.count("-") not in (0, 4):
        raise InputError(
            f"{text[:80]!r} is not a uniqueidentifier, such as 6F9619FF-8B86-D011-B42D-00C04FC964FF"
        )
    return [
        (found.start(index + 1), bytes.fromhex(digits)[:: -1 if index < _LITTLE_ENDIAN_GROUPS else 1])
        for index, digits in enumerate(found.groups())
    ]


@frozen(repr=False)
class GuidCollator(BaseCollator):
    """Compares the five groups of a GUID from the last to the first."""

    whole_values_only = True
    """A part of a value is no value, so a report must not weigh one to find the cause of a change."""

    @property
    def label(self) -> str:
        return "SQL Server uniqueidentifier"

    @property
    def version(self) -> str:
        return "uniqueidentifier"

    def sort_key(self, text: str) -> bytes:
        return b"".join(stored for _, stored in reversed(_groups(text)))

    def trace(self, text: str) -> Trace:
        groups = list(enumerate(_groups(text)))
        edges = [0, *(start for _, (start, _) in groups[1:]), len(text)]
        steps = tuple(Step(edges[at], edges[at + 1], "group", (stored,)) for at, (_, stored) in groups)
        owners = tuple(at for at, (_, stored) in reversed(groups) for _ in stored)
        return Trace(text, steps, (Level("GUID", self.sort_key(text), owners),))

    def _refuse_search(self, text: str, needle: str) -> NoReturn:
        raise UnsupportedError("a uniqueidentifier has no parts to search; search its text with a collation")

    find = rfind = startswith = endswith = _refuse_search  # type: ignore[assignment]

    def __repr__(self) -> str:
        return "uniqueidentifier()"

    def __reduce__(self) -> Recipe:
        return uniqueidentifier, ()


def uniqueidentifier() -> BaseCollator:
    """The order of GUIDs in SQL Server, where the last group counts most.

    A value is a GUID in either letter case, with or without hyphens and braces. The empty string, which is
    how exports spell NULL, sorts first. Any other text raises `InputError`.
    """
    return GuidCollator()
