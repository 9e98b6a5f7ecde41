"""SQL Server's LIKE against ICU's search, and varchar against nvarchar."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator

from corpora import words
from harness import Figure, Result, race, timed
from suites.search import _word_by_word

from nlscore.presets import sql_server

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"
WINDOWS = "Latin1_General_100_CI_AS"


def _each(function: Callable[..., object], *columns: Iterable[str]) -> Callable[[], object]:
    return lambda: deque(map(function, *columns), maxlen=0)


def _varchar(name: str) -> Iterator[Result]:
    narrow, wide, texts = sql_server(name, varchar=True), sql_server(name), words("Latin")
    others = texts[1:] + texts[:1]
    times = race(_each(narrow.sort_key, texts), _each(wide.sort_key, texts))
    yield Result(f"sort_key, varchar, {name}", "nvarchar", *times, len(texts))
    times = race(_each(narrow.compare, texts, others), _each(wide.compare, texts, others))
    yield Result(f"compare, varchar, {name}", "nvarchar", *times, len(texts))


def _near_match() -> Figure:
    """Linear time gives about 10, and quadratic time about 100."""
    collator = sql_server(WINDOWS)

    def seconds(size: int) -> float:
        matches, text = collator.like_matcher(f"%{'a' * size}b%"), "a" * (2 * size)
        return min(timed(lambda: matches(text)) for _ in range(5))

    return Figure(
        "like, a literal that nearly matches, at ten times the size", seconds(200_000) / seconds(20_000), "x"
    )


def measure() -> Iterator[Result | Figure]:
    # The search suite has LIKE on nvarchar.
    yield _word_by_word("like on varchar", sql_server(DEFAULT, varchar=True).like, "Latin", "%{}%")
    yield _near_match()
    for name in (DEFAULT, WINDOWS, "Latin1_General_BIN2"):
        yield from _varchar(name)
