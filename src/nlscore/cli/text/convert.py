"""`nlscore convert`: text from one code page to another."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from io import BufferedReader
from itertools import chain
from pathlib import Path
from typing import cast

import click

from nlscore._support.display import visible
from nlscore.cli import output, wildcards
from nlscore.cli.options import format_option, windows_option
from nlscore.cli.text.convert_report import Ledger
from nlscore.codepages import CodePage, EncodeError
from nlscore.codepages.streaming.marks import MARKS, announced_pages, marked_pages
from nlscore.codepages.streaming.python_codecs import AS_WINDOWS
from nlscore.codepages.streaming.transcoding import Transcoder
from nlscore.errors import InputError, StorageError, UnsupportedError
from nlscore.files.source import standard_input
from nlscore.profile import WindowsProfile

PIECE_BYTES = 1 << 16

_HEX_SEPARATOR = re.compile(r"[\s,:-]+|\\x|(?<![0-9a-f])0x", re.IGNORECASE)


def _page(name: str, profile: WindowsProfile, locale: str | None) -> CodePage:
    if os.sep in name or name.lower().endswith((".txt", ".nls")):
        return CodePage.from_file(profile, name)
    return CodePage(profile, next(iter(marked_pages(name)), name), locale)


def _pieces(file: str, name: str) -> Iterator[bytes]:
    """The input as it arrives, so that a slow pipe is converted without delay."""
    given = standard_input() if file == "-" else None
    try:
        with nullcontext(given) if given else Path(file).open("rb") as stream:
            while piece := cast(BufferedReader, stream).read1(PIECE_BYTES):
                yield piece
    except OSError as error:
        raise StorageError(f"cannot read {name}: {error.strerror or error}") from error


def _input(arguments: tuple[str, ...], is_hex: bool) -> tuple[str, Iterator[bytes]]:
    """The input's name for messages, and its bytes."""
    if is_hex and arguments not in ((), ("-",)):
        return "the hex", iter([_from_hex(" ".join(arguments))])
    if len(arguments) > 1:
        raise click.UsageError("Give one FILE, or --hex if the arguments are bytes.")
    file = wildcards.one_file(arguments[0]) if arguments else "-"
    name = "standard input" if file == "-" else file
    pieces = _pieces(file, name)
    return name, iter([_from_hex(b"".join(pieces).decode("utf-8-sig", "replace"))]) if is_hex else pieces


def _from_hex(text: str) -> bytes:
    """Bytes as SQL Server, PostgreSQL, Python or .NET print them."""
    groups = _HEX_SEPARATOR.split(text)
    for digits in groups:
        if not re.fullmatch("[0-9a-fA-F]*", digits):
            raise InputError(f"{digits[:40]!r} is not hex; --hex reads its arguments, or standard input")
        if len(digits) % 2:
            raise InputError(f"{digits[:40]!r} has an odd number of hex digits, but each byte takes two")
    return bytes.fromhex("".join(groups))


def _as_hex(pieces: Iterable[bytes]) -> Iterator[bytes]:
    for index, piece in enumerate(filter(None, pieces)):
        yield (" " * bool(index) + piece.hex(" ")).encode()
    yield b"\n"


def _source(page: CodePage, given: str, announced: list[int], name: str) -> CodePage:
    """The page of the input, now that its byte-order mark is known."""
    if not announced or page.number in announced:
        return page
    if agreed := set(marked_pages(given)).intersection(announced):
        return CodePage(page.profile, agreed.pop())
    title = CodePage(page.profile, announced[0]).title
    doubt = f"{name} starts with the byte-order mark of {title}, but --from says {given}"
    # In another page those bytes may be text, if an odd one.
    if page.number in MARKS:
        raise InputError(f"{doubt}; use --from {title.lower()}")
    output.warn(doubt)
    return page


