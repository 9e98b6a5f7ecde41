"""Time nlscore and its peers in turn, and print the figures as Markdown.

Usage: python benchmarks/run.py [--write] [SUITE ...]
"""

import argparse
import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from chart import draw
from harness import Figure, Result

from nlscore import ApproximateTableWarning

SUITES = sorted(path.stem for path in Path(__file__).with_name("suites").glob("*.py"))
DOCS = Path(__file__).parents[1] / "docs"


def _each(seconds: float, count: int) -> str:
    nanoseconds = 1e9 * seconds / count
    return (
        f"{nanoseconds / 1e6:,.1f} ms"
        if nanoseconds > 2e5
        else f"{nanoseconds:,.{int(nanoseconds < 10)}f} ns"
    )


def _row(found: Result | Figure) -> str:
    if isinstance(found, Figure):
        cells = [found.work, f"{found.value:.{2 if found.value < 2 else 1}f} {found.unit}"]
    else:
        times = _each(found.ours, found.count), _each(found.theirs, found.count)
        cells = [found.work, found.peer, *times, f"**{found.ratio:.{2 if found.ratio < 1 else 1}f}×**"]
    return f"| {' | '.join(cells)} |".replace(" ×", "×")


def _table(results: Sequence[Result | Figure]) -> str:
    is_race = isinstance(results[0], Result)
    header = ["Work", "Peer", "Ours, each", "Peer, each", "Ratio"] if is_race else ["Work", "Measured"]
    return "\n".join([f"| {' | '.join(header)} |", "|---" * len(header) + "|", *map(_row, results)])


def main() -> None:
    parser = argparse.ArgumentParser(description="Time nlscore and its peers in turn.")
    parser.add_argument("--write", action="store_true", help="put the figures and the chart in docs/")
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)}")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"unknown suite {min(unknown)!r}")
    warnings.simplefilter("ignore", ApproximateTableWarning)
    for suite in arguments.suites or SUITES:
        results = list(import_module(f"suites.{suite}").measure())
        table = _table(results)
        print(table, end="\n\n", flush=True)
        if arguments.write:
            page = DOCS / "generated" / f"{suite}.md"
            page.write_text(f"<!-- Written by benchmarks/run.py -->\n\n{table}\n", "utf-8")
            if suite == "collation":
                draw(results, DOCS / "images" / "speed.png")


if __name__ == "__main__":
    main()
