"""What one rule adds to a key."""

from enum import Enum
from typing import NamedTuple

from nlscore.tables.weights import Weight


class Rule(str, Enum):
    NO_WEIGHT = "no weight"
    IGNORED = "ignored by a flag"
    LETTER = "letter"
    DIGIT = "digit"
    SYMBOL = "symbol"
    PUNCTUATION = "punctuation"
    MARK = "combining mark"
    CONTRACTION = "contraction"
    DOUBLING = "doubled contraction"
    EXPANSION = "expansion"
    THREE_BYTE = "three-byte weight"
    SCRIPT_5 = "script 5"
    KANA = "kana"
    REPEAT = "repeat mark"
    LONG_VOWEL = "long-vowel mark"
    JAMO = "Jamo"
    NUMBER = "number"


class Element(NamedTuple):
    """The weights of the units from `start` to `end`. An expansion gives several with one span."""

    start: int
    end: int
    rule: Rule
    primary: bytes = b""
    diacritic: bytes = b""
    case: bytes = b""
    kana: bytes = b""
    """One entry for each of the four kana groups."""
    mark: int | None = None
    """What a combining mark adds to the diacritic weight before it."""
    punctuation: Weight | None = None
