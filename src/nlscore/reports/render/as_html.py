"""A diff as one self-contained page."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nlscore.reports.diff.findings import Change, Comparison, Diff, Finding, Group
from nlscore.reports.render import wording
from nlscore.reports.render.pages import render_page
from nlscore.reports.render.picture import picture

# What a browser lays out and filters without a pause. The counts on the page are always whole.
_MOST_ROWS = 6000
_MOST_GROUPS = 1000
_ROWS_BEFORE_UNFOLDING = 3

_POSSIBLE_CHANGES = {
    "order": [Change.MERGE, Change.LOST_WEIGHT, Change.SPLIT, Change.GAINED_WEIGHT, Change.REORDER],
    "join": [Change.LOST_MATCH, Change.OTHER_MATCH, Change.GAINED_MATCH],
    "like": [Change.LOST_MATCH, Change.GAINED_MATCH],
}


class _Section(NamedTuple):
    """A comparison, and those of its groups and findings that the page has room for."""

    comparison: Comparison
    groups: list[tuple[Group, Sequence[Finding]]]

    @property
    def total(self) -> int:
        return sum(self.comparison.counts.values())

    @property
    def held(self) -> int:
        return sum(len(findings) for _, findings in self.groups)


def page(report: Diff) -> str:
    return render_page(
        "diff",
        report=report,
        sections=[_section(comparison, len(report.comparisons)) for comparison in report.comparisons],
        changes=_possible_changes(report),
        picture=picture(report),
        wording=wording,
        unfolded=_ROWS_BEFORE_UNFOLDING,
    )


def _possible_changes(report: Diff) -> list[Change]:
    return _POSSIBLE_CHANGES.get(report.what, [Change.MERGE, Change.SPLIT, Change.RESULT])


def _section(comparison: Comparison, sections: int) -> _Section:
    groups = list(_largest_of_each_kind(comparison, max(1, _MOST_GROUPS // sections)))
    each = _fair_share([len(group.findings) for group in groups], _MOST_ROWS // sections)
    return _Section(comparison, [(group, group.findings[:each]) for group in groups])


def _largest_of_each_kind(comparison: Comparison, room: int) -> Iterator[Group]:
    kinds = [[group for group in comparison.groups if group.change is change] for change in Change]
    each = _fair_share([len(kind) for kind in kinds], room)
    kept = {id(group) for kind in kinds for group in sorted(kind, key=lambda g: -len(g.findings))[:each]}
    return (group for group in comparison.groups if id(group) in kept)


def _fair_share(sizes: list[int], room: int) -> int:
    """The most that each may have for all to fit, where the small leave their spare room to the large."""
    for taken, size in enumerate(sorted(sizes)):
        if size * (len(sizes) - taken) > room:
            return max(1, room // (len(sizes) - taken))
        room -= size
    return max(sizes, default=0)
