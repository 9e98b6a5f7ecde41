"""Code pages, against Python's own codecs."""

import random
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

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


def _shifting(number: int, codec: str, text: str) -> Iterator[Result]:
    page, peer = CodePage("10", number), f"Python's {codec}"
    text = text.encode(codec, "ignore").decode(codec)
    data = page.encode(text)
    for work, ours, theirs in (
        ("Encode", lambda: page.encode(text), lambda: text.encode(codec)),
        ("Decode", lambda: page.decode(data), lambda: data.decode(codec)),
    ):
        yield Result(f"{work} {number}, lines of one word", peer, *race(ours, theirs), len(text))
        if number == 50220:
            yield Result(
                f"{work} {number}, a thread's first call", peer, *race(_afresh(ours), theirs), len(text)
            )


def _afresh(work: Callable[[], object]) -> Callable[[], None]:
    """Each thread learns the steps of a page with a shift state anew."""

    def in_a_new_thread() -> None:
        with ThreadPoolExecutor(1) as pool:
            pool.submit(work).result()

    return in_a_new_thread


def _against_page(number: int, codec: str, text: str) -> Iterator[Result]:
    """Python has no codec for these, so the peer is one with the same characters and no shifts."""
    page = CodePage("10", number)
    text = page.decode(page.encode(text))
    data, theirs, peer = page.encode(text), text.encode(codec), f"Python's {codec}"
    times = race(lambda: page.encode(text), lambda: text.encode(codec))
    yield Result(f"Encode {number}, lines of one word", peer, *times, len(text))
    times = race(lambda: page.decode(data), lambda: theirs.decode(codec))
    yield Result(f"Decode {number}, lines of one word", peer, *times, len(text))


def _made_up_words(letters: str) -> str:
    chance = random.Random(1)
    return "\n".join("".join(chance.choices(letters, k=chance.randint(2, 6))) for _ in range(200_000))


def _with_shifts() -> Iterator[Result]:
    chinese = "\n".join(words("Chinese"))
    simplified = chinese.encode("gb2312", "ignore").decode("gb2312")
    hangul = "".join(map(chr, range(0xAC00, 0xD7A4))).encode("iso2022_kr", "ignore").decode("iso2022_kr")
    yield from _shifting(50220, "iso2022_jp", "\n".join(words("Japanese")))
    yield from _shifting(50225, "iso2022_kr", _made_up_words(hangul))
    yield from _shifting(52936, "hz", simplified)
    yield from _against_page(50227, "gb2312", simplified)
    yield from _against_page(57002, "utf-8", _made_up_words("कखगचजटडतदनपबमयरलवशसहािीुेो्"))


def measure() -> Iterator[Result]:
    latin = words("Latin")
    yield from _conversions(1252, "Latin", latin)
    # Typographic quotes take the text out of Latin-1, and so to two bytes a character.
    yield from _conversions(1252, "quoted Latin", [f"“{word}”" for word in latin])
    yield from _conversions(932, "Japanese", words("Japanese"))
    yield from _word_by_word(1252, "Latin")
    yield from _word_by_word(932, "Japanese")
    yield from _with_shifts()
