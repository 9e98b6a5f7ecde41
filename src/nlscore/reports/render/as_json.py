"""Reports as JSON: ASCII, exact, and written as it is made, since there may be a million findings."""

import json
from collections.abc import Iterator

from attrs import asdict

from nlscore.flags import flag_names
from nlscore.reports.diff.findings import Comparison, Diff, Finding
from nlscore.reports.duplicates import Duplicates
from nlscore.reports.identify.key_origins import Identification, Origin


def json_pieces(report: Diff | Duplicates | Identification) -> Iterator[str]:
    match report:
        case Diff():
            document = _diff(report)
        case Duplicates():
            document = _duplicates(report)
        case Identification():
            document = _identification(report)
    yield from _pieces(document, "\n")
    yield "\n"


class _OneLine(dict[str, object]):
    """An object that is not spread over several lines."""


def _pieces(value: object, newline: str) -> Iterator[str]:
    """A dictionary or an iterator gets a line for each member, and anything else a single line."""
    members: Iterator[tuple[str, object]]
    if type(value) is dict:
        brackets, members = "{}", ((f'"{name}": ', member) for name, member in value.items())
    elif isinstance(value, Iterator):
        brackets, members = "[]", (("", member) for member in value)
    else:
        yield json.dumps(value)
        return
    yield brackets[0]
    separator = ""
    for label, member in members:
        yield f"{separator}{newline}  {label}"
        yield from _pieces(member, f"{newline}  ")
        separator = ","
    yield newline + brackets[1] if separator else brackets[1]


def _diff(report: Diff) -> dict[str, object]:
    return {
        "what": report.what,
        "of_tables": report.of_tables,
        "values": report.values,
        "distinct": report.distinct,
        "differs": report.differs,
        "sides": map(asdict, report.sides),
        "notes": iter(report.notes),
        "comparisons": map(_comparison, report.comparisons),
    }


def _comparison(comparison: Comparison) -> dict[str, object]:
    return {
        "before": comparison.before.label,
        "after": comparison.after.label,
        "counts": _OneLine(comparison.counts),
        "groups": (
            {
                "change": group.change.value,
                "description": group.description,
                "count": len(group.findings),
                "findings": map(_finding, group.findings),
            }
            for group in comparison.groups
        ),
    }


def _finding(finding: Finding) -> _OneLine:
    return _OneLine(
        value=finding.value,
        line=finding.line,
        other=finding.other,
        other_line=finding.other_line,
        before=finding.before,
        after=finding.after,
        characters=finding.cause.characters,
        reason=finding.cause.reason.value,
        levels=finding.cause.levels,
    )


def _duplicates(report: Duplicates) -> dict[str, object]:
    return {
        "values": report.values,
        "rejected": report.rejected,
        "side": asdict(report.side),
        "notes": iter(report.notes),
        "groups": ([occurrence._asdict() for occurrence in group] for group in report.groups),
    }


def _identification(report: Identification) -> dict[str, object]:
    return {
        "text": report.text,
        "key": report.key.hex(),
        "sides": map(asdict, report.sides),
        "notes": iter(report.notes),
        "origins": map(_origin, report.origins),
    }


def _origin(origin: Origin) -> dict[str, object]:
    return {
        "releases": origin.releases,
        "flags": ({part: flag_names(flags) for part, flags in p._asdict().items()} for p in origin.flags),
        "orders": iter(origin.orders),
    }
