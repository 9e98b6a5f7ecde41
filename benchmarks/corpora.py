"""Real words and paths, from Debian's dictionaries and this machine's files."""

import os
import random
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path

PACKAGES = "wamerican wngerman wfrench hunspell-cs hunspell-ko hunspell-ru mecab-ipadic rime-data-luna-pinyin"
LOCALES = {
    "Latin": "en-US",
    "Czech": "cs-CZ",
    "Russian": "ru-RU",
    "Japanese": "ja-JP",
    "Chinese": "zh-CN",
    "paths": "en-US",
}
SHARE = Path("/usr/share")


def _lines(pattern: str, encoding: str = "utf-8") -> Iterator[str]:
    paths = sorted(SHARE.glob(pattern))
    if not paths:
        raise SystemExit(f"{SHARE / pattern} is missing: apt-get install {PACKAGES}")
    for path in paths:
        yield from path.read_text(encoding).splitlines()


def _source(name: str) -> Iterator[str]:
    if name == "Latin":
        for language in ("american-english", "ngerman", "french"):
            yield from _lines(f"dict/{language}")
    elif name in ("Czech", "Russian"):
        yield from (line.split("/")[0] for line in _lines(f"hunspell/{LOCALES[name].replace('-', '_')}.dic"))
    elif name == "decomposed Korean":
        yield from (unicodedata.normalize("NFD", line.split("/")[0]) for line in _lines("hunspell/ko_KR.dic"))
    elif name == "Japanese":
        yield from (line.split(",")[0] for line in _lines("mecab/dic/ipadic/*.csv", "euc-jp"))
    elif name == "Chinese":
        yield from (line.split("\t")[0] for line in _lines("rime-data/luna_pinyin.dict.yaml") if "\t" in line)
    else:
        yield from (f"{folder}/{file}" for folder, _, files in os.walk("/usr") for file in files)


@cache
def _distinct(name: str) -> list[str]:
    return sorted({word for word in _source(name) if word and word.isprintable()})


def words(name: str, count: int = 200_000) -> list[str]:
    """`count` values in a seeded random order. Where a corpus is too small, pairs of its words fill it up."""
    chance = random.Random(1)
    pool = _distinct(name)
    sample = chance.sample(pool, min(count, len(pool)))
    sample += [chance.choice(pool) + chance.choice(pool) for _ in range(count - len(sample))]
    chance.shuffle(sample)
    # Fresh strings, laid out in memory in list order, as they are after reading a file.
    return "\n".join(sample).split("\n")


def scattered(name: str, count: int = 200_000) -> list[str]:
    """Values in no order of memory, and spread over five times as much, as a sample of a large table is."""
    return random.Random(2).sample(words(name, 5 * count), count)
