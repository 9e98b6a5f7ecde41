"""Search and LIKE without regard to case, against one ICU StringSearch that is given each text in turn."""

from collections.abc import Callable, Iterator
from functools import partial

import icu
import pyarrow as pa
from corpora import LOCALES, words
from harness import Result, race

from nlscore import Collator, SortFlags, presets
from nlscore.integrations import arrow

PEER = "ICU StringSearch"
COUNT = 100_000
NEEDLES = {"Latin": "ion", "Russian": "ост", "Japanese": "しょ", "Chinese": "不可"}
SQL_NAME = "Latin1_General_100_CI_AS"


def _searcher(needle: str, corpus: str = "Latin") -> icu.StringSearch:
    collator = icu.Collator.createInstance(icu.Locale(LOCALES[corpus]))
    collator.setStrength(icu.Collator.SECONDARY)
    return icu.StringSearch(needle, " ", collator)


def _by_icu(texts: list[str], search: icu.StringSearch, method: str = "first") -> None:
    """It has no test for a prefix or a suffix, so the first or last match stands for one."""
    set_text, ask = search.setText, getattr(search, method)
    for text in texts:
        set_text(text)
        ask()


def _by_ours(texts: list[str], ask: Callable[[str, str], object], needle: str) -> None:
    for text in texts:
        ask(text, needle)


def _word_by_word(name: str, ask: Callable[[str, str], object], corpus: str, pattern: str = "{}") -> Result:
    texts, needle = words(corpus, COUNT), NEEDLES[corpus]
    method = "last" if name in ("rfind", "endswith") else "first"
    times = race(
        partial(_by_ours, texts, ask, pattern.format(needle)),
        partial(_by_icu, texts, _searcher(needle, corpus), method),
    )
    return Result(f"{name}, {corpus} words", PEER, *times, COUNT)


def _long_text(corpus: str) -> Result:
    text, needle = " ".join(words(corpus, COUNT)), NEEDLES[corpus] * 3
    find = Collator("10", LOCALES[corpus], SortFlags.IGNORE_CASE).find
    times = race(
        partial(find, text + needle, needle), partial(_by_icu, [text + needle], _searcher(needle, corpus))
    )
    return Result(f"find in a long {corpus} text, each character", PEER, *times, len(text))


def _masks() -> Iterator[Result]:
    texts, needle, collator = words("Latin", COUNT), NEEDLES["Latin"], presets.sql_server(SQL_NAME)
    column, theirs = pa.array(texts), partial(_by_icu, texts, _searcher(needle))
    for test, wanted in ((arrow.contains, needle), (arrow.starts_with, needle), (arrow.like, f"%{needle}%")):
        times = race(partial(test, column, wanted, collator), theirs)
        yield Result(f"Arrow {test.__name__}, Latin words", PEER, *times, COUNT)


def measure() -> Iterator[Result]:
    for corpus in NEEDLES:
        collator = Collator("10", LOCALES[corpus], SortFlags.IGNORE_CASE)
        for method in ("find", "rfind", "startswith", "endswith") if corpus == "Latin" else ("find",):
            yield _word_by_word(method, getattr(collator, method), corpus)
    yield _word_by_word("like", presets.sql_server(SQL_NAME).like, "Latin", "%{}%")
    yield from map(_long_text, ("Latin", "Japanese"))
    yield from _masks()
