"""What `audit` answers with."""

from typing import NamedTuple

from attrs import field, frozen

from nlscore.reports.diff.findings import Change

UNSTORABLE, DUPLICATE, ORPHAN, ALTERED = "unstorable", "duplicate", "orphan", "altered"
INCONSISTENT = "inconsistent"
CHANGES = (
    *(UNSTORABLE, DUPLICATE, Change.MERGE.value, ORPHAN, Change.LOST_MATCH.value, INCONSISTENT, ALTERED),
    *(Change.OTHER_MATCH.value, Change.GAINED_MATCH.value, Change.SPLIT.value),
    *(Change.LOST_WEIGHT.value, Change.GAINED_WEIGHT.value, Change.REORDER.value),
)
"""Every kind of finding, gravest first."""

UNIQUE_KEY, FOREIGN_KEY, COLUMN, TABLE, DATABASE = "unique key", "foreign key", "column", "table", "database"


class AuditRow(NamedTuple):
    """A row's number from 1 as it was read, its primary key, and its values in the columns concerned."""

    number: int
    key: dict[str, object]
    values: tuple[object, ...]


class AuditExample(NamedTuple):
    """A row that a finding is about, and the row that it is shown against, if there is one.

    `before` and `after` say how it compares with `other` in the source and in the destination: `less`,
    `equal`, `greater` or `unequal`. `cause` names the character responsible, for the first hundred examples.
    """

    row: AuditRow
    other: AuditRow | None = None
    before: str | None = None
    after: str | None = None
    cause: str | None = None


@frozen
class AuditFinding:
    """One thing that happens to one key or column.

    `subject` says what `name` is: a `unique key`, a `foreign key`, a `column`, or the `database`.
    `change` is spelt as `diff` spells it, or is one of these:

    - `unstorable`: the destination refuses the value.
    - `altered`: it stores another value in its place.
    - `duplicate`, `orphan`: the rows violate the constraint on both sides.
    - `inconsistent`: the source disagrees with itself, so the file or nlscore is wrong.

    It `breaks` if rows will not load or lose their parent. `rows` counts the rows concerned, and is 0 where
    only future rows are.
    """

    table: str
    name: str
    subject: str
    columns: tuple[str, ...]
    change: str
    breaks: bool
    rows: int
    description: str
    advice: str
    examples: tuple[AuditExample, ...] = field(default=(), repr=lambda examples: f"<{len(examples)}>")


class Skipped(NamedTuple):
    """A table, column or key that was not checked, and why."""

    table: str
    name: str
    subject: str
    reason: str


@frozen
class Audit:
    """What a move breaks and changes, with what breaks first.

    `tables`, `rows` and `text_columns` count what was read. `unique_keys` and `foreign_keys` count those
    checked that hold text. `has_rows` is false for a file with a schema alone. `notes` hold what is true of
    the whole move, and `doubts` the reasons why the result may not be exact for these values.
    """

    source: str
    destination: str
    has_rows: bool
    tables: int
    rows: int
    text_columns: int
    unique_keys: int
    foreign_keys: int
    findings: tuple[AuditFinding, ...]
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...]
    doubts: tuple[str, ...]

    @property
    def breaks(self) -> bool:
        """Whether any row will not load, or loses its parent. See `skipped` for what this leaves open."""
        return any(finding.breaks for finding in self.findings)
