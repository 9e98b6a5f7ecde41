"""Made-up names in many scripts, the same on every run."""

import random

SYLLABLES = [
    [
        "an",
        "ber",
        "ch",
        "de",
        "el",
        "ß",
        "ö",
        "é",
        "ș",
        "ł",
        "-",
        "'",
        " ",
        "O",
        "Mc",
        "ij",
        "e\u0301",
        "æ",
        "2",
        "10",
    ],
    ["ан", "бе", "ви", "ё", "й", "Ка", "ов", "-"],
    ["αλ", "έξ", "ος", "Νι", "κό"],
    ["ال", "مح", "مد", "بن", " "],
    ["さ", "と", "う", "カ", "ガ", "ー", "ゝ", "ｶ", "田", "々"],
    ["王", "李", "张", "伟", "芳", "\U00020000", "😀"],
    ["김", "이", "박", "민", "준", "\u1100\u1161"],
    ["रा", "म", "सिं", "ह", "เก", "สม"],
]


def mixed_names(count):
    chance = random.Random(7)
    scripts = chance.choices(SYLLABLES, weights=[8, 2, 1, 1, 2, 2, 1, 1], k=count)
    return ["".join(chance.choices(script, k=chance.randint(2, 7))) for script in scripts]
