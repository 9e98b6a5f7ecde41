"""Questions on case, kana, width and ordinal comparison."""

from collections.abc import Iterator
from itertools import pairwise, product

from nlscore.flags import MapFlags
from nlscore.recording.questions.sampling import UNITS, in_blocks, span, texts
from nlscore.recording.rows import Row

# Deseret, Osage and Adlam have case, above the first plane.
_CASED_PAIRS = span(0x10400, 0x1044F) + span(0x104B0, 0x104FB) + span(0x1E900, 0x1E943)
# Letters, enclosed signs and ideographs that have compatibility forms, from several versions of Unicode.
_COMPATIBLE = [
    *span(0x1D400, 0x1D7FF)[::37],
    *span(0x1EE00, 0x1EE1F)[::5],
    *span(0x1F100, 0x1F251)[::7],
    *span(0x1FBF0, 0x1FBF1),
    *span(0x2F800, 0x2FA1D)[::29],
]
_KANA = span(0x3041, 0x30FF) + span(0xFF66, 0xFF9D)
_VOICING_MARKS = "\u3099\u309a\u309b\u309c\uff9e\uff9f"
_KANA_TYPES = MapFlags.HIRAGANA, MapFlags.KATAKANA
_WIDTHS = MapFlags.HALF_WIDTH, MapFlags.FULL_WIDTH


def casing() -> Iterator[Row]:
    for op in ("upper", "lower"):
        yield from in_blocks({"op": op, "rule": "every unit"}, "text", UNITS, 64)
        yield from in_blocks({"op": op, "rule": "supplementary characters"}, "text", _CASED_PAIRS, 64)
        yield from in_blocks({"op": op, "rule": "linguistic casing", "locale": "en-US"}, "text", UNITS, 64)
        for locale, text in product(("tr-TR", "az-Latn-AZ", "az-Cyrl-AZ", "lt-LT"), "iIıİ"):
            yield {"op": op, "rule": "dotted and dotless i", "locale": locale, "text": text}
        for text in texts("sigma", "ΣσςΑα ", 40):
            yield {"op": op, "rule": "sigma", "text": text}


def _map(rule: str, flags: int) -> Row:
    return {"op": "map", "rule": rule, "locale": "ja-JP", "flags": int(flags)}


def kana_and_width() -> Iterator[Row]:
    for flag in (*_KANA_TYPES, *_WIDTHS):
        yield from in_blocks(_map(f"every unit, {flag.name}", flag), "text", UNITS, 64)
        yield from in_blocks(_map("supplementary characters", flag), "text", _COMPATIBLE, 16)
    voiced = list(map("".join, product(_KANA, _VOICING_MARKS)))
    for flag in _WIDTHS:
        yield from in_blocks(_map("voicing marks", flag), "text", voiced, 24)
    samples = texts(
        "flags together", "aＡßiかがゔゕゞカガヴヷヾｶｳﾜﾞﾟ゛゜ー“\\\U0001d400\U00010428", 20, longest=8
    )
    cases = MapFlags.UPPER_CASE, MapFlags.LOWER_CASE
    for flags in product((0, *_KANA_TYPES), (0, *_WIDTHS), (0, *cases), (0, MapFlags.BYTE_REVERSAL)):
        yield from (_map("flags together", sum(flags)) | {"text": text} for text in samples)
    for clashing in (_KANA_TYPES, _WIDTHS):
        yield _map("flags that clash", sum(clashing)) | {"text": "a"}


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


PARTS = casing, kana_and_width, ordinal_comparison
