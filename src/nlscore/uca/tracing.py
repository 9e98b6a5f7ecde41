"""Traces: which characters gave a key which weights."""

from collections.abc import Sequence

from nlscore.protocol import Level, Step, Trace
from nlscore.uca.keys import identical_level, level_bytes
from nlscore.uca.settings import Settings
from nlscore.uca.spans import Spanner


def trace(text: str, spanner: Spanner) -> Trace:
    weighting = spanner.weighting
    settings = weighting.settings
    steps = []
    for start, end, rule, rows in spanner.spans(text):
        weights = [
            level_bytes(row[index] for row in settings.in_key_order(rows, level))
            for index, level in enumerate(weighting.levels)
        ]
        if settings.strength == "identical":
            weights.append(identical_level(spanner.table.characters.nfd(text[start:end])))
        steps.append(Step(start, end, rule, tuple(weights)))
    return trace_of_steps(text, steps, settings.levels(), settings)


def trace_of_steps(text: str, steps: Sequence[Step], levels: Sequence[str], settings: Settings) -> Trace:
    joined = []
    for index, level in enumerate(levels):
        order = settings.in_key_order(range(len(steps)), level)
        weights = b"".join(steps[step].weights[index] for step in order)
        owners = tuple(step for step in order for _ in steps[step].weights[index])
        joined.append(Level(settings.shown_name(level), weights, owners))
    return Trace(text, tuple(steps), tuple(joined))
