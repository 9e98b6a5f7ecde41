"""The kernel gives what the csv module gives, or leaves the row to it."""

import random
import re
import sys
import warnings
from io import BytesIO

import pytest

from nlscore.errors import NlsError
from nlscore.files.delimited import reader
from nlscore.files.document import Settings
from nlscore.files.source import Source
from nlscore.files.text.lines import TextFile
from support import heavy

pytestmark = pytest.mark.skipif(not reader.USE_KERNEL, reason="the C kernel is off or not built")

CELLS = ["a", "b c", "", "7", "NULL", '"x,y"', '"q""r"', '5"', '""', "表"]
ODD_CELLS = ['"NULL"', '"two\nlines"', '"a,\r\nb,"', "h0", "Total", "(x)", "\0", "a,b"]
ODD_LINES = ["", " ", ",,", "h0,h1", "(3 rows affected)", "short"]


def table(chance, width, extra):
    lines = [",".join(f"h{index}" for index in range(width))]
    for _ in range(chance.randrange(150)):
        cells = chance.choices([*CELLS, extra], k=width)
        if chance.random() < 0.03:
            cells[chance.randrange(width)] = chance.choice(ODD_CELLS)
        lines.append(chance.choice(ODD_LINES) if chance.random() < 0.01 else ",".join(cells))
    lines += chance.choice([[], ["", "(9 rows affected)"], ["Total,1"[: 3 + 2 * width], ""], ['"open']])
    ends = chance.choice([["\n"], ["\r\n"], ["\n", "\r\n"] * 20 + ["\r"]])
    return "".join(line + chance.choice(ends) for line in lines)[: chance.choice([None, -1])]


def outcome(data, settings, chunk_bytes):
    """Everything that a user could see, and whether a run came from the kernel."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            file = TextFile(Source("a", BytesIO(data), chunk_bytes, None), settings.encoding)
            document = reader.Delimited(file, settings, ",")
            batches = list(document.batches())
        except NlsError as error:
            return str(error), False
    found = [row for batch in batches for row in zip(batch.lines, batch.records, *batch.columns, strict=True)]
    messages = sorted(str(warning.message) for warning in caught)
    has_run = any(isinstance(batch.lines, range) for batch in batches)
    return (found, document.empty_rows, document.footer, messages), has_run


@heavy
def test_both_engines_read_alike(monkeypatch):
    monkeypatch.setattr(reader, "SAMPLE_ROWS", 2)
    chance, runs = random.Random(1), 0
    for _ in range(400):
        width = chance.randint(1, 3)
        encoding, extra = chance.choice([("utf-8", "é"), ("utf-8", "𝒳"), ("cp932", "ｱ"), ("cp1252", "€")])
        text = table(chance, width, extra)
        data = (text.replace("表", "z") if extra in "é€" else text).encode(encoding)
        settings = Settings(
            columns=tuple(chance.choices(range(1, width + 1), k=2)),
            encoding=encoding,
            quotes=chance.random() < 0.9,
            header_row=chance.choice([0, 1]),
            footer_rows=chance.choice([None, None, 0, 1, 12]),
            null=chance.choice([None, "NULL", "", 'q"r']),
        )
        chunk_bytes = chance.choice([300, 10_000])
        monkeypatch.setattr(reader, "USE_KERNEL", True)
        fast, has_run = outcome(data, settings, chunk_bytes)
        monkeypatch.setattr(reader, "USE_KERNEL", False)
        assert fast == outcome(data, settings, chunk_bytes)[0]
        runs += has_run
    assert runs > 100


@pytest.mark.parametrize("other", "aé表𝒳")
def test_line_ends_are_counted_alike(other):
    from nlscore.files._kernel import count_line_ends

    chance = random.Random(1)
    for text in ("\n" * 999, *("".join(chance.choices("\r\n" + other, k=size)) for size in range(0, 999, 7))):
        assert count_line_ends(text) == len(re.findall("\r\n?|\n", text))


@pytest.mark.parametrize(
    "wrong", [{1: -1}, {1: 5}, {4: 0}, {4: sys.maxsize}, {5: (2,)}, {5: (-1,)}, {5: ("a",)}, {6: 1}, {7: b""}]
)
def test_the_kernel_checks_its_arguments(wrong):
    from nlscore.files._kernel import plain_rows

    arguments = dict(enumerate(["a,b\n", 0, ",", True, 2, (1,), None, None, True]))
    assert plain_rows(*arguments.values()) == (4, ["a,b"], [["b"]])
    with pytest.raises((ValueError, TypeError, MemoryError)):
        plain_rows(*(arguments | wrong).values())
