"""IDNA2003's mapping (section 3.1.5.4.7): RFC 3491, on Unicode 3.2."""

import re
import stringprep
from functools import partial
from unicodedata import ucd_3_2_0

from nlscore.idn.errors import IdnError
from nlscore.idn.flags import IdnFlags
from nlscore.idn.mapper import Mapper

# RFC 3491, section 5.
_PROHIBITED = (
    stringprep.in_table_c12,
    stringprep.in_table_c22,
    stringprep.in_table_c3,
    stringprep.in_table_c4,
    stringprep.in_table_c5,
    stringprep.in_table_c6,
    stringprep.in_table_c7,
    stringprep.in_table_c8,
    stringprep.in_table_c9,
)
_RIGHT_TO_LEFT_BLOCKS = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\U00010800-\U00010fff]")


class Nameprep(Mapper):
    def __init__(self) -> None:
        # What has been met so far of the assigned characters: each one's folding, and those that are allowed.
        self._foldings: dict[str, str] = {}
        self._allowed: set[str] = set()

    def mapped(self, label: str, flags: int) -> str:
        try:
            result = ucd_3_2_0.normalize("NFKC", "".join([self._foldings[character] for character in label]))
        except KeyError:
            result = self._normalized("".join(map(self._folded, label)), partial(ucd_3_2_0.normalize, "NFKC"))
            self._foldings |= {c: self._folded(c) for c in set(label) if not self.is_unassigned(c)}
        for character in () if self._allowed.issuperset(result) else dict.fromkeys(result):
            if any(prohibits(character) for prohibits in _PROHIBITED):
                raise IdnError("disallowed", label, character, "RFC 3491")
            if not self.is_unassigned(character):
                self._allowed.add(character)
            elif not flags & IdnFlags.ALLOW_UNASSIGNED:
                raise IdnError("unassigned", label, character, "Unicode 3.2")
        if culprit := _against_bidi_rule(result):
            raise IdnError("bidi", label, culprit)
        return result

    def is_unassigned(self, character: str) -> bool:
        return stringprep.in_table_a1(character)

    def composed(self, text: str) -> str:
        return self._normalized(text, partial(ucd_3_2_0.normalize, "NFC"))

    def _folded(self, character: str) -> str:
        if stringprep.in_table_b1(character):
            return ""
        # The standard library folds case by its own Unicode version, which has pairs that 3.2 lacks.
        folded = stringprep.map_table_b2(character)
        return character if any(map(self.is_unassigned, character + folded)) else folded


def _against_bidi_rule(label: str) -> str:
    """RFC 3454, section 6: a right-to-left label starts and ends so, and has no left-to-right letter."""
    if label.isascii() or not any(map(stringprep.in_table_d1, label)):
        return ""
    ends = [end for end in (label[0], label[-1]) if not _may_end_right_to_left(end)]
    return next(filter(stringprep.in_table_d2, label), ends[0] if ends else "")


def _may_end_right_to_left(character: str) -> bool:
    # Windows 7 accepts U+06EF there, an Arabic letter that Unicode 3.2 had not assigned.
    if stringprep.in_table_a1(character):
        return bool(_RIGHT_TO_LEFT_BLOCKS.match(character))
    return stringprep.in_table_d1(character)
