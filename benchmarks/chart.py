"""The chart of ratios for the docs."""

from collections.abc import Sequence
from pathlib import Path

from harness import Result


def draw(results: Sequence[Result], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8.5, 0.3 * len(results) + 1), layout="constrained")
    axes = figure.subplots()
    places = range(len(results))
    bars = axes.barh(places, [result.ratio for result in results], height=0.62, color="#2f6fb0")
    axes.bar_label(bars, fmt="%.1f×", padding=4)
    axes.axvline(1, color="#555", linewidth=0.8, linestyle="--", label="the peer's speed")
    axes.set_yticks(places, [f"{result.work}  ·  {result.peer}" for result in results])
    axes.invert_yaxis()
    axes.margins(x=0.08, y=0.02)
    axes.set_xlabel("times as fast as the peer")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="center right")
    figure.savefig(path, dpi=100, metadata={"Software": None})
