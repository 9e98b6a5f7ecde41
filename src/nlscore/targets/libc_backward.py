"""Where the GNU C library's `strcoll`, which PostgreSQL calls, departs from the keys of its `strxfrm`.

Digits, punctuation and marks have their diacritic weights read backwards. Where two or more of them stand
before a letter, `strcoll` passes over the last but one. So `2é` sorts before `2 é`, against their keys.
It passes over one more for each forward element without a diacritic weight that leads up to the run.
"""

import re
from collections.abc import Callable, Iterator

from nlscore.uca.memo import Memo

_DIACRITIC, _POSITION = 1, 3
_ACCENT = "\u0301"
_WEIGHTLESS = "\x01"
_LONGEST_CONTRACTION = 4
_RUN = re.compile("(?P<weightless>w*)(?P<run>b*)(?P<closer>.?)")


class BackwardRuns:
    """All that it knows of a locale it learns from `levels`, which gives a text's key in its four parts."""

    def __init__(self, levels: Callable[[str], list[bytes]]) -> None:
        self._levels = levels
        self._accent = levels(_ACCENT)[_DIACRITIC]
        self._directions = Memo[str, str](self._direction)
        self._by_code_point = Memo[int, str](lambda point: self._directions[chr(point)])
        self._contracts = Memo[str, bool](self._is_contraction)

    def _count(self, text: str) -> int:
        """The last level has an entry for each element. A character that the locale lacks is one a byte."""
        return self._levels(text)[_POSITION].count(1)

    def _direction(self, element: str) -> str:
        """For each of its elements: `b` if backward, else `f` if it has a diacritic weight, else `w`."""
        # Only an unbroken backward run puts the accent last.
        is_forward = self._levels(f"{_ACCENT}{element}1")[_DIACRITIC].startswith(self._accent)
        kind = "b" if not is_forward else "f" if self._levels(element)[_DIACRITIC] else "w"
        return kind * max(self._count(element), 1)

    def _is_contraction(self, text: str) -> bool:
        """Whether no cut leaves its primary weights, and more than one element, as they are."""
        cuts = ((text[:cut], text[cut:]) for cut in range(1, len(text)))
        return len(text) > 1 and not any(
            self._levels(a)[0] + self._levels(b)[0] == self._levels(text)[0]
            and (self._count(text) > 1 or not (self._count(a) and self._count(b)))
            for a, b in cuts
        )

    def _elements(self, text: str) -> Iterator[str]:
        start = 0
        while start < len(text):
            longer = (text[start : start + length] for length in range(_LONGEST_CONTRACTION, 1, -1))
            yield (element := next(filter(self._contracts.__getitem__, longer), text[start]))
            start += len(element)

    def as_strcoll_reads(self, text: str) -> str:
        """The text whose diacritic level, by `strxfrm`, is the one that `strcoll` sees in this one."""
        if "bb" not in text.translate(self._by_code_point):
            return text
        elements = list(self._elements(text))
        directions = [self._directions[element] for element in elements]
        holders = [index for index, own in enumerate(directions) for _ in own]
        for found in _RUN.finditer("".join(directions)):
            last, passed_over = found.end("run") - 1, len(found["weightless"]) + len(found["closer"])
            for place in range(max(last - passed_over, found.start("run")), last):
                elements[holders[place]] = _WEIGHTLESS
        return "".join(elements)
