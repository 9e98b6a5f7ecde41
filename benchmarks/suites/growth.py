"""Each operation on its worst input: the time at ten times the size, over the time at the usual size."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import Figure, race

from nlscore import CodePage, Collator, SortFlags, idn_to_nameprep, reports, to_upper
from nlscore.files import read_values
from nlscore.presets import sql_server
from nlscore.tables.text.sort_weights import read_sort_table
from nlscore.uca import UcaCollator

Work = Callable[[int], Callable[[], object]]


def _on(operation: Callable[..., object], *makers: Callable[[int], object]) -> Work:
    def prepare(size: int) -> Callable[[], object]:
        inputs = [make(size) for make in makers]
        return lambda: operation(*inputs)

    return prepare


def _collation() -> Iterator[tuple[str, int, Work]]:
    windows, numbers = Collator("10", "hu-HU"), Collator("10", flags=SortFlags.DIGITS_AS_NUMBERS)
    runs = {
        "combining marks": "\u0301",
        "repeat marks": "\0ゝ",
        "hyphens": "-",
        "near contractions": "d",
        "Jamo": "\u1100",
    }
    for name, run in runs.items():
        yield f"sort_key, {name}", 20_000, _on(windows.sort_key, lambda n, run=run: "か" + run * n)
    yield "sort_key, digits as numbers", 20_000, _on(numbers.sort_key, lambda n: "0" * n)
    yield (
        "pure-Python sort_key, repeat marks",
        10_000,
        _on(windows._engine.sort_key, lambda n: "か" + "\0ゝ" * n),
    )
    yield (
        "compare, texts that part in the last hyphen",
        20_000,
        _on(windows.compare, lambda n: "a-" * n, lambda n: "a-" * n + "-"),
    )
    yield (
        "sorted, long shared starts",
        20_000,
        _on(windows.sorted, lambda n: [f"{'a' * 200}{i * 7919 % n}" for i in range(n)]),
    )
    yield "trace, hyphens", 5_000, _on(windows.trace, lambda n: "a-" * n)
    yield "to_upper", 100_000, _on(lambda text: to_upper(text, "10"), lambda n: "é" * n)
    uca = UcaCollator()
    for name, collator in (("find", windows), ("UCA find", uca)):
        yield (
            f"{name}, a long needle that nearly matches",
            10_000,
            _on(collator.find, lambda n: "a" * n, lambda n: "a" * (n // 2) + "á"),
        )
    for name in ("rfind", "endswith"):
        yield (
            f"{name}, a long needle that nearly matches",
            50_000,
            _on(getattr(numbers, name), lambda n: "a" * n, lambda n: "a" * (n // 2) + "á"),
        )
    yield (
        "rfind, a short needle that nearly matches",
        50_000,
        _on(numbers.rfind, lambda n: "a" * n, lambda _: "aab"),
    )
    yield (
        "like, a long literal that nearly matches",
        20_000,
        _on(sql_server("Latin1_General_100_CI_AS").like, lambda n: "a" * 2 * n, lambda n: f"%{'a' * n}b%"),
    )
    yield "find, combining marks", 50_000, _on(windows.find, lambda n: "a" + "\u0301" * n, lambda _: "ab")
    yield (
        "compare, numbers up to a superscript",
        20_000,
        _on(numbers.compare, lambda n: "1 " * n + "3", lambda n: "1 " * n + "²"),
    )
    yield (
        "UCA sort_key, marks out of order",
        20_000,
        _on(uca.sort_key, lambda n: "и" + "\u0306\u0323\u0f71" * n),
    )


def _conversion() -> Iterator[tuple[str, int, Work]]:
    japanese = CodePage("10", 932)
    yield "decode 932, lead bytes", 100_000, _on(japanese.decode, lambda n: b"\x81" * n + b"\x81\0" * n)
    yield "decode UTF-8, lead bytes", 20_000, _on(CodePage("10", 65001).decode, lambda n: b"\xed\xa0" * n)
    yield "decode UTF-7, one run", 20_000, _on(CodePage("10", 65000).decode, lambda n: b"+" + b"A" * n)
    yield (
        "encode ISO-2022, a shift at each character",
        10_000,
        _on(CodePage("10", 50220).encode, lambda n: "aあ" * n),
    )
    yield (
        "encode 1252, composing marks",
        10_000,
        _on(lambda text: CodePage("10", 1252).encode(text, 0x200), lambda n: "e" + "\u0301" * n),
    )
    yield "losses, all best fits", 10_000, _on(japanese.losses, lambda n: "¥" * n)
    yield (
        "IDN, ignorable characters",
        400,
        _on(lambda text: idn_to_nameprep(text, "10"), lambda n: "é" + "\u00ad" * n),
    )


def _files(folder: Path) -> Iterator[tuple[str, int, Work]]:
    def saved(content: str) -> Path:
        path = folder / f"{len(content)}.csv"
        path.write_text(content, encoding="utf-8")
        return path

    yield (
        "read CSV, one cell of quotes and line ends",
        50_000,
        _on(lambda path: read_values(path, columns="a"), lambda n: saved('a,b\n"' + '""\n' * n + '",1\n')),
    )
    yield (
        "read a sort table",
        10_000,
        _on(
            lambda data: read_sort_table(data, ""),
            lambda n: b"SORTKEY\nDEFAULT\n" + b"0x0061 14 2 2 2\n" * n + b"ENDSORTKEY\n",
        ),
    )

    def merging(count: int) -> list[str]:
        return [f"{i:b}".replace("0", "Ș").replace("1", "Ț") for i in range(count)]

    yield "diff, every value merges", 5_000, _on(lambda values: reports.diff(values, ["10", "xp"]), merging)
    yield (
        "duplicates, every value equal",
        100_000,
        _on(lambda values: reports.duplicates(values, "xp"), merging),
    )


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        for name, size, work in (*_collation(), *_conversion(), *_files(Path(folder))):
            large, usual = race(work(10 * size), work(size), rounds=3)
            yield Figure(f"{name} (from {size:,})", large / usual, "×")
