"""Holds the collation kernel equal to the reference, and feeds it malformed Arrow buffers.

Usage: python fuzz/collation.py -max_total_time=60
"""

import sys
import warnings

import atheris

with atheris.instrument_imports(include=["nlscore.collation", "nlscore.presets"]):
    from nlscore import Collator, presets
    from nlscore.collation.accelerated import kernel_of, matcher_of
    from nlscore.collation.reference.searcher import Searcher

warnings.simplefilter("ignore")
CHOICES = [("xp", "ko-KR", 0), ("vista", "fr-FR", 0x30), ("7", "hu-HU", 0x20009), ("10", "zh-CN", 0x1002)]
CHOICES += [("10", "bo-CN", 0), ("11", "ja-JP", 0x10004), ("10", "", 0), ("7", "ko-KR", 0x8)]
COLLATORS = [Collator(*choice) for choice in CHOICES]
COLLATORS += [presets.explorer("10"), presets.sql_server("Czech_CI_AS"), presets.sql_server("Greek_BIN")]
COMMON = "adzscChH 019-/ßﬃﹱ\u0301\u3099かカｶーゝ々中\u1100\u1161\u11a8\ud840\udc00\ue000\0ཀ\u0fb2😀"
COMMON += "²½㎠༳\u1102\u1113\u115f\u1160\u1162\u1176\u11ab\u11c3\ua960\ud7b0\ud7cb"
SEARCHES = ("find", "rfind", "startswith", "endswith")


def text_from(source):
    picks = source.ConsumeBytes(source.ConsumeIntInRange(0, 24))
    return "".join(COMMON[byte % len(COMMON)] if byte < 224 else chr(source.ConsumeUInt(2)) for byte in picks)


def check_order(collator, a, b):
    engine = collator._engine
    assert collator.sort_key(a) == engine.sort_key(a)
    assert collator.compare(a + b, a + b[::-1]) == engine.compare(a + b, a + b[::-1])
    pieces = [(a + b)[start:end] for start in range(6) for end in range(start, 10)]
    assert collator.sorted(pieces) == sorted(pieces, key=collator.sort_key)


def check_search(collator, method, text, needle):
    expected = getattr(Searcher(collator._engine), method)(text, needle)
    assert getattr(collator, method)(text, needle) == expected
    assert matcher_of(collator, method, needle)(text) == bool(expected)
    assert collator.startswith(text, text)


def check_buffers(collator, needle, source):
    width, first_row = source.PickValueInList([4, 8, 16]), source.ConsumeUInt(1) % 4
    validity, index, content = (source.ConsumeBytes(size) for size in (1, 64, 64))
    column = width, first_row, validity, index, (content,)
    assert kernel_of(collator).fill_keys(*column, 0, bytearray(8 * 5), bytearray(900)) <= 4
    if fill_mask := getattr(matcher_of(collator, "find", needle), "fill_mask", None):
        assert fill_mask(*column, 0, 20, bytearray(1)) <= 8


def fuzz(data):
    source = atheris.FuzzedDataProvider(data)
    collator, a, b = source.PickValueInList(COLLATORS), text_from(source), text_from(source)
    check_order(collator, a, b)
    # A long tail sends a search from the end through several windows, and a long needle onto the heap.
    tail, copies = source.PickValueInList([("", 1), ("", 1), ("", 3), ("x" * 250, 1)])
    needle = (a + b)[source.ConsumeIntInRange(0, 24) :][: source.ConsumeIntInRange(0, 24)]
    check_search(collator, source.PickValueInList(list(SEARCHES)), a + b * copies + tail, needle * copies)
    check_buffers(collator, b, source)


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
