import click

from nlscore.cli import output, texts
from nlscore.cli.inputs import Reading, input_options
from nlscore.cli.options import Choice, collator_options, format_option


@click.command("key")
@click.argument("arguments", nargs=-1, metavar="[TEXT]...")
@texts.file_option
@texts.escapes_option
@collator_options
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

    Without TEXT, each line of --file or of standard input is one.

    \b
    Examples:
      nlscore key co-op
      nlscore key --windows xp --locale cs-CZ chata
      nlscore key --collation Latin1_General_100_CI_AS --file names.txt
    """
    collator = choice.collator()
    values = texts.texts(arguments, escapes, file, reading)
    keys = texts.results(values, lambda present: map(bytes.hex, collator.sort_keys(present)))
    if output_format == "json":
        rows = [{"text": text, "key": key} for text, key in zip(values, keys, strict=True)]
        output.print_json({**output.described(collator), "keys": rows})
    else:
        texts.print_results(keys, reading)
