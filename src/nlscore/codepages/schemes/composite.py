"""MB_COMPOSITE and WC_COMPOSITECHECK, on Unicode 3.2's data so that no Python version changes them."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple
from unicodedata import ucd_3_2_0

from nlscore.codepages.flags import EncodeFlags
from nlscore.codepages.schemes.scheme import Scheme

_MOST_MARKS = 3  # in any precomposed character
_IN_NO_PAGE = "\uffff"


class Cluster(NamedTuple):
    """A base and its marks at `start:end`, and what to encode for them. `kept` if no mark is lost."""

    start: int
    end: int
    text: str
    kept: bool


def decomposed(text: str) -> str:
    """Each character that is canonically a base and marks, taken apart. Hangul syllables stay whole."""
    parts = {
        ord(character): ucd_3_2_0.normalize("NFD", character)
        for character in set(text)
        if not "\uac00" <= character <= "\ud7a3"
    }
    return text.translate({point: part for point, part in parts.items() if len(part) > 1})


@cache
def _cluster_pattern() -> re.Pattern[str]:
    marks = "".join(mark for mark in map(chr, range(0x10000)) if ucd_3_2_0.category(mark) == "Mn")
    return re.compile(f"[^{marks}][{marks}]+")


def clusters(text: str, scheme: Scheme, flags: int) -> Iterator[Cluster]:
    for match in _cluster_pattern().finditer(text):
        base, marks = _composed(match[0], scheme)
        if marks and flags & EncodeFlags.DEFAULT_CHAR:
            yield Cluster(*match.span(), _IN_NO_PAGE, kept=False)
        elif marks and flags & EncodeFlags.DISCARD_NS:
            yield Cluster(*match.span(), base, kept=False)
        elif base != match[0][0]:
            yield Cluster(match.start(), match.end() - len(marks), base, kept=True)


def _composed(cluster: str, scheme: Scheme) -> tuple[str, str]:
    """The page's character for the longest start of a cluster, and the marks left over."""
    for length in range(min(len(cluster), 1 + _MOST_MARKS), 1, -1):
        character = ucd_3_2_0.normalize("NFC", cluster[:length])
        if len(character) == 1 and scheme.find_inexact(character, 0, 0):
            return character, cluster[length:]
    return cluster[0], cluster[1:]


def composed(text: str, scheme: Scheme, flags: int) -> str:
    parts: list[str] = []
    position = 0
    for cluster in clusters(text, scheme, flags):
        parts += text[position : cluster.start], cluster.text
        position = cluster.end
    return "".join(parts) + text[position:]
