"""Windows collation against ICU and pyuca."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from types import MethodType

import icu
import pyuca
from corpora import LOCALES, scattered, words
from harness import Result, each, race

from nlscore import Collator


def _pair(corpus: str) -> tuple[Collator, icu.Collator]:
    return Collator("10", LOCALES[corpus]), icu.Collator.createInstance(icu.Locale(LOCALES[corpus]))


def _keys(name: str, texts: list[str], locale: str, release: str = "10") -> Result:
    ours, theirs = Collator(release, locale), icu.Collator.createInstance(icu.Locale(locale))
    times = race(each(ours.sort_key, texts), each(theirs.getSortKey, texts))
    return Result(f"sort_key, {name}", "PyICU getSortKey", *times, len(texts))


def _keys_and_comparison() -> Iterator[Result]:
    for corpus, locale in LOCALES.items():
        yield _keys(corpus, words(corpus), locale)
    yield _keys("Latin, scattered in memory", scattered("Latin"), "en-US")
    yield _keys("decomposed Korean", words("decomposed Korean"), "ko-KR")
    yield _keys("decomposed Korean, on 7", words("decomposed Korean"), "ko-KR", release="7")
    for corpus in LOCALES:
        (ours, theirs), texts = _pair(corpus), words(corpus)
        others = texts[1:] + texts[:1]
        times = race(each(ours.compare, texts, others), each(theirs.compare, texts, others))
        yield Result(f"compare, {corpus}", "PyICU compare", *times, len(texts))


def _scattered_batch() -> Result:
    (ours, theirs), texts = _pair("Latin"), scattered("Latin")
    times = race(lambda: ours.sort_keys(texts), lambda: list(map(theirs.getSortKey, texts)))
    return Result("sort_keys, Latin, scattered in memory", "a list of getSortKey", *times, len(texts))


def _sorting(count: int) -> Result:
    (ours, theirs), texts = _pair("Latin"), words("Latin", count)
    times = race(lambda: ours.sorted(texts), lambda: sorted(texts, key=theirs.getSortKey), rounds=5)
    return Result(f"sorted, {count:,} words", "sorted(key=getSortKey)", *times, count)


def _command() -> Result:
    if "en_US.utf8" not in subprocess.check_output(["locale", "-a"], text=True):
        raise SystemExit("GNU sort needs the en_US.UTF-8 locale: localedef -i en_US -f UTF-8 en_US.UTF-8")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words.txt")
        path.write_text("\n".join(words("Latin", 1_000_000)) + "\n", encoding="utf-8")

        def run(*command: str) -> Callable[[], object]:
            environment = os.environ | {"LC_ALL": "en_US.UTF-8"}
            return lambda: subprocess.run(
                [*command, path], stdout=subprocess.DEVNULL, env=environment, check=True
            )

        gnu_sort = shutil.which("gsort") or "sort"
        times = race(run(sys.executable, "-m", "nlscore", "sort"), run(gnu_sort, "--parallel=1"), rounds=3)
    return Result("nlscore sort, 1,000,000 lines", "GNU sort, one thread", *times, 1_000_000)


def _pure_python() -> Result:
    texts = words("Latin", 50_000)
    # The class's own method is what runs where there is no kernel.
    ours, theirs = MethodType(Collator.sort_key, Collator("10")), pyuca.Collator().sort_key
    return Result(
        "pure-Python sort_key, Latin", "pyuca", *race(each(ours, texts), each(theirs, texts)), len(texts)
    )


def measure() -> Iterator[Result]:
    yield from _keys_and_comparison()
    yield _scattered_batch()
    yield _sorting(100_000)
    yield _sorting(1_000_000)
    yield _command()
    yield _pure_python()
