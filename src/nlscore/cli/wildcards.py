"""Wildcards in file arguments, which the shells of Windows leave to the program."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from nlscore.errors import StorageError, UnsupportedError

SHELL_EXPANDS = os.name != "nt"


def files(arguments: Iterable[str]) -> list[str]:
    """The files that the arguments name. Never pass a text or a pattern here."""
    return [name for argument in arguments for name in _matches(argument)]


def one_file(argument: str) -> str:
    """The same, for a command that reads a single file."""
    first, *others = _matches(argument)
    if others:
        named = f"{first}, {others[0]}" + ", ..." * (len(others) > 1)
        raise UnsupportedError(f"{argument} matches {len(others) + 1} files ({named}); name one of them")
    return first


def _matches(argument: str) -> list[str]:
    path = Path(argument)
    # The anchor is no pattern, though \\?\C:\ has a question mark.
    parts = path.parts[bool(path.anchor) :]
    if SHELL_EXPANDS or not re.search(r"[*?]", "".join(parts)):
        return [argument]
    found = [
        str(match) for match in Path(path.anchor).glob("/".join(map(_as_glob, parts))) if match.is_file()
    ]
    if not found:
        raise StorageError(f"no file matches {argument}")
    # As `dir` lists them on NTFS. A file that is named `-` is not standard input.
    return [f".{os.sep}-" if name == "-" else name for name in sorted(found, key=str.upper)]


def _as_glob(part: str) -> str:
    """On Windows brackets are ordinary, `**` is `*`, and `*.*` needs no dot."""
    return re.sub(r"\*+(\.\*+$)?", "*", part).replace("[", "[[]")
