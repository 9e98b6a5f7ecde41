"""Texts for trying exported rules, made without the help of the code that writes them."""

import random
import unicodedata
from collections import defaultdict
from itertools import pairwise

from nlscore.protocol import first_difference, sign

WESTERN = [
    "aAáÁàâäÄåÅ",
    "eEéÉèêë",
    "oOóôöÖøØ",
    "cCçÇ",
    "sSšŠ",
    ["ss", "ß", "SS"],
    ["ae", "æ", "Æ", "AE", "aë"],
]
CZECH = ["cCčČ", "hH", ["ch", "Ch", "CH", "cH"], "rRřŘ", "uUúÚůŮ", "eEéěĚ", "sSšŠ", "iIíÍ"]
DANISH = [*WESTERN, ["aa", "Aa", "AA", "aA", "å", "aá"], "yYüÜý", "vVwW"]
TURKISH = ["iIıİîÎ", "gGğĞ", "sSşŞ", "cCçÇ", "oOöÖô", "uUüÜû", "aAâÂ"]
CYRILLIC = ["еЕёЁєЄ", "иИйЙ", "іІїЇ", "гГґҐѓ", "уУўЎ", "кКќЌ", "ьЬъЪ", "aAeE"]


def dense_texts(letters, count, between="--'' "):
    """Families of texts that have like letters, and differ in accents, case, hyphens and spaces."""
    chance, texts = random.Random(20), []
    while len(texts) < count:
        skeleton = chance.choices(letters, k=chance.randint(1, 5))
        for _ in range(10):
            parts = list(map(chance.choice, skeleton))
            for _ in range(chance.choice((0, 0, 1, 1, 2))):
                parts.insert(chance.randint(0, len(parts)), chance.choice(between))
            texts.append("".join(parts))
    return texts[:count]


def alike_in(characters):
    """The letters among these, grouped by the first character of their lower-case decomposition."""
    groups = defaultdict(list)
    for letter in filter(str.isalpha, characters):
        groups[unicodedata.normalize("NFKD", letter.lower())[0]].append(letter)
    return list(groups.values())


def disagreements(collator, other_key, texts):
    """The neighbours, in either order, that the two compare differently, and how each compares them."""
    keys = {text: (collator.sort_key(text), other_key(text)) for text in texts}
    for side in (0, 1):
        for a, b in pairwise(sorted(keys, key=lambda text: keys[text][side])):
            before, after = map(sign, keys[a], keys[b])
            if before != after:
                yield a, b, before, after


def is_hyphen_tie(collator, a, b):
    difference = first_difference(collator.trace(a), collator.trace(b))
    return difference is not None and difference.level == "punctuation"


def hides_a_space(text):
    return " " in text.rstrip(" ")[len(text.rstrip("-' ")) :]
