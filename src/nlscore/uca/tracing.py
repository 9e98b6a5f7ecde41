"""Traces: which characters gave a key which weights."""

from collections.abc import Sequence

from nlscore.protocol import Level, Step, Trace
from nlscore.uca.keys import identical_weights, level_bytes
from nlscore.uca.settings import Settings
from nlscore.uca.spans import Span, spans
from nlscore.uca.table import ElementTable
from nlscore.uca.weighting import Weighting


def trace(text: str, table: ElementTable, weighting: Weighting) -> Trace:
    settings = weighting.settings
    steps = []
    for span in spans(text, table, weighting):
        weights = [span_bytes(span, index, settings) for index in range(len(weighting.levels))]
        if settings.strength == "identical":
            weights.append(level_bytes(identical_weights(table.characters.nfd(text[span.start : span.end]))))
        steps.append(Step(span.start, span.end, span.rule, tuple(weights)))
    levels = (join_level(steps, index, level, settings) for index, level in enumerate(settings.levels()))
    return Trace(text, tuple(steps), tuple(levels))


def span_bytes(span: Span, index: int, settings: Settings) -> bytes:
    """The 16-bit weights that a span gives the level at `index`, in the order that the key has them."""
    weights = [row[index] for row in span.weights if row[index]]
    if index == 1 and settings.backwards and settings.depth > 1:
        weights.reverse()
    return b"".join(weight.to_bytes(2, "big") for weight in weights)


def join_level(steps: Sequence[Step], index: int, level: str, settings: Settings) -> Level:
    order = range(len(steps))[:: -1 if level == "secondary" and settings.backwards else 1]
    return Level(
        settings.shown_name(level),
        b"".join(steps[step].weights[index] for step in order),
        tuple(step for step in order for _ in steps[step].weights[index]),
    )
