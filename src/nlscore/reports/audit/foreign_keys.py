"""Which rows of a child lose their parent, or find another."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, count, repeat
from operator import ge
from typing import NamedTuple

from attrs import evolve

from nlscore.databases.collations import quietly
from nlscore.databases.database import Cell
from nlscore.databases.schema import ForeignKey
from nlscore.protocol import BaseCollator
from nlscore.reports.audit.contents import NULL, Contents, Others, Texts, chosen, joined, packed_table
from nlscore.reports.audit.findings import FOREIGN_KEY, INCONSISTENT, ORPHAN, AuditFinding
from nlscore.reports.audit.moves import SIDES, SOURCE, Move, ignored_only
from nlscore.reports.audit.reporting import Pair, Subject
from nlscore.reports.diff.joins import match_changes
from nlscore.reports.rows.keys import first_equals, sort_keys_in


class _Link(NamedTuple):
    """A column of the parent and the child's for it. On one side, equal cells have equal numbers."""

    parent: Iterable[Cell]
    child: Iterable[Cell]


def check_foreign_key(
    child: Contents, parent: Contents, key: ForeignKey, has_rows: bool, most: int | None
) -> Iterator[AuditFinding]:
    names = zip(key.parent_columns, key.columns, strict=True)
    columns = [(parent.columns[theirs], child.columns[own]) for theirs, own in names]
    moves = [_shared_move(*pair) for pair in columns]
    subject = Subject(FOREIGN_KEY, key.name, child, key.columns, (parent, key.parent_columns), moves, most)
    if not has_rows and (laxer := ignored_only(moves, SOURCE)):
        yield subject.finding("split", 0, (), laxer)
    # A row with a null needs no parent, and one that cannot load has been reported.
    mask = child.present(key.columns, key.columns)
    links = [_links(*pair, move) for pair, move in zip(columns, moves, strict=True)]
    old, new = (_first_equals([link[side] for link in links], mask) for side in SIDES)
    parents, found = parent.rows, defaultdict(list)
    rows = array("I", chosen(range(child.rows), mask))
    for change, index, other in match_changes(old, new, parents) if old != new else ():
        relations = ("equal", "unequal") if old[index] == old[other] else ("unequal", "equal")
        found[change.value].append(Pair(rows[index - parents], other, *relations))
    for index in compress(count(parents), map(ge, old[parents:], repeat(parents))):
        if new[index] >= parents:
            found[ORPHAN].append(Pair(rows[index - parents]))
        if key.enforced:
            found[INCONSISTENT].append(Pair(rows[index - parents]))
    for kind, pairs in found.items():
        detail = parent.table.label + "; the source does not enforce this key" * (not key.enforced)
        yield subject.finding(kind, len(pairs), pairs, detail if kind == ORPHAN else parent.table.label)


def _shared_move(parent: Texts | Others, child: Texts | Others) -> Move | None:
    """The parent's collation decides. A varchar that meets an nvarchar is widened, and never the reverse."""
    if not (isinstance(parent, Texts) and isinstance(child, Texts)):
        return None
    before, after = map(_wider, parent.move.collators, child.move.collators)
    return (
        parent.move
        if (before, after) == parent.move.collators
        else evolve(parent.move, collators=(before, after))
    )


def _wider(parent: BaseCollator, child: BaseCollator) -> BaseCollator:
    if getattr(parent, "code_page", None) and not getattr(child, "code_page", None):
        return quietly(parent.collation.name) if hasattr(parent, "collation") else parent
    return parent


def _links(parent: Texts | Others, child: Texts | Others, move: Move | None) -> list[_Link]:
    if isinstance(parent, Others) and isinstance(child, Others):
        return [_Link(parent.cells, child.cells)] * len(SIDES)
    assert isinstance(parent, Texts)
    assert isinstance(child, Texts)
    assert move
    links = []
    for of_parent, of_child in _classes(parent, child, move):
        links.append(_Link(parent.by_row(of_parent), child.by_row(of_child)))
    return links


def _classes(parent: Texts, child: Texts, move: Move) -> Iterator[tuple[Sequence[int], Sequence[int]]]:
    """For each side, a number for each code of the parent and of the child."""
    codes = dict(zip(parent.values, count()))
    # Mostly each value is spelt as its parent's, and nothing need be weighed again.
    if move == parent.move == child.move and all(map(codes.__contains__, child.values)):
        in_parent = [*map(codes.__getitem__, child.values), NULL]
        for classes in map(parent.classes_on, SIDES):
            yield classes, list(map(classes.__getitem__, in_parent))
        return
    has_refused = bool(parent.refused or child.refused)
    for side in SIDES:
        # A padded child loses its spaces on the way to the parent's type.
        own = child.move.weighed(side, child.values, False)
        table = packed_table(move.weighed(side, [*parent.values, *own], has_refused))
        firsts = first_equals(table, sort_keys_in(table, move.collators[side]))
        yield [*firsts[: len(codes)], NULL], [*firsts[len(codes) :], NULL]


def _first_equals(links: Sequence[_Link], mask: bytes | None) -> Sequence[int]:
    """The parent's rows and then the child's chosen ones, each as the index of the first that it equals."""
    parents, children = joined([link.parent for link in links]), joined([link.child for link in links])
    seen: dict[Cell, int] = {}
    return array("I", list(map(seen.setdefault, chain(parents, chosen(children, mask)), count())))
