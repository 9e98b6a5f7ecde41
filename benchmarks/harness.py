"""Timing ours and a peer in turn, so that a ratio survives a noisy machine."""

import gc
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass

ROUNDS = 7


@dataclass(frozen=True)
class Result:
    """Seconds for `count` items, ours and the peer's."""

    work: str
    peer: str
    ours: float
    theirs: float
    count: int

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours


@dataclass(frozen=True)
class Figure:
    """A measurement that has no peer."""

    work: str
    value: float
    unit: str


def each(function: Callable[..., object], *columns: Iterable[str]) -> Callable[[], object]:
    """The work of calling `function` on each row, with no Python loop around it."""
    return lambda: deque(map(function, *columns), maxlen=0)


def timed(work: Callable[[], object]) -> float:
    gc.collect()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(
    ours: Callable[[], object], theirs: Callable[[], object], rounds: int = ROUNDS
) -> tuple[float, float]:
    """The best time of each, from alternating rounds."""
    times = [(timed(ours), timed(theirs)) for _ in range(rounds)]
    return min(pair[0] for pair in times), min(pair[1] for pair in times)
