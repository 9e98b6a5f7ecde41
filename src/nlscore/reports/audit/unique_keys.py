"""What happens to a primary key, a unique constraint or a unique index."""

from collections.abc import Iterator
from itertools import compress
from operator import ne

from nlscore.databases.database import Cell
from nlscore.databases.schema import Key
from nlscore.reports.audit.contents import Contents, Texts, chosen, joined
from nlscore.reports.audit.findings import DUPLICATE, INCONSISTENT, UNIQUE_KEY, AuditFinding
from nlscore.reports.audit.moves import DESTINATION, SIDES, SOURCE, ignored_only
from nlscore.reports.audit.reporting import Pair, Subject
from nlscore.reports.rows.hashing import hashes, recurring


def check_key(contents: Contents, key: Key, nulls_collide: bool, most: int | None) -> Iterator[AuditFinding]:
    """`nulls_collide` says whether a null equals a null in the destination's key."""
    texts = contents.texts
    moves = [texts[name].move if name in texts else None for name in key.columns]
    subject = Subject(UNIQUE_KEY, key.name, contents, key.columns, (contents, key.columns), moves, most)
    before = _repeats(contents, key, SOURCE, key.nulls_equal)
    held = [texts[name] for name in key.columns if name in texts]
    is_alike = not any(each.refused or any(map(each.has_ties, SIDES)) for each in held)
    if is_alike and (nulls_collide == key.nulls_equal or contents.present(key.columns) is None):
        after = before
    else:
        after = _repeats(contents, key, DESTINATION, nulls_collide)
    merged, duplicated = [], []
    for row, first in after.items():
        if before.get(row, row) == before.get(first, first):
            duplicated.append(Pair(row, first, "equal", "equal"))
        else:
            merged.append(Pair(row, first, "unequal", "equal"))
    if merged:
        yield subject.finding("merge", len(merged), merged)
    if duplicated:
        detail = "" if key.enforced else "; the source has this key disabled"
        yield subject.finding(DUPLICATE, len(duplicated), duplicated, detail)
    if not key.enforced:
        return
    if before:
        pairs = (Pair(row, first, "equal") for row, first in before.items())
        yield subject.finding(INCONSISTENT, len(before), pairs)
    if laxer := ignored_only(moves, SOURCE):
        yield subject.finding("split", 0, (), laxer)
    if not merged and (stricter := ignored_only(moves, DESTINATION)):
        yield subject.finding("stricter", 0, (), stricter)


def _repeats(contents: Contents, key: Key, side: int, nulls_collide: bool) -> dict[int, int]:
    """For each row that the side's key would refuse, the earlier row that it equals."""
    columns = [contents.columns[name] for name in key.columns]
    if any(isinstance(held, Texts) and held.tells_rows_apart(side) for held in columns):
        return {}
    names = (*key.not_null, *(() if nulls_collide else key.columns))
    mask = contents.present(names, key.columns if side == DESTINATION else ())
    cells = [
        held.by_row(held.classes_on(side)) if isinstance(held, Texts) else held.cells for held in columns
    ]
    keys = list(chosen(joined(cells), mask))
    suspects = recurring(hashes(keys))
    seen: dict[Cell, int] = {}
    rows = list(compress(chosen(range(contents.rows), mask), suspects))
    firsts = list(map(seen.setdefault, compress(keys, suspects), rows))
    return dict(compress(zip(rows, firsts, strict=True), map(ne, rows, firsts)))
