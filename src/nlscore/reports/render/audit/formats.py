"""An audit as text, JSON, CSV or a page."""

import math
import textwrap
from collections.abc import Iterable, Iterator

from attrs import asdict

from nlscore._support.display import json_text, visible
from nlscore.reports.audit.findings import Audit, AuditExample, AuditFinding, AuditRow
from nlscore.reports.render.as_csv import inert
from nlscore.reports.render.as_text import Style
from nlscore.reports.render.audit import phrases

_WIDTH = 100
_BOLD, _DIM = "1", "2"
_COLOURS = {"breaks": "1;31", "inconsistent": "1;35", "changes": "1;33"}
# What a browser lays out and filters without a pause. The counts on the page are always whole.
_MOST_ROWS_ON_A_PAGE = 6000
_CSV_HEADER = "kind,table,name,change,breaks,rows,key,value,other_key,other,description,advice\n"


def audit_pieces(report: Audit, format: str, style: Style) -> Iterable[str]:
    """`format` is `text`, `json`, `csv` or `html`."""
    if format == "text":
        return (f"{line}\n" for line in _lines(report, style))
    if format == "json":
        return [json_text(_document(report)), "\n"]
    return _csv(report) if format == "csv" else [_page(report)]


def _wrapped(text: str, first: str, rest: str) -> list[str]:
    return textwrap.wrap(
        visible(text),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=rest,
        break_on_hyphens=False,
        break_long_words=False,
    )


def _lines(report: Audit, style: Style) -> Iterator[str]:
    yield visible(f"{report.source} → {report.destination}")
    yield style.paint(_COLOURS["breaks"] if report.breaks else _BOLD, phrases.verdict(report))
    yield phrases.scope(report)
    for kind, title, findings in phrases.sections(report):
        if findings:
            yield from ("", style.paint(_COLOURS[kind], title))
        for table, alike in phrases.by_table(findings):
            yield f"  {style.paint(_BOLD, table)}"
            for finding in alike:
                yield from _finding_lines(finding, style)
    if report.skipped:
        yield from ("", style.paint(_BOLD, "Not checked"))
    for skipped in report.skipped:
        yield from _wrapped(f"{phrases.skipped_name(skipped)}: {skipped.reason}", " " * 2, " " * 4)
    if notes := (*report.notes, *report.doubts):
        yield ""
    for note in notes:
        yield from _wrapped(note, "Note: ", " " * 6)


def _finding_lines(finding: AuditFinding, style: Style) -> Iterator[str]:
    yield from _wrapped(f"{phrases.heading(finding)}: {finding.description}", " " * 4, " " * 6)
    examples = finding.examples[: style.examples]
    for example in examples:
        statement = "   becomes   ".join(filter(None, phrases.statements(example)))
        yield f"        {statement}   {style.paint(_DIM, phrases.place(example, finding))}"
    if examples and finding.breaks and (more := finding.rows - len(examples)):
        yield style.paint(_DIM, f"        and {more:,} more, which --all lists")
    yield from _wrapped(finding.advice, "      → ", " " * 8)


def _plain(value: object) -> object:
    is_plain = isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_plain else phrases.as_text(value)


def _row(row: AuditRow) -> dict[str, object]:
    key = {name: _plain(value) for name, value in row.key.items()}
    return {"number": row.number, "key": key, "values": list(map(_plain, row.values))}


def _example(example: AuditExample) -> dict[str, object]:
    return example._asdict() | {"row": _row(example.row), "other": example.other and _row(example.other)}


def _document(report: Audit) -> dict[str, object]:
    document = asdict(report, recurse=False)
    document["skipped"] = [skipped._asdict() for skipped in report.skipped]
    document["findings"] = [
        asdict(finding, recurse=False) | {"examples": list(map(_example, finding.examples))}
        for finding in report.findings
    ]
    return {"breaks": report.breaks, **document}


def _csv(report: Audit) -> Iterator[str]:
    """A line for each finding, and after it one for each of its rows."""

    def line(*cells: str) -> str:
        return ",".join(map(inert, cells)) + "\n"

    def cells_of(row: AuditRow | None) -> tuple[str, str]:
        if row is None:
            return "", ""
        text = phrases.as_text(row.values[0]) if len(row.values) == 1 else None
        return phrases.identity(row, None), phrases.spelled(row.values, 0, None) if text is None else text

    yield _CSV_HEADER
    for finding in report.findings:
        about = finding.table, finding.name, finding.change, str(finding.breaks).lower()
        yield line("finding", *about, str(finding.rows), *[""] * 4, finding.description, finding.advice)
        for example in finding.examples:
            yield line(
                "row", *about, "", *cells_of(example.row), *cells_of(example.other), example.cause or "", ""
            )
    for skipped in report.skipped:
        yield line("skipped", skipped.table, skipped.name, *[""] * 7, skipped.reason, "")
    for note in (*report.notes, *report.doubts):
        yield line("note", *[""] * 9, note, "")


def _page(report: Audit) -> str:
    from nlscore.reports.render.pages import render_page

    each = max(1, _MOST_ROWS_ON_A_PAGE // max(1, sum(bool(finding.examples) for finding in report.findings)))
    return render_page("audit", report=report, sections=phrases.sections(report), phrases=phrases, each=each)
