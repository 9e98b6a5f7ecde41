"""Timing ours and a peer in turn, so that a ratio survives a noisy machine."""

import gc
import time
from collections.abc import Callable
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
