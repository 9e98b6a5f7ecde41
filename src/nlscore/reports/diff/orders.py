"""Compares the orders that collators give to the same values."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat
from operator import itemgetter
from typing import NamedTuple

from nlscore.protocol import BaseCollator
from nlscore.reports.diff.causes import Explainer
from nlscore.reports.diff.changes import displaced, newly_equal
from nlscore.reports.diff.findings import RELATIONS, Change, Finding, Flow, Ribbon
from nlscore.reports.distinct import Distinct

_BANDS = 24
_MOST_DRAWN_SINGLY = 40


class _Ordering(NamedTuple):
    collator: BaseCollator
    keys: list[bytes]
    order: list[int]


def compare_orders(
    values: Distinct, collators: Sequence[BaseCollator]
) -> Iterator[tuple[list[Finding], Flow | None]]:
    """What changes from each collator to the next. Only two sides' keys are held at a time."""
    before = _ordering(collators[0], values.texts, range(len(values.texts)))
    for collator in collators[1:]:
        after = _ordering(collator, values.texts, before.order)
        yield _compare(values, before, after)
        before = after


def _ordering(collator: BaseCollator, texts: Sequence[str], earlier: Sequence[int]) -> _Ordering:
    # Starting from the previous order is quicker, and keeps equal values from crossing in the picture.
    keys = collator.sort_keys(texts)
    return _Ordering(collator, keys, sorted(earlier, key=keys.__getitem__))


def _compare(values: Distinct, before: _Ordering, after: _Ordering) -> tuple[list[Finding], Flow | None]:
    explainer = Explainer(before.collator, after.collator)
    # The empty string goes last, as what a weightless value is shown against.
    old_keys, new_keys = ([*side.keys, side.collator.sort_key("")] for side in (before, after))
    texts, lines = [*values.texts, ""], [*values.lines, None]
    gravest: list[Change | None] = [None] * len(values.texts)
    findings = []
    for change, pairs in _changes(old_keys, new_keys, after.order):
        for index, other in pairs:
            a, b, c, d = old_keys[index], old_keys[other], new_keys[index], new_keys[other]
            old, new = (a > b) - (a < b), (c > d) - (c < d)
            cause = explainer.cause(texts[index], texts[other], (old, new))
            pair = texts[index], lines[index], texts[other], lines[other]
            findings.append(Finding(change, *pair, RELATIONS[old], RELATIONS[new], cause))
            gravest[index] = gravest[index] or change
    return findings, _flow(values.texts, before.order, after.order, gravest) if values.texts else None


def _changes(
    old_keys: list[bytes], new_keys: list[bytes], new_order: list[int]
) -> Iterator[tuple[Change, Iterable[tuple[int, int]]]]:
    """Each kind of change, with its pairs of indices. The last key of each list is the empty string's."""
    empty = len(old_keys) - 1
    old_blank, new_blank = _equal_to_last(old_keys), _equal_to_last(new_keys)
    yield Change.MERGE, newly_equal(old_keys[:-1], new_keys[:-1])
    yield Change.LOST_WEIGHT, zip(sorted(new_blank - old_blank), repeat(empty))
    yield Change.SPLIT, newly_equal(new_keys[:-1], old_keys[:-1])
    yield Change.GAINED_WEIGHT, zip(sorted(old_blank - new_blank), repeat(empty))
    # A value that loses or gains all its weight passes nearly every other, which is no further news.
    reweighed = old_blank ^ new_blank
    weighed = [index for index in new_order if index not in reweighed] if reweighed else new_order
    moved = displaced(sorted(weighed, key=old_keys.__getitem__), new_keys)
    # In the order of the file, like the other kinds. That is also how the values and keys lie in memory.
    yield Change.REORDER, sorted(moved, key=itemgetter(0))


def _equal_to_last(keys: list[bytes]) -> set[int]:
    last = keys[-1]
    return {index for index, key in enumerate(keys) if key == last}


def _flow(texts: Sequence[str], before: list[int], after: list[int], changes: list[Change | None]) -> Flow:
    bands = len(texts) if len(texts) <= _MOST_DRAWN_SINGLY else _BANDS
    edges = [band * len(texts) // bands for band in range(bands + 1)]
    band_at = list(chain.from_iterable(repeat(band, edges[band + 1] - edges[band]) for band in range(bands)))
    sources = bytearray(len(texts))
    for index, band in zip(before, band_at, strict=True):
        sources[index] = band
    traffic = Counter(
        zip(map(sources.__getitem__, after), band_at, map(changes.__getitem__, after), strict=True)
    )
    return Flow(
        tuple(texts[before[edge]] for edge in edges[:-1]),
        tuple(texts[after[edge]] for edge in edges[:-1]),
        tuple(Ribbon(*route, values) for route, values in traffic.items()),
    )
