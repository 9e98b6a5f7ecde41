"""SQL Server's collators of every kind, and seeded text and patterns that meet their rules."""

import random
from functools import cache

import pytest

from nlscore import presets
from support.texts import PIECES

UNICODE_RULES = [
    "Latin1_General_CI_AS",
    "French_CS_AS_WS",
    "Hungarian_CI_AI",
    "Japanese_90_CI_AI_KS_SC",
    "Korean_90_CS_AS",
    "Latin1_General_100_CS_AS_KS_WS",
    "French_100_CI_AS_SC_UTF8",
    "Czech_100_CI_AS",
    "Hungarian_100_CS_AS",
    "Chinese_Simplified_Pinyin_100_CI_AS",
    "Japanese_XJIS_140_CS_AS_KS_WS",
    "Japanese_Bushu_Kakusu_140_CI_AI_UTF8",
]
BINARY = ["Latin1_General_BIN", "Greek_BIN2", "Japanese_BIN2", "Latin1_General_100_BIN2_UTF8"]
BYTE_ORDERS = [
    "SQL_Latin1_General_CP1_CI_AS",
    "SQL_Latin1_General_CP1_CS_AS",
    "SQL_Latin1_General_CP850_CI_AI",
    "SQL_Latin1_General_Pref_CP437_CI_AS",
]
SIDES = [
    *((name, varchar) for name in UNICODE_RULES + BINARY for varchar in (False, True)),
    *((name, True) for name in BYTE_ORDERS),
]
each_side = pytest.mark.parametrize(("name", "varchar"), SIDES)

PADDING = [*"  \u3000\u202f\u2003\t\0-\u0301", " \u0301", " ー", "ﱞ"]
# The weights 0 and 1, a diacritic weight that wraps, and best fits that start or end a contraction.
RARITIES = [*"ʔᵃ\u0ec8\u0ec9\u1dcaÆËčĥｃｈ％ĀĠ\u2000aAcsh"]


@cache
def collator_of(name, varchar=False):
    return presets.sql_server(name, varchar=varchar)


def random_text(chance, most=5):
    pools = chance.choices([PIECES, PADDING, RARITIES], k=chance.randint(0, most))
    return "".join(map(chance.choice, pools))


def near_pairs(count):
    """Pairs of texts that start alike."""
    chance = random.Random(1)
    for _ in range(count):
        start = random_text(chance, 3)
        yield start + random_text(chance, 3), start + random_text(chance, 3)


def texts_and_patterns(count):
    """Each pattern is made from its text, so that it has a fair chance to match."""
    chance = random.Random(2)
    for _ in range(count):
        text, parts = random_text(chance), [chance.choice(["", "%"])]
        for own in text:
            other = chance.choice(RARITIES)
            forms = [own.swapcase(), "_", "%", "", f"[{own}]", f"[^{other}]", f"[{other}-{own}]"]
            parts.append(chance.choice([own, own, chance.choice(forms)]))
        yield text, "".join(parts) + chance.choice(["", "%"])
