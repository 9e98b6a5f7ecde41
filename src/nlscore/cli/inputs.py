"""The options that say how to read a file of values."""

import functools
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from attrs import fields_dict, frozen

from nlscore.cli import wildcards
from nlscore.cli.progress import progress
from nlscore.errors import UnsupportedError
from nlscore.files.document import FORMATS, Document, Settings
from nlscore.files.formats import open_document
from nlscore.files.source import Advance, is_standard_input
from nlscore.files.text.encodings import encoding_in, page_of_locale
from nlscore.files.values import Values, ValueStream, gather

_OPTIONS = (
    click.option(
        "--column",
        "-k",
        "columns",
        multiple=True,
        metavar="NAME|N",
        help="Use this column of a table, given by name or by number from 1. Repeat it to compare several "
        "in turn. A table of one column needs none.",
    ),
    click.option(
        "--encoding",
        metavar="NAME",
        help="Read this code page, such as 1252, or the ansi or oem page of --locale. "
        "Unicode is recognised without it.",
    ),
    click.option(
        "--input-format",
        type=click.Choice(FORMATS, case_sensitive=False),
        help="Read the file in this format, whatever its name.",
    ),
    click.option(
        "--delimiter",
        "-t",
        metavar="TEXT",
        help="Part the columns at this text, such as ';' or tab. "
        "If it has several characters, quotes are ordinary characters.",
    ),
    click.option(
        "--row-end",
        metavar="TEXT",
        help=r"End each row at this text, as bcp's -r does, such as '&|\n'. "
        "Quotes are then ordinary characters.",
    ),
    click.option(
        "--bcp",
        is_flag=True,
        help="Read what bcp wrote: no header or quotes, nothing for a null, and NUL for the empty string.",
    ),
    click.option("--no-quotes", is_flag=True, help='In CSV and TSV, " is an ordinary character.'),
    click.option("--header-row", type=click.IntRange(min=1), metavar="N", help="The header is on line N."),
    click.option("--no-header", is_flag=True, help="The first row is data."),
    click.option(
        "--footer-rows",
        type=click.IntRange(min=0),
        metavar="N",
        help="The last N rows are not data. With 0, every row is, even below an empty one.",
    ),
    click.option("--sheet", metavar="NAME|N", help="Read this sheet, given by name or by number from 1."),
    click.option("--null", metavar="TEXT", help="A cell spelled so is a null, and equals no text."),
)


@frozen
class Reading:
    """What the input options asked for."""

    settings: Settings

    def values(self, path: str | None) -> Values:
        """All the values of a file, or of standard input for None and `-`."""
        with self._open(path) as document:
            return gather(document)

    @contextmanager
    def stream(self, path: str | None) -> Iterator[ValueStream]:
        """The same values a batch at a time, for a file that need not fit in memory."""
        with self._open(path) as document:
            yield ValueStream(document)

    @contextmanager
    def _open(self, path: str | None) -> Iterator[Document]:
        path = path and wildcards.one_file(path)
        with (
            reading_progress("Reading", [path]) as advance,
            open_document(path, self.settings, advance=advance) as document,
        ):
            yield document


@contextmanager
def reading_progress(description: str, paths: Sequence[str | None]) -> Iterator[Advance]:
    """Progress through the bytes of these files, unless someone is typing them."""
    typed = any(map(is_standard_input, paths)) and sys.stdin is not None and sys.stdin.isatty()
    files = [Path(path) for path in paths if path and not is_standard_input(path) and Path(path).is_file()]
    total = sum(file.stat().st_size for file in files) if len(files) == len(paths) else None
    with progress(description, total, shown=not typed) as advance:
        yield advance


def encoding_needs_locale() -> bool:
    """Whether --locale picks the page of the input, and so has an effect whatever else it does."""
    context = click.get_current_context(silent=True)
    return context is not None and page_of_locale(context.params.get("encoding")) is not None


def _named_locales() -> list[str]:
    """What the command's own --locale says. Some commands take several."""
    named = click.get_current_context().params.get("locale")
    lists = [named] if isinstance(named, str) else named or ()
    return [locale.strip() for locales in lists for locale in locales.split(",")]


def input_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that say how to read a file, and pass them to the command as `reading`."""

    @functools.wraps(command)
    def with_reading(**given: Any) -> None:
        given["quotes"] = not given.pop("no_quotes")
        if given.pop("no_header"):
            if given["header_row"]:
                raise UnsupportedError("--no-header and --header-row do not go together")
            given["header_row"] = 0
        given["encoding"] = encoding_in(given["encoding"], _named_locales())
        settings = Settings(**{name: given.pop(name) for name in fields_dict(Settings)})
        command(reading=Reading(settings), **given)

    return functools.reduce(lambda inner, option: option(inner), reversed(_OPTIONS), with_reading)
