"""Goes through a database table by table."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from nlscore.collation.doubts.watch import Watch
from nlscore.databases.database import Database, UnreadableError
from nlscore.databases.schema import POSTGRESQL, SQL_SERVER, ForeignKey, Key, Table, TableName, label_of
from nlscore.errors import UnknownNameError
from nlscore.protocol import BaseCollator
from nlscore.reports.audit.contents import Contents, Texts
from nlscore.reports.audit.findings import (
    CHANGES,
    COLUMN,
    DATABASE,
    FOREIGN_KEY,
    INCONSISTENT,
    TABLE,
    UNIQUE_KEY,
    Audit,
    AuditFinding,
    Skipped,
)
from nlscore.reports.audit.foreign_keys import check_foreign_key
from nlscore.reports.audit.moves import Move, Moves, is_sql_server
from nlscore.reports.audit.notes import notes_on, nullable_in
from nlscore.reports.audit.text_columns import check_column
from nlscore.reports.audit.unique_keys import check_key
from nlscore.reports.provenance import counted


class Auditor:
    """One audit. It holds one table at a time, and of earlier ones only what foreign keys still need."""

    def __init__(
        self, database: Database, destination: BaseCollator, collation: str | None, most: int | None
    ) -> None:
        self._database, self._collation, self._most = database, collation, most
        self._tables = {table.full_name: table for table in database.schema.tables}
        self._moves = Moves(database.schema, destination, collation)
        self._findings: list[AuditFinding] = []
        self._skipped: list[Skipped] = []
        self._counts: Counter[str] = Counter()
        self._watches: dict[BaseCollator, Watch] = {}
        self._read: dict[TableName, int] = {}
        self._unchecked: dict[TableName, dict[str, str]] = defaultdict(dict)
        self._held: dict[TableName, Contents] = {}
        # Each foreign key waits under the names of both its tables.
        self._waiting: dict[TableName, list[tuple[Table, ForeignKey]]] = defaultdict(list)

    def run(self, advance: Callable[[int], None] = lambda _rows: None) -> Audit:
        """`advance` is told of each batch of rows that is read."""
        for table in self._tables.values():
            for key in table.foreign_keys:
                if not key.enforced or self._may_hold_text(table, key.columns):
                    for name in {table.full_name, key.parent}:
                        self._waiting[name].append((table, key))
        for table in self._tables.values():
            self._check_table(table, advance)
        for table, key in dict.fromkeys(link for links in self._waiting.values() for link in links):
            unread = key.parent if table.full_name in self._read else table.full_name
            self._skip(table, key.name, FOREIGN_KEY, f"{label_of(unread)} was not read")
        self._check_count()
        return self._report()

    def _may_hold_text(self, table: Table, names: Iterable[str]) -> bool:
        return any(not column or column.is_text or column.unchecked for column in map(table.column, names))

    def _nulls_collide(self, key: Key) -> bool:
        """In the destination. NULLS NOT DISTINCT goes along, but SQL Server's way with nulls does not."""
        is_declared = key.nulls_equal and self._database.schema.dialect == POSTGRESQL
        return is_declared or is_sql_server(self._moves.destination)

    def _is_at_risk(self, table: Table, key: Key) -> bool:
        has_stricter_nulls = self._nulls_collide(key) and not key.nulls_equal and nullable_in(table, key)
        return bool(
            key.unchecked or not key.enforced or has_stricter_nulls or self._may_hold_text(table, key.columns)
        )

    def _skip(self, table: Table, name: str, subject: str, reason: str) -> None:
        self._skipped.append(Skipped(table.label, name, subject, reason))

    def _check_table(self, table: Table, advance: Callable[[int], None]) -> None:
        keys = [key for key in table.keys if self._is_at_risk(table, key)]
        names = [column.name for column in table.columns if column.is_text] + self._linked(table)
        names += [name for key in keys for name in (*key.columns, *key.not_null)]
        try:
            if table.unchecked:
                raise UnreadableError(table.unchecked)
            contents = self._contents(table, names, advance)
        except UnreadableError as error:
            self._skip(table, table.name, TABLE, str(error))
            for key in keys:
                self._skip(table, key.name, UNIQUE_KEY, f"{table.label} was not read")
            return
        self._read[table.full_name] = contents.rows
        for name, reason in self._unchecked[table.full_name].items():
            self._skip(table, name, COLUMN, reason)
        for name, texts in contents.texts.items():
            if name not in contents.unchecked:
                self._check_column(contents, name, texts)
        for key in keys:
            if obstacle := key.unchecked or self._obstacle(table, (*key.columns, *key.not_null)):
                self._skip(table, key.name, UNIQUE_KEY, obstacle)
            else:
                self._findings += check_key(contents, key, self._nulls_collide(key), self._most)
                self._counts[UNIQUE_KEY] += self._may_hold_text(table, key.columns)
        self._check_links(contents)

    def _contents(self, table: Table, names: list[str], advance: Callable[[int], None]) -> Contents:
        unchecked, wanted = self._unchecked[table.full_name], {*names, *(table.primary_key if names else ())}
        moves: dict[str, Move] = {}
        for column in table.columns:
            if column.unchecked:
                unchecked[column.name] = column.unchecked
            elif column.is_text:
                try:
                    moves[column.name] = self._moves.of(column)
                except UnknownNameError as error:
                    unchecked[column.name] = str(error)
        columns = [each for each in table.columns if each.name in wanted and each.name not in unchecked]
        contents = Contents(self._database, table, columns, moves, advance)
        unchecked |= contents.unchecked
        return contents

    def _obstacle(self, table: Table, names: Iterable[str]) -> str | None:
        for name in names:
            if name in self._unchecked[table.full_name] or not table.column(name):
                return f"it needs {table.label}.{name}, which was not checked"
        return None

    def _check_column(self, contents: Contents, name: str, texts: Texts) -> None:
        table = contents.table
        column = table.column(name)
        is_legacy = self._database.schema.dialect == SQL_SERVER and column and column.type.endswith("text")
        for collator in () if is_legacy else texts.move.collators:
            if collator not in self._watches:
                self._watches[collator] = Watch(collator)
            self._watches[collator].see(texts.values, partial(_place, f"{table.label}.{name}", texts))
        self._findings += check_column(contents, name, not is_legacy, self._most)
        self._counts[COLUMN] += 1

    def _linked(self, table: Table) -> list[str]:
        """The columns that waiting foreign keys need."""
        links = self._waiting.get(table.full_name, ())
        own = [name for child, key in links if child is table for name in key.columns]
        return own + [
            name for _, key in links if key.parent == table.full_name for name in key.parent_columns
        ]

    def _check_links(self, contents: Contents) -> None:
        name = contents.table.full_name
        contents.keep_only(self._linked(contents.table))
        self._held[name] = contents
        for child, key in list(self._waiting[name]):
            if (ends := {child.full_name, key.parent}) <= self._read.keys():
                self._check_foreign_key(child, key)
                for end in ends:
                    self._waiting[end].remove((child, key))
        self._held = {name: held for name, held in self._held.items() if self._waiting[name]}
        # What does not fit beside the largest table is read again when its turn comes.
        if sum(held.rows for held in self._held.values()) > max(self._read.values()):
            self._held.pop(name, None)

    def _check_foreign_key(self, child: Table, key: ForeignKey) -> None:
        parent = self._tables[key.parent]
        reason = self._obstacle(child, key.columns) or self._obstacle(parent, key.parent_columns)
        own, theirs = (
            [self._may_hold_text(table, [name]) for name in names]
            for table, names in ((child, key.columns), (parent, key.parent_columns))
        )
        if not reason and (own != theirs or not own):
            reason = f"its columns do not pair up with those of {parent.label}"
        if not reason:
            try:
                ends = [self._again(child, key.columns), self._again(parent, key.parent_columns)]
            except UnreadableError as error:
                reason = str(error)
        if reason:
            self._skip(child, key.name, FOREIGN_KEY, reason)
        else:
            self._findings += check_foreign_key(ends[0], ends[1], key, self._database.has_rows, self._most)
            self._counts[FOREIGN_KEY] += any(own)

    def _again(self, table: Table, names: Iterable[str]) -> Contents:
        return self._held.get(table.full_name) or self._contents(table, list(names), lambda _rows: None)

    def _check_count(self) -> None:
        stated, read = self._database.stated_rows, sum(self._read.values())
        is_whole = all(name in self._read for name, table in self._tables.items() if table.columns)
        if stated is not None and (read > stated or (is_whole and read < stated)):
            description = f"the file says that it holds {counted(stated, 'row')}, but {read:,} were read"
            advice = "The file is incomplete, or nlscore has misread it. Export it again."
            self._findings.append(
                AuditFinding(
                    "",
                    "row count",
                    DATABASE,
                    (),
                    INCONSISTENT,
                    False,
                    abs(stated - read),
                    description,
                    advice,
                )
            )

    def _report(self) -> Audit:
        database, destination = self._database, self._moves.destination
        if not database.has_rows:
            self._skipped.insert(0, Skipped("", "rows", DATABASE, "the file holds a schema and no rows"))
        self._findings.sort(key=lambda each: (not each.breaks, each.table, CHANGES.index(each.change)))
        return Audit(
            database.label,
            destination.label,
            database.has_rows,
            len(self._read),
            sum(self._read.values()),
            self._counts[COLUMN],
            self._counts[UNIQUE_KEY],
            self._counts[FOREIGN_KEY],
            tuple(self._findings),
            tuple(self._skipped),
            tuple(notes_on(database.schema, destination, self._collation)),
            tuple(dict.fromkeys(doubt for watch in self._watches.values() for doubt in watch.sentences())),
        )


def _place(column: str, texts: Texts, code: int) -> str:
    return f"row {texts.codes.index(code) + 1:,} of {column}"
