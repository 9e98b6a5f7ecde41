"""Lays out the picture of how the order moves: an axis for each side, and ribbons between them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size

from nlscore.reports.diff.findings import Diff, Flow, Ribbon
from nlscore.reports.provenance import counted
from nlscore.reports.render import wording

_WIDTH = 1040
_MARGIN = 170
_TOP = 40
_LONGEST_GUIDE = 18
_INNER_AXIS_WIDTH = 130


class Guide(NamedTuple):
    y: float
    text: str


class Axis(NamedTuple):
    """A side: the bars at which ribbons end and start, and the first value of each band."""

    label: str
    bars: tuple[float, ...]
    x: float
    anchor: str
    guides: list[Guide]


class Curve(NamedTuple):
    path: str
    width: float
    change: str
    title: str


class Picture(NamedTuple):
    width: int
    height: float
    band_height: int
    axes: list[Axis]
    curves: list[Curve]


def picture(report: Diff) -> Picture | None:
    flows = [comparison.flow for comparison in report.comparisons if comparison.flow]
    if not flows or report.distinct < 2:
        return None
    bands = len(flows[0].before)
    band_height = 28 if bands <= 12 else 18
    width = max(_WIDTH, 2 * _MARGIN + len(flows) * 2 * _INNER_AXIS_WIDTH)
    span = (width - 2 * _MARGIN + _INNER_AXIS_WIDTH) / len(flows)
    edges = [(_MARGIN + n * span, _MARGIN + (n + 1) * span - _INNER_AXIS_WIDTH) for n in range(len(flows))]
    curves = [
        curve
        for flow, (left, right) in zip(flows, edges, strict=True)
        for curve in _curves(report, flow, left, right, band_height)
    ]
    axes = list(_axes(report, flows, edges, band_height))
    return Picture(width, _TOP + bands * band_height, band_height, axes, curves)


def _middle(band: int, band_height: int) -> float:
    return _TOP + (band + 0.5) * band_height


def _axes(report: Diff, flows: list[Flow], edges: list[tuple[float, float]], height: int) -> Iterator[Axis]:
    for number, side in enumerate(report.sides):
        bars: tuple[float, ...]
        if number == 0:
            bars, x, anchor = (edges[0][0],), edges[0][0] - 12, "end"
        elif number == len(flows):
            bars, x, anchor = (edges[-1][1],), edges[-1][1] + 12, "start"
        else:
            bars = edges[number - 1][1], edges[number][0]
            x, anchor = sum(bars) / 2, "middle"
        values = flows[number - 1].after if number else flows[0].before
        longest = _LONGEST_GUIDE if len(bars) == 1 else _LONGEST_GUIDE * 2 // 3
        guides = [
            Guide(_middle(band, height), _clipped(wording.spelled(value, report.of_tables), longest))
            for band, value in enumerate(values)
        ]
        yield Axis(side.label, bars, x, anchor, guides)


def _clipped(text: str, longest: int) -> str:
    return text if cell_len(text) <= longest else f"{set_cell_size(text, longest - 1).rstrip()}…"


def _curves(report: Diff, flow: Flow, left: float, right: float, band_height: int) -> Iterator[Curve]:
    """Unchanged values lie underneath, and thin ribbons on top of thick ones."""
    per_band = report.distinct / len(flow.before)
    widest = band_height - 5 if per_band > 2 else 4
    middle = (left + right) / 2
    for ribbon in sorted(flow.ribbons, key=lambda ribbon: (ribbon.change is not None, -ribbon.values)):
        start, end = _middle(ribbon.source, band_height), _middle(ribbon.target, band_height)
        # The square root keeps a handful of values visible beside many thousands.
        share = min(ribbon.values / per_band, 1)
        width = max(0.7, widest * (math.sqrt(share) if ribbon.change else share))
        yield Curve(
            f"M{left:.0f} {start:.0f}C{middle:.0f} {start:.0f} {middle:.0f} {end:.0f} {right:.0f} {end:.0f}",
            round(width, 1),
            ribbon.change.value if ribbon.change else "unchanged",
            _title(report, ribbon),
        )


def _title(report: Diff, ribbon: Ribbon) -> str:
    kind = wording.TITLES[ribbon.change] if ribbon.change else "Unchanged"
    return f"{kind}: {counted(ribbon.values, wording.unit(report))}"
