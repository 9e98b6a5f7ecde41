"""Telling a file's encoding from its first bytes. Only Unicode shows itself; a code page must be named."""

import codecs
import re

from nlscore.errors import InputError
from nlscore.files.source import Source
from nlscore.files.text.encodings import Encoding, legacy_encoding, spelled, unicode_encoding, unicode_name

# UTF-32LE's mark begins with UTF-16LE's, so it comes first.
_MARKS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
    "utf-8": codecs.BOM_UTF8,
}
_WIDE = tuple(name for name in _MARKS if name != "utf-8")
_ISO_2022_PAGES = {b"\x1b$B": 50220, b"\x1b$@": 50220, b"\x1b$)C": 50225, b"\x1b$)A": 50227}
# In what bcp writes, a NUL is a whole cell. In UTF-16 it is half a character.
_NUL_IN_A_CELL = re.compile(rb"[\w \r\0\x80-\xff]\0|\0[\w \x80-\xff]")
_NUL_BY_A_DELIMITER = re.compile(rb"[\t,;|]\0|\0[\t,;|]")
_LIKELY_PAGES = (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 936, 949, 950, 866)
# Fewer bytes above 7F than this say nothing about the language.
_ENOUGH_TO_GUESS = 40


def find_encoding(source: Source, declared: str | None, is_bcp: bool) -> Encoding:
    family = unicode_name(declared) if declared is not None else ""
    marks = [name for name, mark in _MARKS.items() if source.head.startswith(mark)]
    for name in marks:
        if family is not None and name.startswith(family):
            return unicode_encoding(name, _MARKS[name])
    if marks:
        raise InputError(
            f"{source.name} starts with the byte-order mark of {spelled(marks[0])}, "
            f"so it is not in {declared}; leave --encoding out"
        )
    if declared is None:
        return unicode_encoding(_unmarked(source, is_bcp))
    if family is None:
        return legacy_encoding(declared)
    if family in ("utf-16", "utf-32"):
        family += "-be" if _reads_well(source, f"{family}-be") else "-le"
    return unicode_encoding(family)


def _unmarked(source: Source, is_bcp: bool) -> str:
    head = source.head
    for escape, page in _ISO_2022_PAGES.items():
        if escape in head and head.isascii() and b"\0" not in head:
            raise _ambiguous(source, "holds the escape sequences of ISO-2022", [str(page), "utf-8"])
    like_bcp = b"\0" in head and not _NUL_IN_A_CELL.search(head)
    if b"\0" not in head or (is_bcp and like_bcp):
        return "utf-8"
    wide = [name for name in _WIDE if _reads_well(source, name)]
    like_bcp = like_bcp and bool(_NUL_BY_A_DELIMITER.search(head))
    if len(wide) == 1 and not like_bcp and not _could_be_utf8(source, wide[0]):
        return wide[0]
    if not wide and head.count(0) * 3 <= len(head) and _decoded_head(source, "utf-8") is not None:
        return "utf-8"
    choices = [spelled(name).lower() for name in wide or ["utf-16-le", "utf-16-be"]]
    advice = ", or with --bcp if bcp wrote it, with NUL for the empty string" * like_bcp
    raise _ambiguous(source, "holds NUL bytes and no byte-order mark", [*choices, "utf-8"], advice)


def _decoded_head(source: Source, name: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(name)("surrogatepass").decode(source.head, source.head_is_all)
    except UnicodeDecodeError:
        return None


def _reads_well(source: Source, name: str) -> bool:
    """Whether the file has lines in this encoding, or is one line that is mostly Latin."""
    text = _decoded_head(source, name)
    # U+0A00, which is unassigned, is LF in the other byte order.
    if not text or text.count("\0") * 3 > len(text) or text.count("\u0a00") > text.count("\n"):
        return False
    return "\n" in text or "\r" in text or len(re.findall("[\t -\xff]", text)) * 2 > len(text)


def _could_be_utf8(source: Source, wide: str) -> bool:
    """Whether UTF-8 with a few NULs explains the file too, and finds many more lines in it."""
    as_utf8, as_wide = _decoded_head(source, "utf-8"), _decoded_head(source, wide) or ""
    return as_utf8 is not None and as_utf8.count("\n") > 1.5 * as_wide.count("\n")


def _ambiguous(source: Source, cause: str, choices: list[str], advice: str = "") -> InputError:
    options = " or ".join(f"--encoding {choice}" for choice in choices)
    return InputError(
        f"{source.name} {cause}, so its encoding is not certain; settle it with {options}{advice}"
    )


def encoding_advice(data: bytes) -> str:
    """What to tell someone whose file is not UTF-8. The guess is only ever a suggestion."""
    lines = [line for line in data[:200_000].splitlines()[:-1] if not line.isascii()]
    sample = b"\n".join(lines)
    if len(re.findall(rb"[\x80-\xff]", sample)) >= _ENOUGH_TO_GUESS:
        from charset_normalizer import from_bytes

        pages = {codecs.lookup(f"cp{page}").name: page for page in _LIKELY_PAGES}
        if guess := from_bytes(sample, cp_isolation=list(pages)).best():
            page = pages.get(codecs.lookup(guess.encoding).name, _LIKELY_PAGES[0])
            return f"name its code page with --encoding (it may be --encoding {page})"
    return (
        "name its code page, such as --encoding 1252 for Western European Windows, "
        "or --encoding oem with --locale for the output of cmd"
    )
