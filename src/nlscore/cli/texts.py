"""Texts given as arguments, or else read from a file or standard input."""

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import click

from nlscore._support.display import visible
from nlscore._support.utf16 import from_units
from nlscore.cli import output
from nlscore.cli.inputs import Reading
from nlscore.errors import InputError, UnsupportedError
from nlscore.files.document import Cell

escapes_option = click.option(
    "--escapes", "-e", is_flag=True, help=r"In arguments, read \uXXXX, \UXXXXXXXX and \\ as Python does."
)
file_option = click.option("--file", "-f", metavar="FILE", help="Read the texts from this file.")

_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|U(?:000[0-9a-fA-F]|0010)[0-9a-fA-F]{4}|\\)?")


def _unescaped(match: re.Match[str]) -> str:
    if match[1] is None:
        raise InputError(rf"{match.string!r} has a backslash that starts none of \uXXXX, \UXXXXXXXX and \\")
    return "\\" if match[1] == "\\" else chr(int(match[1][1:], 16))


def argument(text: str, escapes: bool) -> str:
    # Python passes on bytes that are not in the terminal's encoding as these surrogates.
    if re.search("[\udc80-\udcff]", text):
        raise InputError(
            f"the argument {text!r} is not valid in the terminal's encoding; --escapes can spell it"
        )
    return from_units(_ESCAPE.sub(_unescaped, text)) if escapes else text


def texts(arguments: Sequence[str], escapes: bool, file: str | None, reading: Reading) -> list[Cell]:
    """A file may also give nulls, as None."""
    return numbered_texts(arguments, escapes, file, reading)[0]


def numbered_texts(
    arguments: Sequence[str], escapes: bool, file: str | None, reading: Reading
) -> tuple[list[Cell], Sequence[int] | None]:
    """The texts and, if they come from a file, their lines."""
    if not arguments:
        values = reading.values(file)
        if len(values.columns) > 1:
            raise UnsupportedError("this command takes one --column")
        return values.texts, values.lines
    if file is not None:
        raise UnsupportedError("give either texts or --file, not both")
    if len(arguments) == 1 and _is_file(arguments[0]):
        output.note(f"{arguments[0]} is taken as text; use --file to read the file of that name")
    return [argument(text, escapes) for text in arguments], None


def results(values: Sequence[Cell], convert: Callable[[list[str]], Iterable[str]]) -> list[str | None]:
    """What `convert` makes of all the texts. A null stays a null."""
    converted = iter(convert([text for text in values if text is not None]))
    return [None if text is None else next(converted) for text in values]


def print_results(found: Iterable[str | None], reading: Reading) -> None:
    """A line for each, on which a null is spelled as --null has it."""
    lines = ((reading.settings.null or "") if result is None else result for result in found)
    sys.stdout.writelines(f"{line}\n" for line in (map(visible, lines) if sys.stdout.isatty() else lines))


def _is_file(name: str) -> bool:
    try:
        return Path(name).is_file()
    except OSError:
        return False
