"""What bcp writes: no quotes, and terminators that are long enough for no value to hold one."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from nlscore.files.document import Quoted, Row, Settings, warn
from nlscore.files.text.lines import TextFile

_ESCAPES = {"t": "\t", "n": "\n", "r": "\r", "0": "\0", "\\": "\\"}
# What people make terminators of. Fewer of them may follow a delimiter, where a value can start with $ or +.
_MARKS, _LATER_MARKS = "|~^&*;+#@$", "|~^&*;"


def unescaped(terminator: str) -> str:
    """bcp takes escapes such as `\\t`, or bytes in hex such as `0x0a`."""
    if re.fullmatch("0x(?:[0-7][0-9a-f])+", terminator, re.IGNORECASE):
        return bytes.fromhex(terminator[2:]).decode()
    return re.sub(r"\\([tnr0\\])", lambda found: _ESCAPES[found[1]], terminator)


def split_rows(file: TextFile, delimiter: str, settings: Settings) -> Iterator[Row]:
    """A value may hold line ends, so each row counts as one line."""
    # Given \n without \r, bcp on Windows writes CRLF.
    pattern = "\r?\n".join(map(re.escape, re.split("(?<!\r)\n", unescaped(settings.row_end or "\n"))))
    for line, (text, stored, is_whole) in enumerate(file.split_at(re.compile(pattern)), 1):
        if settings.row_end and not is_whole:
            warn(f"{file.name}, line {line}: the last row lacks the row end; check --row-end")
        cells = text.split(delimiter) if text or settings.bcp else []
        if settings.bcp and "\0" in text:
            cells = [Quoted() if cell == "\0" else cell for cell in cells]
        yield Row(line, cells, stored)


def longer_terminators(texts: Sequence[str], delimiter: str, settings: Settings) -> str:
    """The options that these rows call for, if all have the same marks around their delimiters or ends."""
    if len(texts) < 2 or settings.row_end:
        return ""
    heads, _, tails = zip(*(text.partition(delimiter) for text in texts), strict=True)
    longer = _last_marks(heads) + delimiter + _first_marks(tails, _LATER_MARKS)
    is_longer = longer != delimiter and not settings.delimiter
    is_longer &= not any(delimiter in text.replace(longer, "").rstrip(_MARKS) for text in texts)
    end = _last_marks(texts)
    options = [f"--delimiter '{longer}'"] * is_longer + [f"--row-end '{end}\\n'"] * bool(end.strip(delimiter))
    return " ".join(options)


def _first_marks(texts: Sequence[str], marks: str) -> str:
    """Those with which all the texts start."""
    places = takewhile(lambda place: len(set(place)) == 1 and place[0] in marks, zip(*texts, strict=False))
    return "".join(place[0] for place in places)


def _last_marks(texts: Sequence[str]) -> str:
    return _first_marks([text[::-1] for text in texts], _MARKS)[::-1]
