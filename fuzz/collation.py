"""Holds the collation kernel equal to the reference, and feeds it malformed Arrow buffers.

Usage: python fuzz/collation.py -max_total_time=60
"""

import sys
import warnings

import atheris

with atheris.instrument_imports(include=["nlscore.collation", "nlscore.presets"]):
    from nlscore import Collator, presets
    from nlscore.collation.accelerated import kernel_of

warnings.simplefilter("ignore")
CHOICES = [("xp", "ko-KR", 0), ("vista", "fr-FR", 0x30), ("7", "hu-HU", 0x20009), ("10", "zh-CN", 0x1002)]
CHOICES += [("10", "bo-CN", 0), ("11", "ja-JP", 0x10004), ("10", "", 0)]
COLLATORS = [Collator(*choice) for choice in CHOICES]
COLLATORS += [presets.explorer("10"), presets.sql_server("Czech_CI_AS"), presets.sql_server("Greek_BIN")]
COMMON = "adzscChH 019-/ßﬃﹱ\u0301\u3099かカｶーゝ々中\u1100\u1161\u11a8\ud840\udc00\ue000\0ཀ\u0fb2😀"


def text_from(source):
    picks = source.ConsumeBytes(source.ConsumeIntInRange(0, 24))
    return "".join(COMMON[byte % len(COMMON)] if byte < 224 else chr(source.ConsumeUInt(2)) for byte in picks)


def fuzz(data):
    source = atheris.FuzzedDataProvider(data)
    collator = source.PickValueInList(COLLATORS)
    engine, a, b = collator._engine, text_from(source), text_from(source)
    assert collator.sort_key(a) == engine.sort_key(a)
    assert collator.compare(a + b, a + b[::-1]) == engine.compare(a + b, a + b[::-1])
    pieces = [(a + b)[start:end] for start in range(6) for end in range(start, 10)]
    assert collator.sorted(pieces) == sorted(pieces, key=collator.sort_key)
    assert collator.startswith(a, a)

    width, first_row, ends = source.PickValueInList([4, 8, 16]), source.ConsumeUInt(1) % 4, bytearray(8 * 5)
    validity, index, content = (source.ConsumeBytes(size) for size in (1, 64, 64))
    assert (
        kernel_of(collator).fill_keys(width, first_row, validity, index, (content,), 0, ends, bytearray(900))
        <= 4
    )


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
