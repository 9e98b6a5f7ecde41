from functools import partial

import click

from nlscore.cli import doubts, output, several, texts
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, format_option, several_sides_options
from nlscore.files.document import Cell
from nlscore.protocol import BaseCollator


@click.command("key")
@click.argument("arguments", nargs=-1, metavar="[TEXT]...")
@texts.file_option
@texts.escapes_option
@several_sides_options
@input_options
@format_option()
def command(
    arguments: tuple[str, ...],
    file: str | None,
    escapes: bool,
    choice: Choice,
    reading: Reading,
    output_format: str,
) -> None:
    """Print the sort key of each text, in hex.

    Without TEXT, each line of --file or of standard input is a text. With several sides, those that give
    a text the same key are shown as one group.

    \b
    Examples:
      nlscore key co-op
      nlscore key --windows xp --locale cs-CZ chata
      nlscore key --windows all co-op
      nlscore key --collation Latin1_General_100_CI_AS --file names.txt
    """
    if choice.is_several:
        choice.sides.answering()  # a wrong side is refused before any input is waited for
        values, lines = texts.numbered_texts(arguments, escapes, file, reading)
        answers = choice.sides.ask(partial(_keys, values), values, lines)
        if output_format == "json":
            several.print_json(answers, texts=values)
        else:
            several.print_each(values, answers, choice.sides.names, reading.settings.null)
        return
    collator = choice.collator()
    values, lines = texts.numbered_texts(arguments, escapes, file, reading)
    doubts.check(collator, values, lines)
    keys = _keys(values, collator)
    if output_format == "json":
        rows = [{"text": text, "key": key} for text, key in zip(values, keys, strict=True)]
        output.print_json({**output.described(collator, values), "keys": rows})
    else:
        texts.print_results(keys, reading)


def _keys(values: list[Cell], collator: BaseCollator) -> list[Cell]:
    return texts.results(values, lambda present: map(bytes.hex, collator.sort_keys(present)))
