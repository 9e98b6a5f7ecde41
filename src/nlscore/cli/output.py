"""Data goes to standard output, and everything else to standard error."""

import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import BinaryIO

from nlscore._support.atomic import atomic_write
from nlscore._support.display import json_text, visible
from nlscore.protocol import BaseCollator

_warned: set[str] = set()


def use_utf8() -> None:
    """The same bytes on every system. Windows would also turn a value's own CR LF into CR CR LF."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def note(message: str) -> None:
    # A message that cannot be shown must change neither the data nor the exit status.
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"nlscore: {visible(message)}", file=sys.stderr, flush=True)


def error(message: str) -> None:
    note(f"error: {message}")


def warn(message: str) -> None:
    """One line, and only once, however many collators share the cause."""
    if message not in _warned:
        _warned.add(message)
        note(f"warning: {message}")


def described(collator: BaseCollator, values: Iterable[str | None] | None = None) -> dict[str, object]:
    """What JSON output says of the collator behind it, and of its doubts about the values, if given."""
    facts = {"collator": collator.label, "version": collator.version, "caveats": list(collator.caveats)}
    return {**facts, **({} if values is None else {"doubts": collator.doubts(values)})}


def print_json(value: object) -> None:
    print(json_text(value))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Aligned columns. No cell is wrapped, cut or read as markup."""
    from rich.cells import cell_len

    cells = [list(header), *([visible(str(cell)) for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        padded = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        print("  ".join(padded).rstrip(" "))


@contextmanager
def destination(path: str | None) -> Iterator[BinaryIO]:
    """The file of `--output`, written atomically, or standard output."""
    if path is None or path == "-":
        yield sys.stdout.buffer
    else:
        with atomic_write(path) as stream:
            yield stream
