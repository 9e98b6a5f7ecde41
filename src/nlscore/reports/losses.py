"""Counts the values that a side cannot hold as they are, as a varchar column cannot."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from nlscore.protocol import BaseCollator
from nlscore.reports.rows.table import Table


class Loss(NamedTuple):
    """How many values a side alters by storing them, and the first such cell."""

    values: int
    line: int
    text: str
    stored: str


def loss_in(table: Table, collator: BaseCollator) -> Loss | None:
    stored = getattr(collator, "stored", None)
    if stored is None or getattr(collator, "code_page", ...) is None:  # nvarchar has no page
        return None
    altered = _altered(table, stored)
    for index, text, as_stored in altered:
        return Loss(1 + sum(1 for _ in altered), table.lines[index], text, as_stored)
    return None


def _altered(table: Table, stored: Callable[[str], str]) -> Iterator[tuple[int, str, str]]:
    """The first altered cell of each row. Only those with a character that is lost on its own are tried."""
    is_lost = cache(lambda character: stored(character) != character)
    for indexes, columns in table.blocks():
        characters = set("".join("".join(filter(None, cells)) for cells in columns))
        if lost := set(filter(is_lost, characters)):
            for index, row in zip(indexes, zip(*columns, strict=True), strict=True):
                for text in row:
                    if text and not lost.isdisjoint(text) and (as_stored := stored(text)) != text:
                        yield index, text, as_stored
                        break
