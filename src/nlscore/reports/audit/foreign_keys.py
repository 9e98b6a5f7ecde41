"""Which rows of a child lose their parent, or find another."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, count
from operator import gt
from typing import NamedTuple

from attrs import evolve

from nlscore.databases.collations import quiet_collator
from nlscore.databases.database import Cell
from nlscore.databases.numbering import NULL, Numbering, marks
from nlscore.databases.schema import ForeignKey
from nlscore.protocol import BaseCollator
from nlscore.reports.audit.contents import Contents, Others, Texts, joined, packed_table
from nlscore.reports.audit.findings import FOREIGN_KEY, INCONSISTENT, ORPHAN, AuditFinding
from nlscore.reports.audit.moves import DESTINATION, SIDES, SOURCE, Move, ignored_only
from nlscore.reports.audit.reporting import Pair, Subject
from nlscore.reports.diff.joins import match_changes
from nlscore.reports.rows.keys import first_equals, sort_keys_in

_Cells = tuple[Iterable[Cell], Iterable[Cell]]

# What a search for one text among the sorted values costs, in keys made in bulk.
_KEYS_A_SEARCH = 200


class _Spellings(NamedTuple):
    """Each code of the parent and of the child as an index in `texts`, whose first `shared` are parents."""

    parent: "array[int]"
    child: "array[int]"
    texts: list[str]
    shared: int


class _Link:
    """A column of the parent and the child's for it, as cells that are equal where the values are."""

    move: Move | None = None
    is_plain = True
    """Whether a child that is spelt as a parent equals that one, and no other, on both sides."""

    def __init__(self, parent: Others, child: Others) -> None:
        self._cells = parent.cells, child.cells

    def cells(self, side: int | None, children: Sequence[int] | None) -> _Cells:
        """The parent's, and those of the child's rows or of all. No side means spelling, if it `is_plain`."""
        parent, child = self._cells
        return parent, _picked(child, children)


class _TextLink(_Link):
    move: Move

    def __init__(self, parent: Texts, child: Texts) -> None:
        self._parent, self._child = parent, child
        # The parent's collation decides. A varchar that meets an nvarchar is widened, and never the reverse.
        before, after = map(_wider, parent.move.collators, child.move.collators)
        is_same = (before, after) == parent.move.collators
        self.move = parent.move if is_same else evolve(parent.move, collators=(before, after))
        # A padded child loses its spaces first. Only in SQLite does that depend on the side.
        in_source = self._spellings(SOURCE)
        trims_alike = child.move.trims[SOURCE] == child.move.trims[DESTINATION]
        self._spelt = in_source, in_source if trims_alike else self._spellings(DESTINATION)
        self.is_plain = is_same and trims_alike and not any(map(parent.has_ties, SIDES))

    def _spellings(self, side: int) -> _Spellings:
        numbering = Numbering()
        parent = numbering.numbers(self._parent.move.weighed(SOURCE, self._parent.values, False))
        shared = len(numbering.cells())
        child = numbering.numbers(self._child.move.weighed(side, self._child.values, False))
        parent.append(NULL)
        child.append(NULL)
        return _Spellings(parent, child, numbering.cells(), shared)

    def cells(self, side: int | None, children: Sequence[int] | None) -> _Cells:
        parent, child, texts, shared = self._spelt[side or SOURCE]
        of_child = map(child.__getitem__, _picked(self._child.codes, children))
        if side is None:
            return self._parent.codes, of_child
        if self.is_plain and (len(texts) - shared) * _KEYS_A_SEARCH < shared:
            classes = self._parent.classes_on(side)[:shared].tolist()
            found = (self._parent.class_of(side, text) for text in texts[shared:])
            classes += [-number if each is None else each for number, each in enumerate(found, 2)]
        else:
            table = packed_table(
                self.move.weighed(side, texts, bool(self._parent.refused or self._child.refused))
            )
            classes = list(first_equals(table, sort_keys_in(table, self.move.collators[side])))
        classes.append(NULL)
        of_parent = classes if self.is_plain else [classes[number] for number in parent]
        return self._parent.by_row(of_parent), map(classes.__getitem__, of_child)

    def strays(self) -> Iterator[int]:
        """The rows of the child that are spelt as no parent is."""
        _, child, texts, shared = self._spelt[SOURCE]
        by_row = self._child.marks(marks(bytes(shared) + b"\1" * (len(texts) - shared) + b"\0", child))
        return (found.start() for found in re.finditer(b"\1", by_row))