def _converted(transcoder: Transcoder, pieces: Iterable[bytes]) -> Iterator[bytes]:
    for piece in pieces:
        yield transcoder.convert(piece, final=False)
    yield transcoder.convert(b"", final=True)


def _shown(pieces: Iterable[bytes], page: CodePage) -> Iterator[bytes]:
    """A terminal gets UTF-8, whatever the page, and no character that it would act on."""
    decoder, held = page.codec_info().incrementaldecoder(AS_WINDOWS), ""
    for piece in pieces:
        text = held + decoder.decode(piece)
        # Only the next character tells whether a CR ends a line.
        text, held = (text[:-1], "\r") if text.endswith("\r") else (text, "")
        yield re.sub("[^\t\n]+", lambda run: visible(run[0]), text.replace("\r\n", "\n")).encode()
    yield visible(held + decoder.decode(b"", True)).encode()


@click.command()
@click.argument(
    "arguments", nargs=-1, metavar="[FILE | HEX...]", type=click.Path(allow_dash=True, readable=False)
)
@click.option("--from", "-f", "from_page", required=True, metavar="PAGE", help="Read the input in this page.")
@click.option(
    "--to", "-t", "to_page", default="utf-8", show_default=True, metavar="PAGE", help="Write this page."
)
@click.option(
    "--hex",
    "from_hex",
    is_flag=True,
    help="Take the bytes as hex digits, such as '82 a0' or 0x82A0, from the arguments or standard input.",
)
@click.option("--to-hex", is_flag=True, help="Write the bytes as hex digits.")
@windows_option
@click.option("--locale", "-l", help="Let `ansi`, `oem` and `mac` mean the pages of this locale.")
@click.option("--no-best-fit", is_flag=True, help="Write the default character, and never a look-alike.")
@click.option("--default", metavar="CHARACTER", help="Write this in place of the page's own default.")
@click.option("--strict", is_flag=True, help="Fail at invalid bytes, a best fit or a default.")
@click.option(
    "--report",
    is_flag=True,
    help="List invalid bytes, best fits, defaults and private-use results on standard error.",
)
@format_option()
@click.option("--output", "-o", "path", metavar="FILE", help="Write here, and only if all goes well.")
def command(
    arguments: tuple[str, ...],
    from_page: str,
    to_page: str,
    from_hex: bool,
    to_hex: bool,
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

    Without FILE, standard input is read. A PAGE is a number, a name such as shift_jis or utf-16le,
    or the path of a code page file such as c_1252.nls. A byte-order mark in the input is dropped;
    utf-8-sig, utf-16 and utf-32 write one. With --format json, the report has one object on each line.

    \b
    Examples:
      nlscore convert --from 932 --to utf-8 legacy.txt
      nlscore convert --from utf-8 --to 1252 --report names.txt -o names.ansi
      nlscore convert --from oem --locale ru-RU --strict listing.txt
      nlscore convert --from 932 --hex 93fa 967b
    """
    profile = WindowsProfile(windows)
    source, target = _page(from_page, profile, locale), _page(to_page, profile, locale)
    name, given = _input(arguments, from_hex)
    announced, pieces = announced_pages(given)
    source = _source(source, from_page, announced, name)
    ledger = Ledger(
        name, source, target, strict, output_format if report or output_format == "json" else None
    )
    try:
        transcoder = Transcoder(source, target, ledger.observe, not no_best_fit, default)
    except EncodeError as error:
        raise UnsupportedError(f"the default {default!r} is not in code page {target.number}") from error
    with output.destination(path) as stream:
        converted = _converted(transcoder, pieces)
        if stream.isatty() and not to_hex:
            converted = chain(_shown(converted, target), [b"\n" * from_hex])
        elif marked_pages(to_page):
            converted = chain([MARKS[target.number]], converted)
        if to_hex:
            converted = _as_hex(converted)
        for piece in converted:
            stream.write(piece)
            stream.flush()
    ledger.warn()
