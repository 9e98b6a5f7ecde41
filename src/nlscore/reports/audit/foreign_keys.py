"""Which rows of a child lose their parent, or find another."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, count, islice
from operator import gt

from attrs import evolve

from nlscore.databases.collations import quiet_collator
from nlscore.databases.database import Cell
from nlscore.databases.schema import ForeignKey
from nlscore.protocol import BaseCollator
from nlscore.reports.audit.contents import NULL, Contents, Others, Texts, joined, packed_table
from nlscore.reports.audit.findings import FOREIGN_KEY, INCONSISTENT, ORPHAN, AuditFinding
from nlscore.reports.audit.moves import DESTINATION, SIDES, SOURCE, Move, ignored_only
from nlscore.reports.audit.reporting import Pair, Subject
from nlscore.reports.diff.joins import match_changes
from nlscore.reports.rows.keys import first_equals, sort_keys_in

_Cells = tuple[Iterable[Cell], Iterable[Cell]]


class _Link:
    """A column of the parent and the child's for it, as cells that are equal where the values are."""

    move: Move | None = None
    is_plain = True
    """Whether a child that is spelt as a parent equals that one, and no other, on both sides."""

    def __init__(self, parent: Others, child: Others) -> None:
        self._cells = parent.cells, child.cells

    def cells(self, side: int | None) -> _Cells:
        """The parent's and the child's, as a side compares them or, for None, as they are spelt."""
        return self._cells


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

    def _spellings(self, side: int) -> tuple[list[int], list[str]]:
        """For each code of the child, the parent's. Its other values are numbered on, and come second."""
        parents = self._parent.move.weighed(SOURCE, self._parent.values, False)
        known = defaultdict(count(len(parents)).__next__, zip(parents, count()))
        shared = len(known)
        codes = [*map(known.__getitem__, self._child.move.weighed(side, self._child.values, False)), NULL]
        return codes, list(islice(known, shared, None))

    def cells(self, side: int | None) -> _Cells:
        codes, strays = self._spelt[side or SOURCE]
        if side is None:
            return self._parent.codes, self._child.by_row(codes)
        values = [*self._parent.values, *strays]
        table = packed_table(
            self.move.weighed(side, values, bool(self._parent.refused or self._child.refused))
        )
        firsts = [*first_equals(table, sort_keys_in(table, self.move.collators[side])), NULL]
        return self._parent.by_row(firsts), self._child.by_row(list(map(firsts.__getitem__, codes)))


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
    for kind, pairs in _changes(links, parent.rows, _suspects(child, key, links), key.enforced).items():
        excuse = "; the source does not enforce this key" * (kind == ORPHAN and not key.enforced)
        yield subject.finding(kind, len(pairs), pairs, parent.table.label + excuse)


def _rows(links: Sequence[_Link], side: int | None) -> _Cells:
    parents, children = zip(*(link.cells(side) for link in links), strict=True)
    return joined(parents), joined(children)


def _suspects(child: Contents, key: ForeignKey, links: Sequence[_Link]) -> bytes:
    """A byte for each row of the child, which is 1 if it may lack a parent or find another."""
    # A row with a null needs no parent, and one that cannot load has been reported.
    present = child.present(key.columns, key.columns) or b"\1" * child.rows
    if not all(link.is_plain for link in links):
        return present
    parents, children = _rows(links, None)
    return bytes(map(gt, present, map(set(parents).__contains__, children)))


def _changes(links: Sequence[_Link], parents: int, suspects: bytes, enforced: bool) -> dict[str, list[Pair]]:
    found: dict[str, list[Pair]] = defaultdict(list)
    if not (rows := array("I", compress(count(), suspects))):
        return found
    old, new = (_first_equals(*_rows(links, side), suspects) for side in SIDES)
    for change, index, other in match_changes(old, new, parents):
        relations = ("equal", "unequal") if old[index] == old[other] else ("unequal", "equal")
        found[change.value].append(Pair(rows[index - parents], other, *relations))
    for row, before, after in zip(rows, old[parents:], new[parents:], strict=True):
        if before >= parents and after >= parents:
            found[ORPHAN].append(Pair(row))
        if before >= parents and enforced:
            found[INCONSISTENT].append(Pair(row))
    return found


def _first_equals(parents: Iterable[Cell], children: Iterable[Cell], chosen: bytes) -> Sequence[int]:
    """The parent's rows and then the child's chosen ones, each as the index of the first that it equals."""
    seen: dict[Cell, int] = {}
    return array("I", list(map(seen.setdefault, chain(parents, compress(children, chosen)), count())))
