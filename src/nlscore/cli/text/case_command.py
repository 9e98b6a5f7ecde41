"""The one command behind `upper` and `lower`."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import click

from nlscore import collation
from nlscore.cli import output, several, texts
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, format_option, naming_options, with_choice
from nlscore.cli.wildcards import one_file
from nlscore.files.document import Cell
from nlscore.sides import Answers
from nlscore.sides.several import grouped

Direction = Literal["upper", "lower"]
Change = Callable[[str], str]

_side_options = with_choice(
    *naming_options("Use the case table of this release, of ntfs:RELEASE or of a collation.", several=True),
    click.option(
        "--locale",
        "-l",
        multiple=True,
        help="Use this locale's linguistic casing, as for Turkish i. Join several with commas.",
    ),
    click.option("--table", metavar="PATH", help="Use the case tables of this Windows installation."),
)


def case_command(direction: Direction, description: str) -> click.Command:
    @click.command(direction, help=description)
    @click.argument("arguments", nargs=-1, metavar="[TEXT]...")
    @texts.file_option
    @texts.escapes_option
    @_side_options
    @click.option("--upcase", metavar="FILE", help="Use an NTFS volume's own $UpCase table.")
    @input_options
    @format_option()
    def command(
        arguments: tuple[str, ...],
        file: str | None,
        escapes: bool,
        choice: Choice,
        upcase: str | None,
        reading: Reading,
        output_format: str,
    ) -> None:
        changes = (
            [(upcase, _by_volume(upcase, direction, choice))]
            if upcase
            else [(cases.title, getattr(cases, direction)) for cases in choice.sides.cases()]
        )
        values = texts.texts(arguments, escapes, file, reading)
        results = (texts.results(values, partial(map, change)) for _, change in changes)
        if not choice.is_several:
            _print_one(direction, changes[0][0], values, next(results), reading, output_format)
            return
        answers = Answers(grouped(zip(choice.sides.names, results, strict=True)))
        if output_format == "json":
            several.print_json(answers, texts=values)
        else:
            several.print_each(values, answers, choice.sides.names, reading.settings.null)

    return command


def _by_volume(upcase: str, direction: Direction, choice: Choice) -> Change:
    if choice.table or choice.collations or choice.is_several:
        others = "--table" if choice.table else "--collation" if choice.collations else "the sides"
        raise click.UsageError(f"--upcase and {others} each name the case table; give one.")
    change = collation.to_upper if direction == "upper" else collation.to_lower
    table, locale = collation.UpCase(one_file(upcase)), next(iter(choice.locales), None)
    change("", table, locale)  # a wrong locale is refused before any input is waited for
    return lambda text: change(text, table, locale)


def _print_one(
    direction: str, title: str, values: list[Cell], results: list[Cell], reading: Reading, output_format: str
) -> None:
    if output_format == "json":
        rows = [{"text": text, direction: result} for text, result in zip(values, results, strict=True)]
        output.print_json({"table": title, "results": rows})
    else:
        texts.print_results(results, reading)
