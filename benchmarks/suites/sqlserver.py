"""SQL Server's LIKE against ICU's search, and varchar against nvarchar."""

from collections.abc import Iterator

from corpora import words
from harness import Result, each, race
from suites.search import _word_by_word

from nlscore.presets import sql_server

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"
WINDOWS = "Latin1_General_100_CI_AS"


def _varchar(name: str) -> Iterator[Result]:
    narrow, wide, texts = sql_server(name, varchar=True), sql_server(name), words("Latin")
    others = texts[1:] + texts[:1]
    times = race(each(narrow.sort_key, texts), each(wide.sort_key, texts))
    yield Result(f"sort_key, varchar, {name}", "nvarchar", *times, len(texts))
    times = race(each(narrow.compare, texts, others), each(wide.compare, texts, others))
    yield Result(f"compare, varchar, {name}", "nvarchar", *times, len(texts))


def measure() -> Iterator[Result]:
    # The search suite has LIKE on nvarchar.
    yield _word_by_word("like on varchar", sql_server(DEFAULT, varchar=True).like, "Latin", "%{}%")
    for name in (DEFAULT, WINDOWS, "Latin1_General_BIN2"):
        yield from _varchar(name)
