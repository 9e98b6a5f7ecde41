"""What `exact="values"` costs each call, and looking for doubts against making keys."""

from collections.abc import Callable, Iterator

import pyarrow as pa
from corpora import words
from harness import Result, each, race

from nlscore.integrations import arrow
from nlscore.presets import sql_server
from nlscore.sqlserver.collator import SqlServerCollator

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"
# The differences are a few nanoseconds, which a busy machine would drown in fewer rounds.
ROUNDS = 41


def _calls(collator: SqlServerCollator, texts: list[str]) -> dict[str, Callable[[], object]]:
    others, column, needle = texts[1:] + texts[:1], pa.array(texts), texts[0][:3]
    return {
        "sort_key": each(collator.sort_key, texts),
        "compare": each(collator.compare, texts, others),
        "sorted": lambda: collator.sorted(texts),
        "find": each(collator.find, texts, [needle] * len(texts)),
        "like": each(collator.like_matcher(f"%{needle}%"), texts),
        "Arrow keys": lambda: arrow.sort_keys(column, collator),
        "Arrow like": lambda: arrow.like(column, f"{needle}%", collator),
    }


def _on(corpus: str) -> Iterator[Result]:
    plain, guarded = sql_server(DEFAULT), sql_server(DEFAULT, exact="values")
    texts = words(corpus)
    peers = _calls(plain, texts)
    for name, work in _calls(guarded, texts).items():
        yield Result(
            f'{name}, exact="values", {corpus}', "without", *race(work, peers[name], ROUNDS), len(texts)
        )
    times = race(lambda: plain.doubts(texts), lambda: plain.sort_keys(texts))
    yield Result(f"doubts, {corpus}", "sort_keys", *times, len(texts))


def measure() -> Iterator[Result]:
    # Russian is the harder: it has two bytes to a character, and its block has doubtful letters.
    for corpus in ("Latin", "Russian"):
        yield from _on(corpus)
