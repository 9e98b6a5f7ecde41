"""`nlscore verify`: nlscore's answers against recorded ones."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from nlscore._support.display import visible
from nlscore.cli import output
from nlscore.cli.options import format_option
from nlscore.cli.progress import progress
from nlscore.cli.wildcards import one_file
from nlscore.errors import UnsupportedError
from nlscore.profile import WindowsProfile
from nlscore.recording.answers import Outcome, Refusal
from nlscore.recording.checking import Recording
from nlscore.recording.summary import Tally, question, tallies

_LONGEST_SHOWN = 100


@contextmanager
def _recorded(path: str | None) -> Iterator[str]:
    if path is not None:
        yield one_file(path)
        return
    if sys.platform != "win32":
        raise UnsupportedError(
            "name a FILE to check: without one, verify records first, and that needs Windows"
        )
    from tempfile import TemporaryDirectory

    from nlscore.cli.recording.record import record

    with TemporaryDirectory(prefix="nlscore-") as folder:
        path = str(Path(folder, "recording.jsonl"))
        record(path)
        yield path


def _notes(recording: Recording, differ: int) -> Iterator[str]:
    """What a reader needs to weigh the counts."""
    header, release = recording.header, recording.release
    if header:
        yield f"Recorded on build {header['build']}, with sort version {header['sort_version']}."
        if header.get("wine"):
            yield f"That was Wine {header['wine']}, which is not Windows."
        if release is None and "@" in (recording.recorded_on or ""):
            yield f"The order was checked by that sort version, as {recording.recorded_on}."
    if recording.is_foreign:
        yield f"No row was recorded on {release}; all are checked on it nonetheless."
    if recording.left_out:
        yield f"Left out, as they are for other releases than {release}: {recording.left_out:,} rows."
    profiles = [recording.profiles[release]] if release else list(recording.profiles.values())
    for profile in profiles if differ else ():
        if profile.table.caveat:
            yield profile.table.caveat
    if profiles:
        # Sort files belong to the release of the sort version, which follows the @ where it is another's.
        name = WindowsProfile(profiles[0].name.rpartition("@")[2]).name if len(profiles) == 1 else "RELEASE"
        yield f"To run on that machine's own files: nlscore tables add C:\\Windows --windows {name}"


def _failure(line: int, outcome: Outcome) -> dict[str, object]:
    ours = {"error": outcome.ours.reason} if isinstance(outcome.ours, Refusal) else outcome.ours
    asked = question(outcome.row)
    return {
        "line": line,
        "release": outcome.release,
        "question": asked,
        "recorded": outcome.recorded,
        "nlscore": ours,
    }


def _as_json(tally: Tally) -> dict[str, object]:
    counts = {name: getattr(tally, name) for name in ("subject", "rule", "agree", "differ", "open")}
    return counts | {"smallest": [_failure(*failure) for failure in tally.smallest]}


def _spelt(value: object, start: int = 0) -> str:
    """As in the file, and from `start` if it is long."""
    text = json.dumps(value)
    if len(text) <= _LONGEST_SHOWN:
        return text
    return (
        "..." * (start > 0)
        + text[start : start + _LONGEST_SHOWN]
        + "..." * (len(text) > start + _LONGEST_SHOWN)
    )


def _print_failure(line: int, outcome: Outcome) -> None:
    asked = question(outcome.row)
    op = asked.pop("op")
    fields = (
        f"flags {value:#x}" if name == "flags" else f"{name} {_spelt(value)}" for name, value in asked.items()
    )
    where = f" on {outcome.release}" if outcome.release else ""
    print(visible(f"  line {line}: {op}{where}, {', '.join(fields)}"))
    pairs = enumerate(zip(json.dumps(outcome.recorded), json.dumps(outcome.ours), strict=False))
    start = max(next((index for index, (a, b) in pairs if a != b), 0) - _LONGEST_SHOWN // 4, 0)
    for source, value in (("recorded", outcome.recorded), ("nlscore ", outcome.ours)):
        if isinstance(value, Refusal):
            shown = f"error: {value.reason}"
        elif value is None:
            shown = "no match" if op.endswith("find") else "error"
        else:
            shown = _spelt(value, start)
        print(visible(f"    {source}  {shown}"))


def _print_text(found: list[Tally], totals: dict[str, int], notes: list[str]) -> None:
    columns = ["agree", "differ", *(["open"] if totals["open"] else [])]
    rows = (
        [tally.subject, tally.rule, *(f"{getattr(tally, name):,}" for name in columns)] for tally in found
    )
    output.print_table(["Subject", "Rule", *map(str.title, columns)], rows)
    for tally in found:
        if tally.smallest:
            checked = tally.agree + tally.differ + tally.open
            print(f"\n{tally.subject}, {visible(tally.rule)}: {tally.differ:,} of {checked:,} differ")
        for failure in tally.smallest:
            _print_failure(*failure)
    known = f", and {totals['open']:,} more that are marked open" if totals["open"] else ""
    print(f"\nAgree: {totals['agree']:,}. Differ: {totals['differ']:,}{known}.")
    for note in notes:
        print(visible(note))


@click.command("verify")
@click.argument("path", required=False, metavar="[FILE]")
@click.option(
    "--windows", "-w", metavar="RELEASE", help="The release to check.  [default: those that FILE names]"
)
@click.option(
    "--show",
    type=click.IntRange(0),
    default=3,
    show_default=True,
    metavar="N",
    help="Failures to show for each rule.",
)
@format_option()
def command(path: str | None, windows: str | None, show: int, output_format: str) -> None:
    """Check nlscore against results recorded on Windows.

    FILE is JSON Lines, plain or gzipped, as `nlscore record` writes it; `-` is standard input. With no
    FILE, on Windows, this records first. The exit status is 1 if any result differs.

    The order is checked by the recording's sort version, and code pages and domain names by its build.
    --windows keeps the rows for that release and those that name none. If FILE has no row for it, all
    are checked on it.

    \b
    Examples:
      nlscore verify
      nlscore verify windows.jsonl.gz --windows 11
      nlscore verify windows.jsonl.gz --show 50 --format json
    """
    # A mistyped release should not wait for a recording.
    release = None if windows is None else WindowsProfile(windows).name
    with _recorded(path) as file, progress("Reading"):
        recording = Recording(file, release)
    with progress("Checking", len(recording.cases)) as advance:
        found = tallies(recording.cases, show, advance)
    totals = {name: sum(getattr(tally, name) for tally in found) for name in ("agree", "differ", "open")}
    notes = list(_notes(recording, totals["differ"]))
    if output_format == "json":
        about = {
            "recording": recording.header,
            "release": release,
            "left_out": recording.left_out,
            "notes": notes,
        }
        output.print_json({**about, **totals, "rules": list(map(_as_json, found))})
    else:
        _print_text(found, totals, notes)
    click.get_current_context().exit(int(totals["differ"] > 0))
