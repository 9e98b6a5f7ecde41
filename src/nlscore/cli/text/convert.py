"""`nlscore convert`: text from one code page to another."""

import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from io import BufferedReader
from pathlib import Path
from typing import cast

import click

from nlscore._support.display import named, visible
from nlscore.cli import output
from nlscore.cli.options import format_option, windows_option
from nlscore.codepages import CodePage, EncodeError
from nlscore.codepages.streaming.transcoding import InvalidBytes, PlacedLoss, Transcoder
from nlscore.errors import InputError, StorageError, UnsupportedError
from nlscore.files.source import standard_input
from nlscore.profile import WindowsProfile

PIECE_BYTES = 1 << 16

_INVALID = "invalid bytes"
_TO_PUNCTUATION = "best fit to ASCII punctuation"


def _page(name: str, profile: WindowsProfile, locale: str | None) -> CodePage:
    if os.sep in name or name.lower().endswith(".txt"):
        return CodePage.from_file(profile, name)
    return CodePage(profile, name, locale)


def _pieces(file: str, name: str) -> Iterator[bytes]:
    """The input as it arrives, so that a slow pipe is converted without delay."""
    given = standard_input() if file == "-" else None
    try:
        with nullcontext(given) if given else Path(file).open("rb") as stream:
            while piece := cast(BufferedReader, stream).read1(PIECE_BYTES):
                yield piece
    except OSError as error:
        raise StorageError(f"cannot read {name}: {error.strerror or error}") from error


def _as_text(problem: InvalidBytes | PlacedLoss) -> str:
    if isinstance(problem, InvalidBytes):
        fate = f"read as {named(problem.becomes)}" if problem.becomes else "dropped"
        return f"byte offset {problem.offset}: {_INVALID} {problem.data.hex(' ').upper()}, {fate}"
    loss = problem.loss
    change = f'{named(loss.text)} becomes "{visible(loss.becomes)}" ({loss.data.hex(" ").upper()})'
    alarm = ", yields ASCII punctuation" if loss.yields_punctuation else ""
    return f"line {problem.line}, column {problem.column}: {change}: {loss.kind.value}{alarm}"


def _as_json(problem: InvalidBytes | PlacedLoss) -> str:
    if isinstance(problem, InvalidBytes):
        return json.dumps(
            {
                "kind": _INVALID,
                "offset": problem.offset,
                "bytes": problem.data.hex(),
                "becomes": problem.becomes,
            }
        )
    loss = problem.loss
    place = {"kind": loss.kind.value, "index": loss.start, "line": problem.line, "column": problem.column}
    change = {"text": loss.text, "bytes": loss.data.hex(), "becomes": loss.becomes}
    return json.dumps(place | change | {"yields_punctuation": loss.yields_punctuation})


class _Ledger:
    """Counts the problems, and lists or refuses each if asked to."""

    def __init__(
        self, name: str, source: CodePage, target: CodePage, strict: bool, report: str | None
    ) -> None:
        self._name, self._source, self._target = name, source, target
        self._strict, self._report = strict, report
        self._counts: Counter[str] = Counter()

    def observe(self, problem: InvalidBytes | PlacedLoss) -> None:
        if isinstance(problem, InvalidBytes):
            self._counts[_INVALID] += 1
        else:
            loss = problem.loss
            self._counts[_TO_PUNCTUATION if loss.yields_punctuation else loss.kind.value] += 1
        # A page with no default, which is Symbol, can only fail.
        if self._strict or (isinstance(problem, PlacedLoss) and not problem.loss.data):
            raise InputError(f"{self._name}, {self._refusal(problem)}")
        # With standard error closed, `print` would write the report into the data.
        if self._report and sys.stderr is not None:
            print(_as_json(problem) if self._report == "json" else _as_text(problem), file=sys.stderr)

    def _refusal(self, problem: InvalidBytes | PlacedLoss) -> str:
        if isinstance(problem, InvalidBytes):
            found = problem.data.hex(" ").upper()
            return f"byte offset {problem.offset}: {found} is not valid in code page {self._source.number}"
        place = f"line {problem.line}, column {problem.column} (character offset {problem.loss.start})"
        return f"{place}: {named(problem.loss.text)} is not in code page {self._target.number}"

    def warn(self) -> None:
        if self._counts and not self._report:
            counts = (f"{kind}: {count:,}" for kind, count in sorted(self._counts.items()))
            output.warn(f"the text changed ({', '.join(counts)}); --report lists each place")


@click.command()
@click.argument("file", type=click.Path(allow_dash=True, readable=False), default="-")
@click.option("--from", "-f", "from_page", required=True, metavar="PAGE", help="The code page of the input.")
@click.option(
    "--to", "-t", "to_page", default="utf-8", show_default=True, metavar="PAGE", help="That of the output."
)
@windows_option
@click.option("--locale", "-l", help="The locale that gives `ansi` and `oem` their meaning.")
@click.option("--no-best-fit", is_flag=True, help="Write the default, never a look-alike.")
@click.option("--default", metavar="CHARACTER", help="Write this in place of the page's own default.")
@click.option("--strict", is_flag=True, help="Fail at invalid bytes, a best fit or a default.")
@click.option("--report", is_flag=True, help="List each of those on standard error.")
@format_option()
@click.option("--output", "-o", "path", metavar="FILE", help="Write here, and only if all goes well.")
def command(
    file: str,
    from_page: str,
    to_page: str,
    windows: str,
    locale: str | None,
    no_best_fit: bool,
    default: str | None,
    strict: bool,
    report: bool,
    output_format: str,
    path: str | None,
) -> None:
    """Convert text between code pages, as Windows does.

    A PAGE is a number, a name such as shift_jis or utf-16le, or the path of a code page file in
    Microsoft's format. With --format json, the report has one object on each line.

    \b
    Examples:
      nlscore convert --from 932 --to utf-8 legacy.txt
      nlscore convert --from utf-8 --to 1252 --report names.txt -o names.ansi
      nlscore convert --from oem --locale ru-RU --strict listing.txt
    """
    profile = WindowsProfile(windows)
    source, target = _page(from_page, profile, locale), _page(to_page, profile, locale)
    name = "standard input" if file == "-" else file
    ledger = _Ledger(
        name, source, target, strict, output_format if report or output_format == "json" else None
    )
    try:
        transcoder = Transcoder(source, target, ledger.observe, not no_best_fit, default)
    except EncodeError as error:
        raise UnsupportedError(f"the default {default!r} is not in code page {target.number}") from error
    with output.destination(path) as stream:
        for piece in _pieces(file, name):
            stream.write(transcoder.convert(piece, final=False))
            stream.flush()
        stream.write(transcoder.convert(b"", final=True))
    ledger.warn()
