"""LIKE as standard SQL has it: `%`, `_` and an escape, by code point, with no classes and no padding."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache, partial

from nlscore.errors import UnsupportedError


def _runs(pattern: str, escape: str) -> Iterator[str]:
    """A regular expression of fixed length for each run between two `%`."""
    run, characters = [], iter(pattern)
    for character in characters:
        if character == escape:
            if (literal := next(characters, None)) is None:
                raise UnsupportedError(f"the pattern {pattern[-80:]!r} ends with its escape character")
            run.append(re.escape(literal))
        elif character == "%":
            yield "".join(run)
            run = []
        else:
            run.append("." if character == "_" else re.escape(character))
    yield "".join(run)


@lru_cache(maxsize=64)
def like_matcher(pattern: str, escape: str) -> Callable[[str], bool]:
    if len(escape) > 1:
        raise UnsupportedError(f"an escape is one character, not {escape!r}")
    *earlier, last = _runs(pattern, escape)
    first, *others = (re.compile(run, re.DOTALL) for run in (*earlier, rf"{last}\Z"))
    return partial(_matches, first, others)


def _matches(first: re.Pattern[str], others: list[re.Pattern[str]], text: str) -> bool:
    """Each run takes its first place, which leaves the most for the others, so nothing is tried again."""
    found = first.match(text)
    for run in others:
        found = found and run.search(text, found.end())
    return found is not None
