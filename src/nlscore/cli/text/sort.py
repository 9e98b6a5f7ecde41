"""`nlscore sort`."""

import gc
import re
import shlex
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import PurePath
from typing import BinaryIO, cast

import click
from attrs import evolve

from nlscore.cli import doubts, output, wildcards
from nlscore.cli.inputs import Reading, input_options, reading_progress
from nlscore.cli.options import Choice, format_option, several_sides_options
from nlscore.cli.progress import progress
from nlscore.cli.text.sort_display import Held, check_as_data, first_misplaced, shown_lines
from nlscore.collation.accelerated import without_guard
from nlscore.errors import InputError, UnsupportedError
from nlscore.files.document import Batch, Document, Number
from nlscore.files.formats import format_by_name
from nlscore.files.joining import Inputs
from nlscore.files.numbers import number_key
from nlscore.files.sorting import NotANumberError, Order
from nlscore.files.source import Advance
from nlscore.files.tabular.columns import folded
from nlscore.files.text.lines import TextDocument
from nlscore.protocol import BaseCollator

_LEAST_BUFFER = 1024
_BINARY_KINDS = {"xlsx": "a workbook", "parquet": "Parquet"}


def _parse_size(_context: click.Context, _option: click.Parameter, text: str) -> int:
    found = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]+)?) ?(?:([KMGT])i?)?B?", text, re.IGNORECASE)
    size = int(float(found[1]) * 1024 ** " KMGT".index((found[2] or " ").upper())) if found else 0
    if size < _LEAST_BUFFER:
        raise click.BadParameter(f"{text!r} is not a size of at least 1K, such as 200M or 4G")
    return size


