"""The table of everyday differences that the manual shows. Run this file to write it anew."""

from importlib.util import find_spec
from itertools import pairwise

from nlscore._support.display import visible
from nlscore.sides import collator_for
from support import ROOT

PAGE = ROOT / "docs/generated/uca-differences.md"
SIDES = {"10": "Windows 10", "uca": "`uca` (DUCET)", "uca-shifted": "`uca-shifted`", "icu": "ICU 72"}
ROWS = [
    ("Hyphens", "en-US", ["coat", "coop", "co-op"]),
    ("Apostrophes", "en-US", ["Oliver", "O'Neil"]),
    ("Spaces", "en-US", ["Newark", "New York"]),
    ("File names", "en-US", ["a.b", "a_b", "a-b", "ab"]),
    ("Symbols", "en-US", ["$", "+", "_"]),
    ("Sharp s", "en-US", ["Straße", "Strasse"]),
    ("Ligatures", "en-US", ["æ", "ae"]),
    ("Thorn", "en-US", ["þ", "th", "z"]),
    ("Dotless i", "en-US", ["i", "ı", "İ"]),
    ("Controls", "en-US", ["ab", "a\x01b"]),
    ("Emoji", "en-US", ["1", "a", "😀"]),
    ("Kana", "en-US", ["あ", "ア", "ｱ"]),
    ("Scripts", "en-US", ["あ", "한", "一"]),
    ("Rare ideographs", "en-US", ["丁", "㐀", "𠀀"]),
    ("Swedish", "sv-SE", ["o", "ö", "z"]),
    ("Czech", "cs-CZ", ["d", "ch", "h"]),
    ("Russian", "ru-RU", ["a", "я"]),
]


def cell(side, locale, words):
    collator = collator_for(side, locale=locale)
    ordered = collator.sorted(words)
    signs = ["", *(" < " if collator.compare(a, b) else " = " for a, b in pairwise(ordered))]
    return "".join(f"{sign}`{visible(word)}`" for sign, word in zip(signs, ordered, strict=True))


def table(sides):
    rows = [["", "Locale", *(SIDES[side] for side in sides)], ["---"] * (2 + len(sides))]
    rows += [[name, locale, *(cell(side, locale, words) for side in sides)] for name, locale, words in ROWS]
    return ["| " + " | ".join(row) + " |" for row in rows]


def has_the_icu_of_the_table():
    if not find_spec("icu"):
        return False
    return collator_for("icu").label.startswith(SIDES["icu"] + ".")


def test_the_docs_show_what_the_code_does():
    expected = table([side for side in SIDES if side != "icu" or has_the_icu_of_the_table()])
    shown = PAGE.read_text(encoding="utf-8").splitlines()[2:]
    assert [line[: len(row)] for line, row in zip(shown, expected, strict=True)] == expected


if __name__ == "__main__":
    lines = ["<!-- Written by tests/uca/test_differences.py -->", "", *table(list(SIDES)), ""]
    PAGE.write_text("\n".join(lines), encoding="utf-8")
