"""Reports for a terminal."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby

from attrs import frozen
from rich.cells import cell_len

from nlscore._support.display import code_points, visible
from nlscore.flags import flag_names
from nlscore.reports.diff.findings import Change, Comparison, Diff, Group
from nlscore.reports.duplicates import Duplicates
from nlscore.reports.identify.flag_patterns import FlagPattern
from nlscore.reports.identify.key_origins import Identification, Origin
from nlscore.reports.provenance import counted, listed
from nlscore.reports.render import wording
from nlscore.reports.render.wording import shown

_WIDTH = 100
_MOST_CAUSES = 12
_BOLD, _DIM, _RED, _YELLOW, _CYAN = "1", "2", "1;31", "1;33", "1;36"
_COLOURS = {
    Change.MERGE: _RED,
    Change.LOST_WEIGHT: _RED,
    Change.LOST_MATCH: _RED,
    Change.OTHER_MATCH: _YELLOW,
    Change.SPLIT: _YELLOW,
    Change.GAINED_WEIGHT: _YELLOW,
}


@frozen
class Style:
    """`examples` is the number of findings shown for each cause. None shows every cause and finding."""

    examples: int | None
    colour: bool

    def paint(self, code: str, text: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if self.colour else text


def text_pieces(report: Diff | Duplicates | Identification, style: Style) -> Iterator[str]:
    match report:
        case Diff():
            lines = _diff(report, style)
        case Duplicates():
            lines = _duplicates(report, style)
        case Identification():
            lines = _identification(report, style)
    yield from (f"{line}\n" for line in lines)
    if report.notes:
        yield "\n"
    for note in report.notes:
        yield from (f"{line}\n" for line in _hanging("Note: ", visible(note)))


def _hanging(label: str, text: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=label, subsequent_indent=" " * len(label), break_on_hyphens=False
    )


def _aligned(rows: Sequence[Sequence[str]], right: Iterable[int] = ()) -> Iterator[str]:
    """Columns, of which those in `right` are flush right."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    right = set(right)
    for row in rows:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        cells = (
            gap + cell if n in right else cell + gap
            for n, (cell, gap) in enumerate(zip(row, gaps, strict=True))
        )
        yield "   ".join(cells).rstrip(" ")


def _diff(report: Diff, style: Style) -> Iterator[str]:
    for number, comparison in enumerate(report.comparisons):
        if number:
            yield ""
        title = style.paint(_BOLD, visible(f"{comparison.before.label} → {comparison.after.label}"))
        total = sum(comparison.counts.values())
        yield f"{title}: {counted(total, 'change') if total else 'no change'} in {wording.scope(report)}"
        if total:
            yield from (_blocks if report.of_tables else _causes)(comparison, report.what, style)


def _causes(comparison: Comparison, what: str, style: Style) -> Iterator[str]:
    for change, of_kind in groupby(comparison.groups, lambda group: group.change):
        groups = list(of_kind)
        total = comparison.counts[change.value]
        title = style.paint(_COLOURS.get(change, _CYAN), f"{wording.TITLES[change]} ({total:,})")
        yield ""
        yield f"{title}: {visible(wording.meaning(change, comparison, what))}"
        most = len(groups) if style.examples is None or len(groups) <= _MOST_CAUSES + 1 else _MOST_CAUSES
        width = len(f"{total:,}") + 2
        for group in groups[:most]:
            yield from _hanging(f"{len(group.findings):>{width},}  ", visible(group.description))
            yield from (" " * (width + 4) + line for line in _examples(group, what, style))
        if rest := sum(len(group.findings) for group in groups[most:]):
            yield style.paint(
                _DIM, f"{rest:>{width},}  from {len(groups) - most:,} more causes; --all lists them"
            )


