"""Turns the rows that a check has found into findings, with their wording and their examples."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from attrs import frozen

from nlscore.reports.audit.contents import Contents
from nlscore.reports.audit.findings import (
    ALTERED,
    COLUMN,
    DUPLICATE,
    FOREIGN_KEY,
    INCONSISTENT,
    ORPHAN,
    UNIQUE_KEY,
    UNSTORABLE,
    AuditExample,
    AuditFinding,
    AuditRow,
)
from nlscore.reports.audit.moves import Move
from nlscore.reports.provenance import counted

MOST_EXPLAINED = 100

_KEEP = "keep the old collation"
_WRONG = "the export was made while the data changed, the collation is another, or nlscore is wrong"


class _Wording(NamedTuple):
    description: str
    advice: str
    breaks: bool = False


_WORDINGS = {
    (UNIQUE_KEY, "merge"): _Wording(
        "{rows} will be refused, as equal to an earlier row in the destination only",
        f"Merge or rename these rows, or {_KEEP}.",
        breaks=True,
    ),
    (UNIQUE_KEY, DUPLICATE): _Wording(
        "{rows} will be refused, as equal to an earlier row on both sides{detail}",
        "Remove the duplicates, or do not create this key.",
        breaks=True,
    ),
    (UNIQUE_KEY, INCONSISTENT): _Wording(
        "the source's own collation would refuse {rows}",
        f"Look these rows up in the source. If the key is enabled there, {_WRONG}.",
    ),
    (UNIQUE_KEY, "split"): _Wording(
        "it will stop refusing values that differ only in {detail}",
        f"If the application relies on that, {_KEEP}.",
    ),
    (UNIQUE_KEY, "stricter"): _Wording(
        "it will start refusing values that differ only in {detail}",
        f"If the application writes such values, {_KEEP}.",
    ),
    (FOREIGN_KEY, "lost-match"): _Wording(
        "{rows} will find no parent in {detail}",
        f"Spell each value as its parent does before you load, or {_KEEP}.",
        breaks=True,
    ),
    (FOREIGN_KEY, ORPHAN): _Wording(
        "on both sides, {rows} will find no parent in {detail}",
        "Mend or delete these rows, or create the key without checking them (NOT VALID in PostgreSQL).",
        breaks=True,
    ),
    (FOREIGN_KEY, INCONSISTENT): _Wording(
        "under the source's own collation, {rows} will find no parent in {detail}",
        f"Look these rows up in the source. Unless the key was created WITH NOCHECK, {_WRONG}.",
    ),
    (FOREIGN_KEY, "other-match"): _Wording(
        "{rows} will match other rows of {detail} than before",
        f"Make the parent's values distinct, and spell each value as its parent does, or {_KEEP}.",
    ),
    (FOREIGN_KEY, "gained-match"): _Wording(
        "{rows} without a parent will find one in {detail}", "Check that these are the right parents."
    ),
    (FOREIGN_KEY, "split"): _Wording(
        "a row will find no parent from which it differs in {detail}",
        "Audit a .bacpac or the server to see whether any row does.",
    ),
    (COLUMN, UNSTORABLE): _Wording(
        "{rows} will be refused, since the destination cannot hold NUL or a lone surrogate",
        "Remove those characters before you load, or store the column as bytes.",
        breaks=True,
    ),
    (COLUMN, ALTERED): _Wording(
        "{rows} will lose characters that the destination's code page lacks",
        "Make the column nvarchar, or choose a UTF-8 collation.",
    ),
    (COLUMN, INCONSISTENT): _Wording(
        "the source's own code page cannot hold the text of {rows}",
        "The column has another type or collation than is stated, or the file or nlscore is wrong.",
    ),
    (COLUMN, "merge"): _Wording(
        "{detail} in {rows} will equal another, so GROUP BY and DISTINCT give fewer groups",
        f"Check the queries that group, join or search by it, or {_KEEP}.",
    ),
    (COLUMN, "split"): _Wording(
        "{detail} in {rows} will no longer equal another, so GROUP BY and DISTINCT give more groups",
        f"Give such values one spelling, or {_KEEP}.",
    ),
    (COLUMN, "lost-weight"): _Wording(
        "{detail} in {rows} will equal the empty string", "Check the queries that compare it with ''."
    ),
    (COLUMN, "gained-weight"): _Wording(
        "{detail} in {rows} will no longer equal the empty string",
        "Empty these values, or check the queries that compare it with ''.",
    ),
    (COLUMN, "reorder"): _Wording(
        "{detail} in {rows} will move in ORDER BY", f"If pages, ranges or reports rest on the order, {_KEEP}."
    ),
}


class Pair(NamedTuple):
    """The index of a row and, if it is shown against one, of another, and how they compare on each side."""

    row: int
    other: int | None = None
    before: str | None = None
    after: str | None = None


@frozen
class Subject:
    """A key or a column. `others` says where the other row of a pair lies, and `moves` how the two compare.

    A finding lists all its rows if it breaks, and otherwise `most` of them, or all for None.
    """

    kind: str
    name: str
    contents: Contents
    columns: tuple[str, ...]
    others: tuple[Contents, tuple[str, ...]]
    moves: Sequence[Move | None]
    most: int | None

    def finding(self, change: str, rows: int, pairs: Iterable[Pair], detail: str = "") -> AuditFinding:
        description, advice, breaks = _WORDINGS[self.kind, change]
        listed = islice(pairs, None if breaks else self.most)
        return AuditFinding(
            self.contents.table.label,
            self.name,
            self.kind,
            self.columns,
            "merge" if change == "stricter" else change,
            breaks,
            rows,
            description.format(rows=counted(rows, "row"), detail=detail),
            advice,
            tuple(self._example(pair, number < MOST_EXPLAINED) for number, pair in enumerate(listed)),
        )

    def _example(self, pair: Pair, explained: bool) -> AuditExample:
        row = self.contents.row(pair.row, self.columns)
        if pair.other is None:
            return AuditExample(row)
        other = self.others[0].row(pair.other, self.others[1])
        cause = self._cause(row, other) if explained and pair.before != pair.after else None
        return AuditExample(row, other, pair.before, pair.after, cause)

    def _cause(self, row: AuditRow, other: AuditRow) -> str | None:
        for move, a, b in zip(self.moves, row.values, other.values, strict=True):
            if move and isinstance(a, str) and isinstance(b, str) and (cause := move.cause(a, b)):
                return cause
        return None
