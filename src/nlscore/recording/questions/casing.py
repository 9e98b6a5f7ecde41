"""Questions on upper case, lower case and ordinal comparison."""

from collections.abc import Iterator
from itertools import pairwise, product

from nlscore.recording.questions.sampling import UNITS, in_blocks, span, texts
from nlscore.recording.rows import Row

# Deseret, Osage and Adlam have case, above the first plane.
_CASED_PAIRS = span(0x10400, 0x1044F) + span(0x104B0, 0x104FB) + span(0x1E900, 0x1E943)


def casing() -> Iterator[Row]:
    for op in ("upper", "lower"):
        yield from in_blocks({"op": op, "rule": "every unit"}, "text", UNITS, 64)
        yield from in_blocks({"op": op, "rule": "supplementary characters"}, "text", _CASED_PAIRS, 64)
        yield from in_blocks({"op": op, "rule": "linguistic casing", "locale": "en-US"}, "text", UNITS, 64)
        for locale, text in product(("tr-TR", "az-Latn-AZ", "az-Cyrl-AZ", "lt-LT"), "iIıİ"):
            yield {"op": op, "rule": "dotted and dotless i", "locale": locale, "text": text}
        for text in texts("sigma", "ΣσςΑα ", 40):
            yield {"op": op, "rule": "sigma", "text": text}


def ordinal_comparison() -> Iterator[Row]:
    samples = sorted(texts("ordinal", "aA_éÉßÿŸ\0\uffff\ud800😀", 500, longest=3), key=str.casefold)
    for (a, b), ignore_case in product(pairwise(samples), (False, True)):
        yield {
            "op": "compare_ordinal",
            "rule": "ordinal comparison",
            "ignore_case": ignore_case,
            "a": a,
            "b": b,
        }


PARTS = casing, ordinal_comparison
