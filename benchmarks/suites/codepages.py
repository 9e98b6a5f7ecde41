"""Code pages, against Python's own codecs."""

from collections.abc import Iterator

from corpora import words
from harness import Result, race

from nlscore import CodePage


def _conversions(number: int, corpus: str, values: list[str]) -> Iterator[Result]:
    page, codec = CodePage("10", number), f"cp{number}"
    text = "\n".join(values).encode(codec, "ignore").decode(codec)
    data = text.encode(codec)
    peer = f"Python's {codec}"
    times = race(lambda: page.encode(text), lambda: text.encode(codec))
    yield Result(f"Encode {number}, {corpus} text", peer, *times, len(text))
    times = race(lambda: page.decode(data), lambda: data.decode(codec))
    yield Result(f"Decode {number}, {corpus} text", peer, *times, len(text))


def _word_by_word(number: int, corpus: str) -> Iterator[Result]:
    page, codec = CodePage("10", number), f"cp{number}"
    encoded = [word.encode(codec, "ignore") for word in words(corpus, 50_000)]
    values = [data.decode(codec) for data in encoded]
    peer = f"Python's {codec}"
    times = race(lambda: [page.encode(v) for v in values], lambda: [v.encode(codec) for v in values])
    yield Result(f"Encode {number}, word by word", peer, *times, len(values))
    times = race(lambda: [page.decode(d) for d in encoded], lambda: [d.decode(codec) for d in encoded])
    yield Result(f"Decode {number}, word by word", peer, *times, len(values))


def measure() -> Iterator[Result]:
    latin = words("Latin")
    yield from _conversions(1252, "Latin", latin)
    # Typographic quotes take the text out of Latin-1, and so to two bytes a character.
    yield from _conversions(1252, "quoted Latin", [f"“{word}”" for word in latin])
    yield from _conversions(932, "Japanese", words("Japanese"))
    yield from _word_by_word(1252, "Latin")
    yield from _word_by_word(932, "Japanese")
