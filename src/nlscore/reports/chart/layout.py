"""The rows of each side, what moved between two sides, and which of their rows stand abreast."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from attrs import frozen

from nlscore import limits
from nlscore.collation import Collator
from nlscore.errors import LimitError, UnsupportedError
from nlscore.profile import WindowsProfile
from nlscore.protocol import BaseCollator
from nlscore.reports.chart.repertoire import contractions, repertoire
from nlscore.reports.diff.comparison import Party
from nlscore.reports.diff.findings import Change
from nlscore.reports.diff.orders import order_changes
from nlscore.reports.provenance import Side, notes_on, sides_with_losses, warn_of
from nlscore.reports.rows.intake import table_of
from nlscore.reports.rows.keys import sort_keys_in
from nlscore.reports.rows.ranking import Ranking
from nlscore.sides import Sides
from nlscore.sides.naming import split_names

REGROUP = "regroup"

_OF_WEIGHT = (Change.LOST_WEIGHT, Change.GAINED_WEIGHT)


class ChartEntry(NamedTuple):
    """A character or a sequence of them, its sort key, and its weights at the second level."""

    text: str
    key: bytes
    accent: bytes


class ChartRow(NamedTuple):
    """The entries that share a primary weight, in order.

    For entries without one, `primary` is empty and `level` names the first level at which they count, or
    is None if they equal the empty string. `spelling` gives the letters that a longer weight is made of.
    """

    primary: bytes
    level: str | None
    entries: tuple[ChartEntry, ...]
    spelling: tuple[str, ...] = ()


@frozen
class Chart:
    """One order, or two abreast. Each of `lines` has a row, or None, for each side.

    `changes` has an item for each text that moved. Its value is a kind of change as `diff` spells it, or
    `regroup` for a text that keeps its place in the order but shares its primary weight with others.
    """

    sides: tuple[Side, ...]
    scope: str
    lines: tuple[tuple[ChartRow | None, ...], ...]
    changes: Mapping[str, str]
    notes: tuple[str, ...]

    def rows(self, side: int = 0) -> list[ChartRow]:
        """The rows of one side, by its index."""
        return [row for line in self.lines if (row := line[side])]


def chart(
    sides: str | Iterable[Party],
    texts: Iterable[str | None] | None = None,
    *,
    code_pages: Sequence[int | str] = (),
    blocks: Sequence[str] = (),
) -> Chart:
    """The order of one side, or of two with what moved between them. `write` makes a page of it.

    It covers the characters of `texts`, of the `code_pages` and of the Unicode `blocks` together. If you give
    none, it covers the ANSI code page of each side's locale or collation, or else 1252. The contractions
    that a Windows order makes of those characters, such as Czech `ch`, stand in their place.
    """
    collators = chartable(sides)
    scope, characters = repertoire(collators, texts, code_pages, blocks)
    if not characters:
        raise UnsupportedError("there is no character to chart")
    if len(characters) > limits.CHART_CHARACTERS:
        raise LimitError(f"{len(characters):,} characters are past a chart's {limits.CHART_CHARACTERS:,}")
    charted = sorted(characters.union(*(contractions(collator, characters) for collator in collators)))
    described, notes = sides_with_losses(collators, table_of(charted), of_tables=True)
    panels = [_rows(collator, charted) for collator in collators]
    warn_of(described)
    if len(panels) == 1:
        return Chart(described, scope, tuple((row,) for row in panels[0]), {}, notes_on(described) + notes)
    return Chart(
        described, scope, *_abreast(panels, _changes(collators, charted)), notes_on(described) + notes
    )


def chartable(sides: str | Iterable[Party]) -> list[BaseCollator]:
    parties = split_names(sides) if isinstance(sides, str) else list(sides)
    collators = Sides(Collator(p) if isinstance(p, WindowsProfile) else p for p in parties).collators()
    if len(collators) > 2:
        raise UnsupportedError(f"a chart takes one side or two, such as xp,10, and not {len(collators)}")
    for collator in collators:
        if getattr(collator, "whole_values_only", False):
            raise UnsupportedError(f"{collator.label} orders whole values, so it has no chart of characters")
    return collators


def _rows(collator: BaseCollator, texts: Sequence[str]) -> list[ChartRow]:
    blank = collator.trace("").levels
    weighed = []
    for key, text in sorted(zip(collator.sort_keys(texts), texts, strict=True)):
        levels = collator.trace(text).levels
        # A padded order gives even the empty string weights.
        counting = (
            own.name
            for own, empty in zip_longest(levels, blank)
            if own and own.weights != (empty and empty.weights)
        )
        level = next(counting, None)
        primary = levels[0].weights if levels and level == levels[0].name else b""
        weighed.append(((primary, level), ChartEntry(text, key, levels[1].weights if levels[1:] else b"")))
    rows = [
        ChartRow(primary, level, tuple(entry for _, entry in members))
        for (primary, level), members in groupby(weighed, key=lambda member: member[0])
    ]
    letters = {row.primary: row.entries[0].text for row in rows if row.primary}
    return [row._replace(spelling=_spelling(row.primary, letters)) for row in rows]


def _spelling(primary: bytes, letters: Mapping[bytes, str]) -> tuple[str, ...]:
    """`s` and `s` for the weight of `ß`, and nothing for a weight that is not made of others."""
    parts, start = [], 0
    for end in range(1, len(primary) + 1):
        if primary[start:end] in letters:
            parts.append(letters[primary[start:end]])
            start = end
    return tuple(parts) if len(parts) > 1 and start == len(primary) else ()


def _changes(collators: Sequence[BaseCollator], texts: Sequence[str]) -> dict[str, str]:
    """One change for each text. The merges and splits that a change of weight brings are no further news."""
    table = table_of([*texts, ""])
    before, after = (Ranking(table, sort_keys_in(table, collator)) for collator in collators)
    found = [(change, *pair) for change, pairs in order_changes(before, after, len(texts)) for pair in pairs]
    reweighed = {index: change for change, index, _ in found if change in _OF_WEIGHT}
    others = {index: change for change, index, other in found if other not in reweighed}
    return {texts[index]: change.value for index, change in (others | reweighed).items()}


def _abreast(
    panels: Sequence[Sequence[ChartRow]], changes: dict[str, str]
) -> tuple[tuple[tuple[ChartRow | None, ...], ...], dict[str, str]]:
    """Pair each row with the one that holds most of its unmoved entries. Such pairs never cross."""
    before, after = (
        {entry.text: place for place, row in enumerate(rows) for entry in row.entries} for rows in panels
    )
    still = {text: (place, after[text]) for text, place in before.items() if text not in changes}
    partners: dict[int, int] = {}
    taken: set[int] = set()
    for (left, right), _ in Counter(still.values()).most_common():
        if left not in partners and right not in taken:
            partners[left] = right
            taken.add(right)
    regrouped = {text: REGROUP for text, (left, right) in still.items() if partners.get(left) != right}
    return tuple(_lines(panels[0], panels[1], partners)), changes | regrouped


def _lines(
    before: Sequence[ChartRow], after: Sequence[ChartRow], partners: Mapping[int, int]
) -> Iterator[tuple[ChartRow | None, ChartRow | None]]:
    done = 0
    for place, row in enumerate(before):
        if place in partners:
            yield from ((None, alone) for alone in after[done : partners[place]])
            done = partners[place] + 1
        yield row, after[partners[place]] if place in partners else None
    yield from ((None, alone) for alone in after[done:])
