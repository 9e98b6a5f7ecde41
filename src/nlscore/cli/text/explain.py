import unicodedata
from collections.abc import Sequence

import click

from nlscore._support.display import named, visible
from nlscore.cli import output, texts
from nlscore.cli.options import Choice, collator_options, format_option
from nlscore.protocol import BaseCollator, Step, Trace, first_difference, sign

_RELATIONS = {-1: "sorts before", 0: "equals", 1: "sorts after"}


@click.command("explain")
@click.argument("text")
@click.argument("other", required=False)
@texts.escapes_option
@collator_options
@format_option()
def command(text: str, other: str | None, escapes: bool, choice: Choice, output_format: str) -> None:
    """Show each character's weights, and where two texts part.

    Several sides, such as --windows xp,10, appear in columns.

    \b
    Examples:
      nlscore explain --locale cs-CZ chata
      nlscore explain co-op coop
      nlscore explain --windows xp,10,uca Ștefan tefan
    """
    collators = choice.collators()
    values = [texts.argument(value, escapes) for value in (text, other) if value is not None]
    if output_format == "json":
        output.print_json({"sides": [_as_data(collator, values) for collator in collators]})
        return
    for index, value in enumerate(values):
        print("\n" * index + f'"{visible(value)}"\n')
        if len(collators) == 1:
            _print_levels(collators[0].trace(value))
        else:
            _print_sides(collators, value)
        print()
        for collator in collators:
            print(f"Key on {visible(collator.label)}: {collator.sort_key(value).hex()}")
    if len(values) == 2:
        print()
        for collator in collators:
            print(visible(f"{collator.label}: {_verdict(collator, *values)}"))


def _print_levels(trace: Trace) -> None:
    """One column for each level that some character weighs on."""
    used = sorted({0} | {level for step in trace.steps for level, given in enumerate(step.weights) if given})
    rows = [
        [_shown(part := trace.text[step.start : step.end]), named(part), step.rule]
        + [step.weights[level].hex() for level in used]
        for step in trace.steps
    ]
    output.print_table(
        ["Text", "Character", "Rule", *(trace.levels[i].name.capitalize() for i in used)], rows
    )


def _print_sides(collators: Sequence[BaseCollator], text: str) -> None:
    """One row for each character, since the sides may group them differently."""
    cells = [{step.start: _cell(step) for step in collator.trace(text).steps} for collator in collators]
    rows = [
        [_shown(character), named(character), *(side.get(index, "(with the above)") for side in cells)]
        for index, character in enumerate(text)
    ]
    output.print_table(["Text", "Character", *(visible(collator.label) for collator in collators)], rows)


def _shown(part: str) -> str:
    """A combining mark gets a dotted circle to sit on."""
    return "◌" + part if unicodedata.category(part[0]) in ("Mn", "Me") else part


def _cell(step: Step) -> str:
    weights = " ".join(given.hex() or "-" for given in step.weights).rstrip(" -")
    return f"{weights} ({step.rule})".lstrip()


def _verdict(collator: BaseCollator, a: str, b: str) -> str:
    result = collator.compare(a, b)
    sentence = f'"{a}" {_RELATIONS[result]} "{b}".'
    if difference := first_difference(collator.trace(a), collator.trace(b)):
        subject = (
            "They"
            if result == sign(collator.sort_key(a), collator.sort_key(b))
            else "Their keys disagree, and"
        )
        sides = _place(a, difference.a), _place(b, difference.b)
        sentence += f" {subject} part at the {difference.level} level: {sides[0]} against {sides[1]}."
    return sentence


def _place(text: str, step: Step | None) -> str:
    return "nothing" if step is None else f"{named(text[step.start : step.end])} (character {step.start + 1})"


def _as_data(collator: BaseCollator, values: list[str]) -> dict[str, object]:
    traces = [collator.trace(value) for value in values]
    described = [
        {
            "text": trace.text,
            "key": collator.sort_key(trace.text).hex(),
            "steps": [_step_data(trace, step) for step in trace.steps],
        }
        for trace in traces
    ]
    data = {**output.described(collator), "texts": described}
    if len(values) == 2:
        found = first_difference(*traces)
        data["result"] = collator.compare(*values)
        data["difference"] = found and {
            "level": found.level,
            "a": found.a and _step_data(traces[0], found.a),
            "b": found.b and _step_data(traces[1], found.b),
        }
    return data


def _step_data(trace: Trace, step: Step) -> dict[str, object]:
    weights = {
        level.name: given.hex() for level, given in zip(trace.levels, step.weights, strict=False) if given
    }
    part = trace.text[step.start : step.end]
    return {"start": step.start, "end": step.end, "text": part, "rule": step.rule, "weights": weights}
