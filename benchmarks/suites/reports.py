"""The time and the peak memory of `diff`, `duplicates` and `identify`, each as a whole command."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from corpora import words
from harness import Figure

LANGUAGES = ("Latin", "Czech", "Russian", "Japanese", "Chinese")
MOVE = "varchar:SQL_Latin1_General_CP1_CI_AS,postgresql:C"
DIFFS = {"of 10,11": "10,11", "from varchar to PostgreSQL's C": MOVE}
# A child's peak starts at the size of the process that forked it, so a small one stands between.
MEASURING = """
import resource, subprocess, sys, time
start = time.perf_counter()
command = [sys.executable, "-m", "nlscore", *sys.argv[1:]]
done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
assert done.returncode < 2 and b"Traceback" not in done.stderr, done.stderr
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e6)
"""


def _cost(*arguments: object) -> tuple[float, float]:
    """Seconds, and megabytes at the peak."""
    seconds, peak = subprocess.check_output([sys.executable, "-c", MEASURING, *map(str, arguments)]).split()
    return float(seconds), float(peak)


def _figures(work: str, *arguments: object) -> Iterator[Figure]:
    seconds, peak = _cost(*arguments)
    yield Figure(f"{work}, time", seconds, "s")
    yield Figure(f"{work}, peak memory", peak, "MB")


def write_words(path: Path, count: int) -> None:
    """As many words of each language. Pairs of words fill up a dictionary that has too few."""
    with path.open("w", encoding="utf-8") as file:
        for language in LANGUAGES:
            file.writelines(f"{word}\n" for word in words(language, count // len(LANGUAGES)))


def _best(*commands: tuple[object, ...]) -> list[tuple[float, float]]:
    """The least cost of each command, from three rounds in turn."""
    rounds = [[_cost(*command) for command in commands] for _ in range(3)]
    return list(map(min, zip(*rounds, strict=True)))


def _against_duplicates(path: Path) -> Iterator[Figure]:
    path.write_text("\n".join(words("Latin", 1_000_000)), encoding="utf-8")
    (plain, _), *costs = _best(("duplicates", path), *(("diff", path, "-w", s) for s in DIFFS.values()))
    yield Figure("`duplicates`, 1,000,000 Latin words, time", plain, "s")
    for name, (seconds, peak) in zip(DIFFS, costs, strict=True):
        yield Figure(f"`diff` {name} on the same, time over that of `duplicates`", seconds / plain, "×")
        yield Figure(f"`diff` {name} on the same, peak memory", peak, "MB")


def _growth(path: Path) -> Iterator[Figure]:
    """The small file is the start of the large one, so that their values are equally long."""
    values, small = words("Latin", 10_000_000), path.with_stem("start")
    path.write_text("\n".join(values), encoding="utf-8")
    small.write_text("\n".join(values[:1_000_000]), encoding="utf-8")
    for name, sides in DIFFS.items():
        ratio = _cost("diff", path, "-w", sides)[0] / _best(("diff", small, "-w", sides))[0][0]
        yield Figure(f"`diff` {name}, time for 10,000,000 Latin words over 1,000,000", ratio, "×")


def measure() -> Iterator[Figure]:
    seconds = min(_cost("identify", "co-op", "0e0a0e7c0e7c0e7e01010101fffd821200")[0] for _ in range(5))
    yield Figure("`identify`, over every release", seconds, "s")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words.txt")
        yield from _against_duplicates(path)
        yield from _growth(path)
        write_words(path, 10_000_000)
        yield from _figures(
            "`diff` of xp,10, 10,000,000 words in five languages", "diff", path, "-w", "xp,10"
        )
        yield from _figures("`duplicates` on the same", "duplicates", path, "--ignore-case")
