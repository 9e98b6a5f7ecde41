"""Kana and width, against the jaconv package."""

from collections.abc import Callable, Iterator

import jaconv
from corpora import words
from harness import Result, race

from nlscore import WindowsProfile
from nlscore.mapping import MapFlags, map_text

PEERS: dict[MapFlags, tuple[str, Callable[..., str], dict[str, bool]]] = {
    MapFlags.KATAKANA: ("hira2kata", jaconv.hira2kata, {}),
    MapFlags.HIRAGANA: ("kata2hira", jaconv.kata2hira, {}),
    MapFlags.HALF_WIDTH: ("z2h", jaconv.z2h, {"ascii": True, "digit": True}),
    MapFlags.FULL_WIDTH: ("h2z", jaconv.h2z, {"ascii": True, "digit": True}),
}


def _against_jaconv(flag: MapFlags, texts: list[str], shape: str) -> Result:
    profile, (name, peer, options) = WindowsProfile("10"), PEERS[flag]
    times = race(
        lambda: [map_text(text, profile, flag) for text in texts],
        (lambda: [peer(text, **options) for text in texts]) if options else lambda: [peer(t) for t in texts],
    )
    return Result(f"map_text, {flag.name}, {shape}", f"jaconv.{name}", *times, sum(map(len, texts)))


def measure() -> Iterator[Result]:
    wide = words("Japanese", 100_000)
    narrow = [map_text(word, "10", MapFlags.HALF_WIDTH | MapFlags.KATAKANA) for word in wide]
    for flag in PEERS:
        texts = narrow if flag is MapFlags.FULL_WIDTH else wide
        yield _against_jaconv(flag, texts, "Japanese words")
        yield _against_jaconv(flag, ["、".join(texts)], "one long text")