@click.command("sort")
@click.argument("files", nargs=-1, type=click.Path(readable=False))
@click.option(
    "--numeric",
    multiple=True,
    metavar="NAME|N",
    help="Compare this column by numeric value. With several columns, name it with --column too.",
)
@click.option("--decimal-comma", is_flag=True, help="Read 1,5 as one and a half in a --numeric column.")
@click.option(
    "--reverse", "-r", is_flag=True, help="Put the last row first. Equal rows still keep their order."
)
@click.option("--unique", "-u", is_flag=True, help="Keep only the first of the rows that are equal.")
@click.option(
    "--check", "-c", is_flag=True, help="Sort nothing, and report the first row that is out of order."
)
@click.option(
    "--output", "-o", "target", metavar="FILE", help="Write to this file, which may be one of the inputs."
)
@click.option(
    "--buffer-size",
    "-S",
    default="1G",
    show_default=True,
    metavar="SIZE",
    callback=_parse_size,
    help="Hold this much of the rows in memory. Past it, sorted runs are merged from disk.",
)
@format_option()
@input_options
@several_sides_options
def command(
    files: tuple[str, ...],
    numeric: tuple[str, ...],
    decimal_comma: bool,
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

    With several sides, the rows are shown once for each group of sides that gives them the same order.
    That listing is for reading: it is UTF-8, all its rows are held in memory, and it takes no --output.

    \b
    Examples:
      nlscore sort --windows xp --locale de-DE names.txt
      nlscore sort --column surname --column name people.csv
      nlscore sort --column city --column qty --numeric qty orders.csv
      nlscore sort --column name book.xlsx --output book.xlsx
      nlscore sort --collation Latin1_General_100_CI_AS --check --unique keys.txt
      nlscore sort --windows all names.txt
      ls | nlscore sort --explorer

    With --check, the exit status is 1 if a row is out of order on any side.
    """
    if decimal_comma and not numeric:
        raise UnsupportedError("--decimal-comma has no effect without --numeric")
    settings = evolve(reading.settings, columns=reading.settings.columns or numeric[:1])
    _, collator = choice.sides.answering()[0]
    order = Order(collator, reverse, unique, _places(numeric, settings.columns), decimal_comma)
    as_json = output_format == "json"
    inputs = Inputs(wildcards.files(files) or ("-",), settings, buffer_size)
    if check and target is not None:
        raise UnsupportedError("--check writes nothing, so it does not go with --output")
    if choice.is_several and target is not None:
        raise UnsupportedError("several sides may give several orders, so they do not go with --output")
    # Millions of rows make no cycles, and the collector would walk them again and again.
    gc.disable()
    try:
        if check:
            is_unsorted = (
                _held(order, inputs, check, as_json).check(choice.sides, as_json)
                if choice.is_several
                else _check(order, inputs, as_json)
            )
            click.get_current_context().exit(int(is_unsorted))
        elif choice.is_several:
            _held(order, inputs, check, as_json).sort(choice.sides, buffer_size, as_json)
        else:
            _sort(order, inputs, buffer_size, target, as_json)
    except NotANumberError as error:
        place = f"{inputs.current.name}, {inputs.current.unit} {error.line}"
        raise InputError(f"{place}: {error}; {_advice(error.cell, decimal_comma)}") from None
    finally:
        gc.enable()


def _places(numeric: Sequence[str], columns: Sequence[str | int]) -> frozenset[int]:
    """Where the columns of --numeric stand among those of --column."""
    names = [folded(str(column)) for column in columns]
    wanted = set(map(folded, numeric))
    for column in numeric:
        if folded(column) not in names:
            raise UnsupportedError(
                f"--numeric {column} needs --column {column} too, which gives its turn among the columns"
            )
    return frozenset(place for place, name in enumerate(names) if name in wanted)


def _advice(cell: str, decimal_comma: bool) -> str:
    if number_key(cell, not decimal_comma) is None:
        return "--numeric takes numbers and empty cells, and --null names a word for a missing one"
    return f"{'leave out' if decimal_comma else 'pass'} --decimal-comma if its mark is the decimal one"


def _counts_digits(collator: BaseCollator) -> bool:
    if getattr(collator, "whole_values_only", False):
        return False
    two, ten = without_guard(collator).sort_keys(["2", "10"])
    return two < ten


def _noting_numbers(batches: Iterable[Batch], order: Order, inputs: Inputs) -> Iterator[Batch]:
    """Point out the first column in which numbers, stored as such, are about to sort as text."""
    counts_digits = _counts_digits(order.collator)
    is_noted = False
    for batch in batches:
        document = inputs.current
        for place, cells in enumerate(batch.columns if document.has_numbers and not is_noted else ()):
            numbers = (cell for cell in cells if isinstance(cell, Number))
            if place not in order.by_value and any(not (counts_digits and n.isdigit()) for n in numbers):
                is_noted = True
                named = str(
                    inputs.settings.columns[place] if inputs.settings.columns else document.columns[0]
                )
                output.warn(
                    f"{document.name}: column {document.columns[place]!r} holds numbers, which sort as text; "
                    f"--numeric {shlex.quote(named)} sorts it by value"
                )
        yield batch


def _check(order: Order, inputs: Inputs, as_json: bool) -> bool:
    """Whether a row is out of order."""
    with ExitStack() as stack, reading_progress("Checking", inputs.paths) as advance:
        watched = doubts.watched(inputs.values(advance), order.collator, inputs, order.by_value)
        stack.callback(cast(Generator[Batch, None, None], watched).close)
        found = first_misplaced(order, _noting_numbers(watched, order, inputs), inputs)
    if as_json:
        output.print_json(check_as_data(found))
    elif found:
        output.note(str(found))
    return found is not None


def _held(order: Order, inputs: Inputs, check: bool, as_json: bool) -> Held:
    with reading_progress("Reading", inputs.paths) as advance:
        batches = inputs.values(advance) if check else inputs.batches(advance, as_json, join=not as_json)
        return Held(_noting_numbers(batches, order, inputs), inputs, order)


def _sort(order: Order, inputs: Inputs, budget: int, target: str | None, as_json: bool) -> None:
    with ExitStack() as stack:
        with reading_progress("Sorting", inputs.paths) as advance:
            batches = inputs.batches(advance, as_json=as_json, join=not as_json)
            batches = doubts.watched(batches, order.collator, inputs, order.by_value)
            total, records = stack.enter_context(order.sort(_noting_numbers(batches, order, inputs), budget))
        _check_target(inputs.first, target, as_json)
        # Only now, with every input read and closed, is the output opened.
        stream = stack.enter_context(output.destination(target))
        records = _counted(
            records, stack.enter_context(progress("Writing", total, shown=not stream.isatty()))
        )
        if as_json:
            _write_json(records, stream)
        elif stream.isatty():
            lines = shown_lines(inputs.first, records, "--output, or --format json")
            stream.writelines(f"{line}\n".encode() for line in lines)
        else:
            inputs.first.write(records, stream)


def _counted(records: Iterable[list[str]], advance: Advance) -> Iterator[list[str]]:
    for some in records:
        yield some
        advance(len(some))


def _check_target(document: Document, target: str | None, as_json: bool) -> None:
    """Refuse a name that promises one of text, a workbook and Parquet for another, or a table for JSON."""
    named = format_by_name(target or "")
    if as_json:
        if named:
            raise UnsupportedError(f"--format json writes one JSON array; {target} is no name for that")
        return
    named = named or {".txt": "lines"}.get(PurePath(target or "").suffix.lower())
    if named and _BINARY_KINDS.get(named) != (None if isinstance(document, TextDocument) else document.kind):
        raise UnsupportedError(
            f"{document.name} is {document.kind} and is written as such; {target} is no name for that"
        )


def _write_json(records: Iterable[list[str]], stream: BinaryIO) -> None:
    opening = "["
    for some in filter(None, records):
        stream.write((f"{opening}\n  " + ",\n  ".join(some)).replace("\x7f", "\\u007f").encode("ascii"))
        opening = ","
    stream.write(b"[]\n" if opening == "[" else b"\n]\n")
