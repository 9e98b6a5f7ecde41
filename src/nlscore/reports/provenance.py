"""What a report must say about the tables behind it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from attrs import evolve, frozen

from nlscore.collation.doubts.warning import warn
from nlscore.collation.doubts.watch import Watch
from nlscore.protocol import BaseCollator
from nlscore.reports.losses import Loss, loss_in
from nlscore.reports.rows.table import Table

_LONGEST_EXAMPLE = 40


@frozen
class Side:
    """One party to a report, and the sort table that it ran on, where one plays a part.

    `altered` counts the values that its code page cannot hold, and that were compared as it stores them.
    `caveats` hold whatever the values, and `doubts` are those that the report's own values meet.
    """

    label: str
    table: str | None = None
    stand_in: bool = False
    caveats: tuple[str, ...] = ()
    altered: int = 0
    doubts: tuple[str, ...] = ()


def side_of(collator: BaseCollator) -> Side:
    table = collator.table_title or collator.stand_in
    return Side(collator.label, table, collator.stand_in is not None, collator.caveats)


def told_apart(sides: Iterable[Side]) -> tuple[Side, ...]:
    """The sides, numbered where two have the same label."""
    sides = tuple(sides)
    labels = [side.label for side in sides]
    return tuple(
        evolve(side, label=f"{side.label} (side {number})") if labels.count(side.label) > 1 else side
        for number, side in enumerate(sides, 1)
    )


def sides_with_losses(
    collators: Sequence[BaseCollator],
    table: Table,
    of_tables: bool = False,
    *,
    parent: Table | None = None,
    pattern: str | None = None,
) -> tuple[tuple[Side, ...], tuple[str, ...]]:
    """The sides with their doubts and counts of altered values, and a note on each that has such a count.

    A side that was built with `exact="values"` raises here, at its first doubtful value.
    """
    sides, notes = [], []
    for side, collator in zip(told_apart(map(side_of, collators)), collators, strict=True):
        watch = Watch(collator)
        watch.see([pattern], lambda _: "the pattern")
        _look_at(watch, table, "" if of_tables else "line {}")
        if parent is not None:
            _look_at(watch, parent, "line {} of the parent")
        loss = loss_in(table, collator)
        sides.append(evolve(side, altered=loss.values if loss else 0, doubts=tuple(watch.sentences())))
        if loss:
            notes.append(_on_loss(side, loss, "character" if of_tables else "value", not of_tables))
    return tuple(sides), tuple(notes)


def _look_at(watch: Watch, table: Table, place: str) -> None:
    for indexes, columns in table.blocks() if watch.is_looking else ():
        for cells in columns:
            watch.see(cells, lambda at, indexes=indexes: place.format(table.lines[indexes[at]]))  # type: ignore[misc]


def loss_notes(
    sides: Sequence[Side], collators: Sequence[BaseCollator], table: Table, noun: str
) -> tuple[str, ...]:
    """The same notes for a further table."""
    losses = zip(sides, (loss_in(table, collator) for collator in collators), strict=True)
    return tuple(_on_loss(side, loss, noun, True) for side, loss in losses if loss)


def _on_loss(side: Side, loss: Loss, noun: str, with_example: bool) -> str:
    text, stored = (text[:_LONGEST_EXAMPLE] + "…" * (len(text) > _LONGEST_EXAMPLE) for text in loss[2:])
    example = f' On line {loss.line}, "{text}" becomes "{stored}".' * with_example
    return (
        f"The code page of {side.label} cannot hold {counted(loss.values, noun)}, "
        f"which it converts before it compares.{example}"
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str]) -> str:
    """`a, b and c`."""
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def sharers(sides: Sequence[Side]) -> dict[str, list[str]]:
    """The labels of the sides on each table that several share, unless it is the own table of them all."""
    by_table = defaultdict(list)
    for side in sides:
        if side.table is not None:
            by_table[side.table].append(side)
    return {
        table: [side.label for side in group]
        for table, group in by_table.items()
        if len(group) > 1 and any(side.stand_in for side in group)
    }


def warn_of(sides: Iterable[Side]) -> None:
    """For a program that reads a report's findings, and not its notes."""
    for doubt in dict.fromkeys(doubt for side in sides for doubt in side.doubts):
        warn(doubt)


def notes_on(sides: Sequence[Side]) -> tuple[str, ...]:
    """Every doubt once, and then which sides share a stand-in, if that may hide a difference."""
    doubts = dict.fromkeys(doubt for side in sides for doubt in side.doubts)
    doubted = {side.label for side in sides if side.doubts}
    return *doubts, *(
        f"{listed(labels)} share a stand-in, so what differs between their own tables may not show here."
        for labels in sharers(sides).values()
        if doubted.intersection(labels)
    )
