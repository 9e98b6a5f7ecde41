import click

from nlscore.cli import doubts, output, several, texts
from nlscore.cli.options import Choice, format_option, several_sides_options

_SIGNS = {-1: "<", 0: "=", 1: ">"}


@click.command("compare")
@click.argument("a")
@click.argument("b")
@texts.escapes_option
@several_sides_options
@format_option()
def command(a: str, b: str, escapes: bool, choice: Choice, output_format: str) -> None:
    """Print -1, 0 or 1 as A sorts before, with or after B.

    With several sides, there is one line for each group of sides that agree.

    \b
    Examples:
      nlscore compare coop co-op
      nlscore compare --ignore-case --locale de-DE Straße STRASSE
      nlscore compare --windows all Ștefan tefan
      nlscore compare --windows xp --escapes '\\u0218tefan' tefan

    As with cmp, the exit status is 0 if the texts are equal on every side, and 1 if they differ on any.
    """
    a, b = texts.argument(a, escapes), texts.argument(b, escapes)
    compare = _on_several if choice.is_several else _on_one
    click.get_current_context().exit(int(compare(choice, a, b, output_format == "json")))


def _on_one(choice: Choice, a: str, b: str, as_json: bool) -> bool:
    collator = choice.collator()
    doubts.check(collator, [a, b])
    result = collator.compare(a, b)
    if as_json:
        output.print_json({**output.described(collator, [a, b]), "a": a, "b": b, "result": result})
    else:
        print(result)
    return result != 0


def _on_several(choice: Choice, a: str, b: str, as_json: bool) -> bool:
    answers = choice.sides.compare(a, b)
    if as_json:
        several.print_json(answers, a=a, b=b)
    else:
        rows = ([g.label, f'{g.result:>2}  "{a}" {_SIGNS[g.result]} "{b}"'] for g in answers)
        several.print_lines(rows, answers)
    return any(group.result for group in answers)
