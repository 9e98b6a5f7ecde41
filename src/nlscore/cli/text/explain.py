import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

import click

from nlscore._support.display import named, visible
from nlscore.cli import doubts, output, several, texts
from nlscore.cli.options import Choice, format_option, several_sides_options
from nlscore.protocol import BaseCollator, Step, Trace, first_difference, sign

R = TypeVar("R")

_RELATIONS = {-1: "sorts before", 0: "equals", 1: "sorts after"}


@click.command("explain")
@click.argument("text")
@click.argument("other", required=False)
@texts.escapes_option
@several_sides_options
@format_option()
def command(text: str, other: str | None, escapes: bool, choice: Choice, output_format: str) -> None:
    """Show each character's weights, and where two texts part.

    The weights are in hex, as they are before a key trims those at its end. Several sides appear in
    columns, each with its levels in order, and sides that weigh a text alike share one column.

    \b
    Examples:
      nlscore explain --locale cs-CZ chata
      nlscore explain co-op coop
      nlscore explain --windows xp,10,uca Ștefan tefan
      nlscore explain --windows all Ș
    """
    values = [texts.argument(value, escapes) for value in (text, other) if value is not None]
    (_on_several if choice.is_several else _on_one)(choice, values, output_format == "json")


class _Explanation(NamedTuple):
    traces: list[Trace]
    keys: list[bytes]
    verdict: str | None
    data: dict[str, object]


def _explained(values: list[str], collator: BaseCollator) -> _Explanation:
    traces = [collator.trace(value) for value in values]
    verdict = _verdict(collator, *values) if len(values) == 2 else None
    return _Explanation(traces, collator.sort_keys(values), verdict, _as_data(collator, traces))


def _on_one(choice: Choice, values: list[str], as_json: bool) -> None:
    collator = choice.collator()
    doubts.check(collator, values)
    found = _explained(values, collator)
    if as_json:
        output.print_json({"sides": [{**output.described(collator, values), **found.data}]})
        return
    for index, trace in enumerate(found.traces):
        print("\n" * index + f'"{visible(trace.text)}"\n')
        _print_levels(trace)
        print(f"\nKey on {visible(collator.label)}: {found.keys[index].hex()}")
    if found.verdict:
        print("\n" + visible(f"{collator.label}: {found.verdict}"))


def _on_several(choice: Choice, values: list[str], as_json: bool) -> None:
    answers = choice.sides.ask(partial(_explained, values), values)
    collators = dict(choice.sides.answering())
    if as_json:
        data = {side: group.result.data for group in answers for side in group.sides}
        sides = [
            {**output.described(collator, values), **data[name]}
            for name, collator in choice.sides.answering()
        ]
        several.print_json(answers, lambda found: found.data, sides=sides)
        return

    def groups(part: Callable[[_Explanation], R]) -> list[tuple[str, R]]:
        """A side that stands alone goes by its full title."""
        found = several.regrouped(answers, choice.sides.names, part)
        return [(visible(collators[label].label if label in collators else label), r) for label, r in found]

    for index, value in enumerate(values):
        print("\n" * index + f'"{visible(value)}"\n')
        _print_sides(groups(partial(_cells, index)), value)
        print()
        for label, key in groups(partial(_key, index)):
            print(f"Key on {label}: {key}")
    if len(values) == 2 or answers.refusals:
        print()
    for label, verdict in groups(lambda found: found.verdict):
        if verdict:
            print(f"{label}: {visible(verdict)}")
    several.print_refusals(answers)


def _key(index: int, found: _Explanation) -> str:
    return found.keys[index].hex()


def _cells(index: int, found: _Explanation) -> dict[int, str]:
    return {step.start: _cell(step) for step in found.traces[index].steps}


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


def _print_sides(columns: Sequence[tuple[str, dict[int, str]]], text: str) -> None:
    """One row for each character, since the sides may group them differently."""
    rows = [
        [_shown(character), named(character), *(side.get(index, "(with the above)") for _, side in columns)]
        for index, character in enumerate(text)
    ]
    output.print_table(["Text", "Character", *(label for label, _ in columns)], rows)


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


def _as_data(collator: BaseCollator, traces: list[Trace]) -> dict[str, object]:
    described = [
        {
            "text": trace.text,
            "key": collator.sort_key(trace.text).hex(),
            "steps": [_step_data(trace, step) for step in trace.steps],
        }
        for trace in traces
    ]
    data: dict[str, object] = {"texts": described}
    if len(traces) == 2:
        found = first_difference(*traces)
        data["result"] = collator.compare(traces[0].text, traces[1].text)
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
