"""The phrases that the formats of an audit share. What comes out is safe for a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from nlscore._support.display import visible
from nlscore.reports.audit.findings import (
    DATABASE,
    FOREIGN_KEY,
    INCONSISTENT,
    TABLE,
    Audit,
    AuditExample,
    AuditFinding,
    AuditRow,
    Skipped,
)
from nlscore.reports.provenance import counted, listed
from nlscore.reports.render.wording import shown

_SIGNS = {"less": "<", "equal": "=", "greater": ">", "unequal": "≠"}


class Section(NamedTuple):
    """`kind` is `breaks`, `inconsistent` or `changes`."""

    kind: str
    title: str
    findings: list[AuditFinding]


def sections(report: Audit) -> list[Section]:
    """What breaks, then where the source disagrees with itself, then what changes. Some may be empty."""
    others = [finding for finding in report.findings if not finding.breaks]
    return [
        Section("breaks", "What breaks", [finding for finding in report.findings if finding.breaks]),
        Section(
            "inconsistent",
            "Where the source disagrees with itself",
            [finding for finding in others if finding.change == INCONSISTENT],
        ),
        Section("changes", "What changes", [finding for finding in others if finding.change != INCONSISTENT]),
    ]


def by_table(findings: Iterable[AuditFinding]) -> Iterator[tuple[str, list[AuditFinding]]]:
    for table, alike in groupby(findings, lambda finding: finding.table):
        yield visible(table or "The database"), list(alike)


def verdict(report: Audit) -> str:
    """The answer in one line, which never says more than was checked."""
    breaks, inconsistent, changes = (section.findings for section in sections(report))
    if breaks:
        first = f"{_agreeing(len(breaks), 'break')}, in {counted(sum(each.rows for each in breaks), 'row')}."
    elif not report.has_rows:
        first = "The file holds no rows, so it cannot tell whether they will load."
    else:
        first = "Nothing breaks in what was checked." if report.skipped or inconsistent else "Nothing breaks."
    rest = [
        "The source disagrees with itself, so the file or nlscore is wrong." if inconsistent else "",
        f"{_agreeing(len(changes), 'change')}." if changes else "",
        f"{counted(len(report.skipped), 'thing')} could not be checked." if report.skipped else "",
    ]
    return " ".join(filter(None, [first, *rest]))


def _agreeing(count: int, verb: str) -> str:
    return f"{counted(count, 'thing')} {verb}{'s' * (count == 1)}"


def scope(report: Audit) -> str:
    parts = [
        counted(report.text_columns, "text column"),
        counted(report.unique_keys, "unique key"),
        counted(report.foreign_keys, "foreign key"),
    ]
    return (
        f"Checked {listed(parts)}, in {counted(report.tables, 'table')} with {counted(report.rows, 'row')}."
    )


def heading(finding: AuditFinding) -> str:
    """`foreign key FK_Orders (Email)`."""
    if finding.subject == DATABASE:
        return finding.name
    columns = f" ({', '.join(finding.columns)})"
    is_told = finding.columns == (finding.name,) or finding.name.endswith(columns)
    return visible(f"{finding.subject} {finding.name}{'' if is_told else columns}")


def skipped_name(skipped: Skipped) -> str:
    if skipped.subject == DATABASE:
        return f"All {skipped.name}"
    return visible(skipped.table + f", {skipped.subject} {skipped.name}" * (skipped.subject != TABLE))


def as_text(value: object) -> str | None:
    """Any value of a row, spelt without loss."""
    if isinstance(value, bytes):
        return f"0x{value.hex().upper()}"
    return None if value is None else str(value)


def spelled(values: Sequence[object], around: int = 0, longest: int | None = 60) -> str:
    cells = tuple(map(as_text, values))
    return shown(cells[0] if len(cells) == 1 else cells, around, longest)


def identity(row: AuditRow, longest: int | None = 60) -> str:
    """`Id=7`, or `row 7` where there is no primary key."""
    parts = (f"{visible(name)}={spelled([value], 0, longest)}" for name, value in row.key.items())
    return ", ".join(parts) or f"row {row.number:,}"


def statements(example: AuditExample) -> tuple[str, str]:
    """What holds in the source, and in the destination. Of a row by itself there is only its value."""
    row, other = example.row, example.other
    if other is None:
        return spelled(row.values, _first_odd(row.values[0])), ""
    pairs = enumerate(zip(f"{row.values[0]}\0", f"{other.values[0]}\1", strict=False))
    around = next((at for at, (x, y) in pairs if x != y), 0)
    a, b = spelled(row.values, around), spelled(other.values, around)
    before, after = (f"{a} {_SIGNS[sign]} {b}" if sign else "" for sign in (example.before, example.after))
    return before, after if after != before else ""


def _first_odd(value: object) -> int:
    """Where a long text has what a destination is likely to refuse or alter."""
    text = str(value)
    for is_odd in lambda c: c == "\0" or "\ud800" <= c <= "\udfff", lambda c: not c.isascii():
        if odd := set(filter(is_odd, set(text))):
            return min(map(text.index, odd))
    return 0


def place(example: AuditExample, finding: AuditFinding) -> str:
    if example.other is None:
        return identity(example.row)
    link = ", parent" if finding.subject == FOREIGN_KEY else " and"
    return f"{identity(example.row)}{link} {identity(example.other)}"
