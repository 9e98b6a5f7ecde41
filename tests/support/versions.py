"""A broad set of collators, and a digest of each one's keys.

Run this file with a released nlscore, to print what `tests/core/released/versions.json` holds.
"""

import hashlib
import json
import warnings

import nlscore
from nlscore.sides import collator_for

RELEASES = "nt4 2000 xp 2003 vista 2008 7 2008r2 8 2012 8.1 2012r2 2016 2019 10 2022 11 2025"
LOCALES = (
    "de-DE de-DE_phoneb fr-FR hu-HU sv-SE nb-NO tr-TR ru-RU mn-MN mn-Mong-CN ja-JP ko-KR "
    "zh zh-CN zh-SG zh-MO zh-CN_phoneb zh-CN_stroke zh-TW zh-HK zh-TW_pronun"
)
FLAGS = (0x1, 0x2, 0x4, 0x8, 0x30, 0x1000, 0x30003, 0x8000000)
COLLATIONS = (
    "SQL_Latin1_General_CP1_CI_AS SQL_Latin1_General_Pref_CP1_CI_AS SQL_Latin1_General_CP1_CS_AS "
    "Latin1_General_CI_AS Latin1_General_CS_AI Latin1_General_BIN Latin1_General_BIN2 Danish_Norwegian_CI_AS "
    "Turkish_CI_AS Japanese_CI_AS Korean_Wansung_CI_AS Chinese_PRC_CI_AS Chinese_PRC_BIN "
    "Chinese_PRC_Stroke_CI_AS Chinese_Taiwan_Stroke_CI_AS Chinese_Taiwan_Bopomofo_CI_AS Chinese_PRC_90_CI_AS "
    "Chinese_PRC_Stroke_90_CI_AS Chinese_Hong_Kong_Stroke_90_CI_AS Azeri_Cyrillic_100_CI_AS "
    "Latin1_General_100_CI_AS Latin1_General_100_CI_AS_SC_UTF8 Chinese_Simplified_Pinyin_100_CI_AS "
    "Japanese_XJIS_140_CI_AS"
)
PRESETS = (
    "explorer:7 explorer:8.1 explorer:2019 explorer:10 explorer:11 ntfs:xp ntfs:10 ordinal active-directory"
)

_UNITS = "".join(map(chr, range(0x10000)))
TEXTS = [
    *(_UNITS[start : start + 4096] for start in range(0, len(_UNITS), 4096)),
    *(chr(point) for point in (0x10400, 0x10428, 0x1F600, 0x20000, 0xE0001, 0xE0100, 0xE01EF, 0xE01F0)),
    *("aa Aa ch ddzs co-op côté 007 и\u0306 ｶﾞー \u1100\u1161\u11a8 人々".split()),  # noqa: SIM905
]


def sides():
    """Each is a side, and its flags."""
    yield from ((release, 0) for release in RELEASES.split())
    for release in ("xp", "2003", "2008", "7", "8.1", "2019", "10", "11"):
        yield from ((f"{release}:{locale}", 0) for locale in LOCALES.split())
        accepted = nlscore.WindowsProfile(release).rules.sort_flags
        yield from ((release, flag) for flag in FLAGS if flag & accepted == flag)
    yield from ((f"{kind}{name}", 0) for name in COLLATIONS.split() for kind in ("", "varchar:"))
    yield from ((preset, 0) for preset in PRESETS.split())


def version_and_keys(name):
    side, flags = name.split()
    collator = collator_for(side, flags=int(flags, 16))
    return [collator.version, hashlib.sha256(repr(collator.sort_keys(TEXTS)).encode()).hexdigest()[:16]]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    names = (f"{side} {flags:#x}" for side, flags in sides())
    print("{\n" + ",\n".join(f' "{name}": {json.dumps(version_and_keys(name))}' for name in names) + "\n}")
