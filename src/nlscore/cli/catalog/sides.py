import click

from nlscore.cli import output
from nlscore.cli.options import format_option
from nlscore.hooks.registry import registry
from nlscore.sides import all_sides


@click.command("sides")
@format_option()
def command(output_format: str) -> None:
    """List the orders that --windows takes, those of plugins too.

    \b
    Examples:
      nlscore sides
      nlscore sides --format json
    """
    sides = all_sides()
    for failure in registry().failures:
        output.warn(str(failure))
    if output_format == "json":
        output.print_json(
            [
                {"name": s.name, "argument": s.argument, "summary": s.summary, "options": sorted(s.options)}
                for s in sides
            ]
        )
    else:
        output.print_table(["Side", "Order"], ([side.name + side.argument, side.summary] for side in sides))
