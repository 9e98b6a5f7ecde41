"""`nlscore record`: what the running Windows answers."""

import re
import sys

import click

from nlscore.cli import output
from nlscore.cli.progress import progress
from nlscore.errors import UnknownNameError
from nlscore.hooks.registry import registry
from nlscore.recording.recorder import Recorder, parts_for
from nlscore.recording.win32 import System


def _hexadecimal(_context: click.Context, _option: click.Parameter, text: str | None) -> int | None:
    if text is not None and not (re.fullmatch(r"(0x)?[0-9a-f]{1,8}", text, re.IGNORECASE) and int(text, 16)):
        raise click.BadParameter(f"{text!r} is not a version in hex, such as 00060101.")
    return None if text is None else int(text, 16)


def _release(system: System) -> str | None:
    try:
        return registry().release_of_system(system.build, system.product_type, system.sort_version).name
    except UnknownNameError:
        return None


def record(path: str, sort_version: int | None = None) -> None:
    system = System(sort_version)
    recorder = Recorder(system, _release(system))
    parts = parts_for(system, only_collation=sort_version is not None)
    shown = path != "-" or not sys.stdout.isatty()
    with output.destination(path) as file, progress("Recording", len(parts), shown) as advance:
        count = recorder.write(parts, file, path.lower().endswith(".gz"), advance)
    output.note(f"recorded {count:,} results of build {system.build}, sort version {system.sort_version:08x}")


@click.command("record")
@click.option(
    "--output", "-o", "path", required=True, metavar="FILE", help="Where to write. A name in .gz is gzipped."
)
@click.option(
    "--sort-version",
    metavar="HEX",
    callback=_hexadecimal,
    help="Ask for an older order, such as Windows 7's 00060101, and record only collation.",
)
def command(path: str, sort_version: int | None) -> None:
    """Record how this Windows sorts, cases, maps and converts text.

    The questions are fixed, so the file holds none of your own data. `nlscore verify` checks it anywhere.

    \b
    Examples:
      nlscore record -o windows.jsonl.gz
      nlscore record -o windows-7-order.jsonl.gz --sort-version 00060101
    """
    record(path, sort_version)