def _examples(group: Group, what: str, style: Style) -> Iterator[str]:
    rows = []
    for finding in group.findings[: style.examples]:
        before, after = (" ".join(filter(None, parts)) for parts in wording.statements(finding, False))
        noun = "line" if finding.other_line is None or what == "join" else "lines"
        place = f"{noun} {wording.place(finding, what)}"
        rows.append((before, "becomes", after, style.paint(_DIM, place)))
    return _aligned(rows)


def _blocks(comparison: Comparison, what: str, style: Style) -> Iterator[str]:
    changes = [change for change in Change if change.value in comparison.counts]
    rows = [["Block", *(wording.TITLES[change] for change in changes), "For example"]]
    for block, of_block in groupby(comparison.groups, lambda group: group.description):
        findings = {group.change: group.findings for group in of_block}
        counts = (f"{len(findings[change]):,}" if change in findings else "·" for change in changes)
        characters = sorted({finding.value for kind in findings.values() for finding in kind})
        rows.append([block, *counts, code_points("".join(characters[: style.examples]))])
    rows.append(["All blocks", *(f"{comparison.counts[change.value]:,}" for change in changes), ""])
    header, *body, total = _aligned(rows, right=range(1, len(changes) + 1))
    yield from ("", style.paint(_BOLD, header), *body, style.paint(_BOLD, total), "")
    for change in changes:
        yield f"{wording.TITLES[change]}: {visible(wording.meaning(change, comparison, what))}"


def _duplicates(report: Duplicates, style: Style) -> Iterator[str]:
    title = style.paint(_BOLD, visible(report.side.label))
    if not report.groups:
        yield f"{title}: no duplicates among {counted(report.values, 'value')}"
        return
    yield (
        f"{title}: {counted(report.rejected, 'duplicate')} among {counted(report.values, 'value')}, "
        f"in {counted(len(report.groups), 'group')}"
    )
    width = len(str(max(line for group in report.groups for _, line in group)))
    whole = partial(shown, longest=None)
    for group in report.groups:
        yield ""
        for value, line in group:
            cells = "   ".join(map(whole, value)) if isinstance(value, tuple) else whole(value)
            yield f"  {style.paint(_DIM, f'line {line:>{width}}')}   {cells}"


def _identification(report: Identification, style: Style) -> Iterator[str]:
    if not report.origins:
        yield f"No locale or flags of {_searched(report)} give this key to {shown(report.text)}."
        return
    yield f"Of {_searched(report)}, these give this key to {shown(report.text)}:"
    # Releases differ in the orders that they have, and yet often read the same in a summary.
    releases: dict[tuple[str, tuple[FlagPattern, ...]], list[str]] = defaultdict(list)
    for origin in report.origins:
        releases[_locales(origin), origin.flags] += origin.releases
    searched = [side.label for side in report.sides]
    for (locales, patterns), names in releases.items():
        names.sort(key=searched.index)
        yield ""
        yield from (style.paint(_BOLD, line) for line in _hanging("Releases   ", visible(", ".join(names))))
        yield from _hanging("Locales    ", visible(locales))
        for number, pattern in enumerate(patterns):
            yield from _flags(pattern, "   or" if number else "Flags")


def _searched(report: Identification) -> str:
    return (
        f"release {visible(report.sides[0].label)}"
        if len(report.sides) == 1
        else f"{len(report.sides)} releases"
    )


def _locales(origin: Origin) -> str:
    """The orders that give the key, or those that do not if they are fewer."""
    if not origin.other_orders:
        return "any"
    named = origin.orders if len(origin.orders) <= len(origin.other_orders) else origin.other_orders
    names = listed([(order[0] or "invariant") + "*" * (len(order) > 1) for order in named])
    alike = " (* and the locales that sort alike)" if "*" in names else ""
    return f"{'' if named is origin.orders else 'any but '}{names}{alike}"


def _flags(pattern: FlagPattern, label: str) -> Iterator[str]:
    for heading, flags in zip(("set", "not set", "either way"), pattern, strict=True):
        if flags:
            yield from _hanging(f"{label:<11}{heading + ':':<12}", ", ".join(flag_names(flags)))
            label = ""