def _picked(cells: Sequence[Cell], rows: Sequence[int] | None) -> Iterable[Cell]:
    return cells if rows is None else map(cells.__getitem__, rows)


def _link(parent: Texts | Others, child: Texts | Others) -> _Link:
    if isinstance(parent, Texts) and isinstance(child, Texts):
        return _TextLink(parent, child)
    assert isinstance(parent, Others)
    assert isinstance(child, Others)
    return _Link(parent, child)


def _wider(parent: BaseCollator, child: BaseCollator) -> BaseCollator:
    if getattr(parent, "code_page", None) and not getattr(child, "code_page", None):
        return quiet_collator(parent.collation.name) if hasattr(parent, "collation") else parent
    return parent


def check_foreign_key(
    child: Contents, parent: Contents, key: ForeignKey, has_rows: bool, most: int | None
) -> Iterator[AuditFinding]:
    names = zip(key.parent_columns, key.columns, strict=True)
    links = [_link(parent.columns[theirs], child.columns[own]) for theirs, own in names]
    moves = [link.move for link in links]
    subject = Subject(FOREIGN_KEY, key.name, child, key.columns, (parent, key.parent_columns), moves, most)
    if not has_rows and (laxer := ignored_only(moves, SOURCE)):
        yield subject.finding("split", 0, (), laxer)
    for kind, pairs in _changes(links, _suspects(child, key, links), key.enforced).items():
        excuse = "; the source does not enforce this key" * (kind == ORPHAN and not key.enforced)
        yield subject.finding(kind, len(pairs), pairs, parent.table.label + excuse)


def _rows(links: Sequence[_Link], side: int | None, children: Sequence[int] | None = None) -> _Cells:
    of_parent, of_child = zip(*(link.cells(side, children) for link in links), strict=True)
    return joined(of_parent), joined(of_child)


def _suspects(child: Contents, key: ForeignKey, links: Sequence[_Link]) -> Sequence[int]:
    """The rows of the child that may lack a parent, or find another."""
    # A row with a null needs no parent, and one that cannot load has been reported.
    present = child.present(key.columns, key.columns) or b"\1" * child.rows
    if not all(link.is_plain for link in links):
        return array("I", compress(range(child.rows), present))
    if len(links) == 1 and isinstance(links[0], _TextLink):
        return array("I", filter(present.__getitem__, links[0].strays()))
    parents, children = _rows(links, None)
    return array("I", compress(count(), map(gt, present, map(set(parents).__contains__, children))))


def _changes(links: Sequence[_Link], rows: Sequence[int], enforced: bool) -> dict[str, list[Pair]]:
    found: dict[str, list[Pair]] = defaultdict(list)
    if not rows:
        return found
    sides = [tuple(map(list, _rows(links, side, rows))) for side in SIDES]
    # Only the parents that some side gives to one of these rows play a part.
    matched = (compress(count(), map(set(children).__contains__, parents)) for parents, children in sides)
    near = sorted(set(chain.from_iterable(matched)))
    old, new = (_first_equals(chain(map(parents.__getitem__, near), children)) for parents, children in sides)
    first = len(near)
    for change, index, other in match_changes(old, new, first):
        relations = ("equal", "unequal") if old[index] == old[other] else ("unequal", "equal")
        found[change.value].append(Pair(rows[index - first], near[other], *relations))
    for row, before, after in zip(rows, old[first:], new[first:], strict=True):
        if before >= first and after >= first:
            found[ORPHAN].append(Pair(row))
        if before >= first and enforced:
            found[INCONSISTENT].append(Pair(row))
    return found


def _first_equals(keys: Iterable[Cell]) -> Sequence[int]:
    seen: dict[Cell, int] = {}
    return array("I", list(map(seen.setdefault, keys, count())))
