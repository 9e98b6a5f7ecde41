"""`nlscore sort`."""

import gc
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import PurePath
from typing import BinaryIO

import click

from nlscore._support.display import visible
from nlscore.cli import output, wildcards
from nlscore.cli.inputs import Reading, input_options, reading_progress
from nlscore.cli.options import Choice, collator_options, format_option
from nlscore.cli.progress import progress
from nlscore.errors import UnsupportedError
from nlscore.files.document import Document
from nlscore.files.formats import format_by_name
from nlscore.files.joining import Inputs
from nlscore.files.sorting import Order
from nlscore.files.source import Advance
from nlscore.files.text.lines import TextDocument, split_lines

_LEAST_BUFFER = 1024


def _parse_size(_context: click.Context, _option: click.Parameter, text: str) -> int:
    found = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]+)?) ?(?:([KMGT])i?)?B?", text, re.IGNORECASE)
    size = int(float(found[1]) * 1024 ** " KMGT".index((found[2] or " ").upper())) if found else 0
    if size < _LEAST_BUFFER:
        raise click.BadParameter(f"{text!r} is not a size of at least 1K, such as 200M or 4G")
    return size


@click.command("sort")
@click.argument("files", nargs=-1, type=click.Path(readable=False))
@click.option("--reverse", "-r", is_flag=True, help="Last first. Equal rows still keep their order.")
@click.option("--unique", "-u", is_flag=True, help="Keep only the first of the rows that are equal.")
@click.option("--check", "-c", is_flag=True, help="Sort nothing; exit 1 if a row is out of order.")
@click.option("--output", "-o", "target", metavar="FILE", help="Write here. It may be one of the inputs.")
@click.option(
    "--buffer-size",
    "-S",
    default="1G",
    show_default=True,
    metavar="SIZE",
    callback=_parse_size,
    help="The memory for rows. Past it, sorted runs are merged from disk.",
)
@format_option()
@input_options
@collator_options
def command(
    files: tuple[str, ...],
    reverse: bool,
    unique: bool,
    check: bool,
    target: str | None,
    buffer_size: int,
    output_format: str,
    reading: Reading,
    choice: Choice,
) -> None:
    """Sort lines, or the rows of a table, as Windows does.

    Reads FILES, or standard input. The header and whole rows are kept, and are written in the first
    file's own format, encoding and line ends.

    \b
    Examples:
      nlscore sort --windows xp --locale de-DE names.txt
      nlscore sort --column surname --column name people.csv
      nlscore sort --column name book.xlsx --output book.xlsx
      nlscore sort --collation Latin1_General_100_CI_AS --check --unique keys.txt
      ls | nlscore sort --explorer
    """
    order = Order(choice.collator(), reverse, unique)
    as_json = output_format == "json"
    inputs = Inputs(wildcards.files(files) or ("-",), reading.settings, buffer_size)
    if check and target is not None:
        raise UnsupportedError("--check writes nothing, so it does not go with --output")
    # Millions of rows make no cycles, and the collector would walk them again and again.
    gc.disable()
    try:
        if check:
            _check(order, inputs, as_json)
        else:
            _sort(order, inputs, buffer_size, target, as_json)
    finally:
        gc.enable()


def _check(order: Order, inputs: Inputs, as_json: bool) -> None:
    with reading_progress("Checking", inputs.paths) as advance:
        disorder = order.first_disorder(inputs.batches(advance))
    if disorder is None:
        if as_json:
            output.print_json({"sorted": True})
        return
    line, row, previous, equal = disorder
    if as_json:
        place = {"file": inputs.current.name, "line": line}
        output.print_json({"sorted": False, **place, "values": row, "previous": previous, "equal": equal})
    else:
        relation = "equals" if equal else "belongs before"
        place_text = f"{inputs.current.name}, {inputs.current.unit} {line}"
        output.note(f"{place_text}: {_quoted(row)} {relation} {_quoted(previous)}")
    raise click.exceptions.Exit(1)


def _quoted(row: Sequence[str]) -> str:
    return ", ".join(f'"{value[:80]}{"..." * (len(value) > 80)}"' for value in row)


def _sort(order: Order, inputs: Inputs, budget: int, target: str | None, as_json: bool) -> None:
    with ExitStack() as stack:
        with reading_progress("Sorting", inputs.paths) as advance:
            batches = inputs.batches(advance, as_json=as_json, join=not as_json)
            total, records = stack.enter_context(order.sort(batches, budget))
        _check_target(inputs.first, target, as_json)
        # Only now, with every input read and closed, is the output opened.
        stream = stack.enter_context(output.destination(target))
        records = _counted(
            records, stack.enter_context(progress("Writing", total, shown=not stream.isatty()))
        )
        if as_json:
            _write_json(records, stream)
        elif stream.isatty():
            _show(inputs.first, records, stream)
        else:
            inputs.first.write(records, stream)


def _counted(records: Iterable[list[str]], advance: Advance) -> Iterator[list[str]]:
    for some in records:
        yield some
        advance(len(some))


def _check_target(document: Document, target: str | None, as_json: bool) -> None:
    """Refuse a name that promises a workbook for text, text for a workbook, or a table for JSON."""
    named = format_by_name(target or "")
    if as_json:
        if named:
            raise UnsupportedError(f"--format json writes one JSON array; {target} is no name for that")
        return
    named = named or {".txt": "lines"}.get(PurePath(target or "").suffix.lower())
    if named and (named == "xlsx") == isinstance(document, TextDocument):
        raise UnsupportedError(
            f"{document.name} is {document.kind} and is written as such; {target} is no name for that"
        )


def _write_json(records: Iterable[list[str]], stream: BinaryIO) -> None:
    opening = "["
    for some in filter(None, records):
        stream.write((f"{opening}\n  " + ",\n  ".join(some)).replace("\x7f", "\\u007f").encode("ascii"))
        opening = ","
    stream.write(b"[]\n" if opening == "[" else b"\n]\n")


def _show(document: Document, records: Iterable[list[str]], terminal: BinaryIO) -> None:
    """A terminal gets UTF-8, whatever the file's encoding, and no character that it would act on."""
    if not isinstance(document, TextDocument):
        raise UnsupportedError("a sorted workbook is a workbook: use --output FILE.xlsx, or --format json")
    for stored in document.stored_text(records):
        for line in split_lines(document.file.encoding.text(stored)):
            terminal.write("\t".join(map(visible, line.split("\t"))).encode() + b"\n")
