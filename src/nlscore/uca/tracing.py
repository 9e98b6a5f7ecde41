"""Traces: which characters gave a key which weights."""

from collections.abc import Iterator, Sequence

from nlscore.protocol import Level, Step, Trace
from nlscore.uca.keys import identical_level, level_bytes
from nlscore.uca.settings import Settings
from nlscore.uca.spans import Span, Spanner

_END_OF_LETTER = 0


def trace(text: str, spanner: Spanner) -> Trace:
    weighting = spanner.weighting
    settings = weighting.settings
    spans, steps = list(spanner.spans(text)), []
    for start, end, rule, rows in spans:
        weights = [
            level_bytes(row[index] for row in settings.in_key_order(rows, level))
            for index, level in enumerate(weighting.levels)
        ]
        if settings.strength == "identical":
            weights.append(identical_level(spanner.table.characters.nfd(text[start:end])))
        steps.append(Step(start, end, rule, tuple(weights)))
    return trace_of_steps(text, spans, steps, settings.levels(), settings)


def trace_of_steps(
    text: str, spans: Sequence[Span], steps: Sequence[Step], levels: Sequence[str], settings: Settings
) -> Trace:
    """There is one step for each span."""
    joined = []
    for index, level in enumerate(levels):
        order = settings.in_key_order(range(len(steps)), level)
        name, weights = settings.shown_name(level), b"".join(steps[step].weights[index] for step in order)
        if level == "secondary" and not settings.backwards:
            accents = list(_accents_by_letter(spans))
            whole = b"".join(weight.to_bytes(2, "big") for _, weight in accents)
            joined.append(Level(name, weights, tuple(step for step, _ in accents for _ in range(2)), whole))
        else:
            owners = tuple(step for step in order for _ in steps[step].weights[index])
            joined.append(Level(name, weights, owners))
    return Trace(text, tuple(steps), tuple(joined))


def _accents_by_letter(spans: Sequence[Span]) -> Iterator[tuple[int, int]]:
    """Each secondary weight with its step, and an end for each letter.

    In a key, the accent of `és` stands against the `s` of `es`. Here it stands against the end of the `e`.
    """
    last = None
    for step, span in enumerate(spans):
        for primary, secondary, *_ in span.weights:
            if secondary:
                if primary and last is not None:
                    yield last, _END_OF_LETTER
                yield step, secondary
                last = step
    if last is not None:
        yield last, _END_OF_LETTER
