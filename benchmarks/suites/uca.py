"""UCA sort keys, against pyuca and PyICU."""

from collections.abc import Callable, Iterator

import icu
import pyuca
from corpora import LOCALES, words
from harness import Result, race

from nlscore.uca import UcaCollator
from nlscore.uca.data.table import ducet
from nlscore.uca.keys import KeyMaker
from nlscore.uca.settings import Settings
from nlscore.uca.weighting import Weighting

SortKey = Callable[[str], object]


def _race(work: str, ours: SortKey, peer: str, theirs: SortKey, values: list[str]) -> Result:
    times = race(lambda: [ours(value) for value in values], lambda: [theirs(value) for value in values])
    return Result(work, peer, *times, len(values))


def measure() -> Iterator[Result]:
    ours = UcaCollator().sort_key
    pure = KeyMaker(ducet(), Weighting(Settings())).sort_key
    by_icu = icu.Collator.createInstance(icu.Locale.getRoot()).getSortKey
    by_pyuca = pyuca.Collator().sort_key
    for corpus in LOCALES:
        few = words(corpus, 2_000 if corpus == "paths" else 10_000)
        yield _race(f"UCA sort_key, {corpus}", ours, "PyICU", by_icu, words(corpus))
        yield _race(f"UCA sort_key, {corpus}", ours, "pyuca", by_pyuca, few)
        yield _race(f"UCA sort_key in pure Python, {corpus}", pure, "pyuca", by_pyuca, few)
