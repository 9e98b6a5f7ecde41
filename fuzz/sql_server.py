"""Holds the kernel equal to the reference for SQL Server's keys, comparison and LIKE.

Usage: python fuzz/sql_server.py -max_total_time=60
"""

import sys
import warnings
from unittest import mock

import atheris

with atheris.instrument_imports(include=["nlscore.sqlserver"]):
    from nlscore.presets import sql_server
    from nlscore.protocol import first_difference, sign

warnings.simplefilter("ignore")
NAMES = [
    "SQL_Latin1_General_CP1_CI_AS",
    "SQL_Latin1_General_CP850_CS_AS",
    "French_100_CS_AS_WS",
    "Hungarian_CI_AI",
    "Korean_90_CS_AS_SC",
    "Vietnamese_100_CI_AS",
    "Tibetan_100_CS_AS_SC_UTF8",
    "Chinese_Simplified_Pinyin_100_CI_AS",
    "Japanese_XJIS_140_CS_AS_KS_WS",
    "Japanese_BIN",
    "Latin1_General_100_BIN2_UTF8",
]


def every_collator():
    return [sql_server(name, varchar=varchar) for name in NAMES for varchar in (False, True)]


with mock.patch("nlscore.collation.accelerated._USE_KERNEL", False):
    REFERENCES = every_collator()
PAIRS = list(zip(every_collator(), REFERENCES, strict=True))
COMMON = "%%__[]^-!  adzscCĥ\t\u3000ßÆﬃﹱﱞʔ\u0301\u0ec8かカｶー々中\u1100\u1161\ud840\udc00\ue000\0ཀ\u0fb2😀"


def text_from(source):
    picks = source.ConsumeBytes(source.ConsumeIntInRange(0, 12))
    return "".join(COMMON[byte % len(COMMON)] if byte < 224 else chr(source.ConsumeUInt(2)) for byte in picks)


def fuzz(data):
    source = atheris.FuzzedDataProvider(data)
    collator, reference = source.PickValueInList(PAIRS)
    a, b, pattern = text_from(source), text_from(source), text_from(source)
    pair = a + b, a + pattern
    keys = reference.sort_keys(pair)
    assert collator.sort_keys(pair) == keys
    assert collator.compare(*pair) == sign(*keys)
    assert (first_difference(*map(collator.trace, pair)) is None) == (keys[0] == keys[1])
    for text, like in ((a, pattern), (a + b, f"%{b}"), (a + b, f"{a}_%"), (a + b + a, f"%{b}{pattern}%")):
        assert collator.like(text, like, "!") is reference.like(text, like, "!")
    assert collator.replace(a + b, b[:2], "x") == reference.replace(a + b, b[:2], "x")


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
