"""The properties of characters and NFD (UAX #15) at Unicode 17, whatever the interpreter's version."""

import json
import re
from collections.abc import Iterator
from functools import cache
from itertools import chain, repeat

from nlscore.tables.compiled.container import Container, bundled, unpack_integers
from nlscore.uca.data.trie import Trie
from nlscore.uca.memo import Memo

UNICODE_VERSION = "17.0.0"

# The fields of a character's value in the trie. kernel/tables.h has the same.
CLASS_MASK = 0xFF
DIGIT_SHIFT = 8  # 4 bits: a decimal digit's value plus one
ATTACHES = 1 << 12
LENGTH_SHIFT = 13  # 3 bits: the length of the full decomposition
OFFSET_SHIFT = 16  # where it starts in `decompositions`

_HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)
_SEVERAL_MARKS = re.compile(rb"[^\0]{2,}")


class Characters:
    def __init__(self, container: Container) -> None:
        self._container = container
        with container.decoding():
            self.trie = Trie(container)
            self.decompositions = unpack_integers("I", container.section("decompositions"))
        self._decomposed = Memo(self._decompose)
        self._class_of: Memo[int, int] = Memo(lambda code_point: self.trie[code_point] & CLASS_MASK)

    def combining_classes(self, text: str) -> bytes:
        return text.translate(self._class_of).encode("latin-1")

    def digit(self, character: str) -> int | None:
        """The value of a decimal digit of any script."""
        field = self.trie[ord(character)] >> DIGIT_SHIFT & 0xF
        return field - 1 if field else None

    def attaches(self, character: str) -> bool:
        """Whether a reader sees the character as a part of the one before it."""
        return bool(self.trie[ord(character)] & ATTACHES)

    def ranges(self, name: str) -> list[range]:
        """The code points that are `assigned`, `core han` or `other han`."""
        return [range(start, stop) for start, stop in json.loads(self._container.section(name))]

    def nfd(self, text: str) -> str:
        decomposed = text.translate(self._decomposed)
        moves = list(self._reorderings(decomposed))
        if not moves:
            return decomposed
        ordered = list(decomposed)
        for run, order in moves:
            ordered[run] = [decomposed[index] for index in order]
        return "".join(ordered)

    def origins(self, text: str) -> list[int]:
        """For each character of `nfd(text)`, the index in `text` that it comes from."""
        parts = [self._decomposed[ord(character)] for character in text]
        origins = list(chain.from_iterable(map(repeat, range(len(text)), map(len, parts))))
        for run, order in self._reorderings("".join(parts)):
            origins[run] = [origins[index] for index in order]
        return origins

    def _reorderings(self, decomposed: str) -> Iterator[tuple[slice, list[int]]]:
        """Each run of non-starters, and its indices in canonical order (Unicode, section 3.11)."""
        classes = self.combining_classes(decomposed)
        for run in _SEVERAL_MARKS.finditer(classes):
            yield slice(*run.span()), sorted(range(*run.span()), key=classes.__getitem__)

    def _decompose(self, code_point: int) -> str:
        if code_point in _HANGUL_SYLLABLES:
            return _jamo(code_point)
        value = self.trie[code_point]
        start, length = value >> OFFSET_SHIFT, value >> LENGTH_SHIFT & 7
        return "".join(map(chr, self.decompositions[start : start + length])) or chr(code_point)


def _jamo(syllable: int) -> str:
    """Unicode, section 3.12."""
    rest, trailing = divmod(syllable - _HANGUL_SYLLABLES.start, 28)
    leading, vowel = divmod(rest, 21)
    return chr(0x1100 + leading) + chr(0x1161 + vowel) + (chr(0x11A7 + trailing) if trailing else "")


@cache
def bundled_characters() -> Characters:
    return Characters(Container(bundled("uca/characters.nls"), "characters"))
