import click

from nlscore.cli import output, texts
from nlscore.cli.options import Choice, collator_options, format_option


@click.command("compare")
@click.argument("a")
@click.argument("b")
@texts.escapes_option
@collator_options
@format_option()
def command(a: str, b: str, escapes: bool, choice: Choice, output_format: str) -> None:
    """Print -1, 0 or 1 as A sorts before, with or after B.

    As with cmp, the exit status is 0 if they are equal and 1 if they differ.

    \b
    Examples:
      nlscore compare coop co-op
      nlscore compare --ignore-case --locale de-DE Straße STRASSE
      nlscore compare --windows xp --escapes '\\u0218tefan' tefan
    """
    collator = choice.collator()
    a, b = texts.argument(a, escapes), texts.argument(b, escapes)
    result = collator.compare(a, b)
    if output_format == "json":
        output.print_json({**output.described(collator), "a": a, "b": b, "result": result})
    else:
        print(result)
    click.get_current_context().exit(abs(result))
