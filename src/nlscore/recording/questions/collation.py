"""Questions on keys, comparison and search.

Each rule has an alphabet of its own, so that one wrong rule does not show as a failure of the others.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from random import Random
from typing import NamedTuple

from nlscore._support.utf16 import from_units
from nlscore.collation.orders import distinct_orders
from nlscore.collation.windows_order import windows_order
from nlscore.flags import SortFlags
from nlscore.profile import DEFAULT_RELEASE
from nlscore.recording.questions.sampling import SUPPLEMENTARY, UNITS, span, texts
from nlscore.recording.rows import Row
from nlscore.tables.weights import Order

_CASE, _NONSPACE, _WIDTH = SortFlags.IGNORE_CASE, SortFlags.IGNORE_NONSPACE, SortFlags.IGNORE_WIDTH
_CASING = SortFlags.LINGUISTIC_CASING
_LINGUISTIC = SortFlags.LINGUISTIC_IGNORE_CASE, SortFlags.LINGUISTIC_IGNORE_DIACRITIC
_NUMBERS = SortFlags.DIGITS_AS_NUMBERS, SortFlags.DIGITS_AS_NUMBERS | _CASE
_ROWS_OF_AN_ORDER = 1500


class _Aim(NamedTuple):
    rule: str
    pieces: Sequence[str]
    locales: Sequence[str] = ("en-US",)
    flags: Sequence[int] = (0, _CASE, _NONSPACE)


_LETTERS = "aAbeéÉoöz"
_KANA = "あアｱぁァｧかがカガｶはぱんンヴ"
_MARKED = [
    "e",
    "E",
    "é",
    "e\u0301",
    "a\u0308",
    "o\u0323\u0302",
    "o\u0302\u0323",
    "и\u0306",
    "a" + "\u0345" * 4,
]
_MODERN_JAMO = "\u1100\u1102\u1112\u1161\u1175\u11a8\u11c2"
_OLD_JAMO = "\u1113\u1140\u115f\u1160\u1176\u119e\u11c3\u11f9\ua960\ud7b0\ud7cb"
_CHINESE = "zh-CN", "zh-TW", "zh-HK", "zh-CN_stroke", "zh-TW_pronun", "zh-TW_radstr", "ja-JP_radstr"
_DIGITS = [*"0012789", "00", "10", "1234567890123456789", "a", " ", "."]
_AIMS = [
    _Aim("trimming", "aAeéÉèê", ("en-US", "fr-FR", "fr-CA")),
    _Aim("combining mark", _MARKED, ("en-US", "fr-FR", "vi-VN")),
    _Aim("combining mark with nothing before", ["\u0300", "\u0301", "\u0308", "a", "-", "\u00ad"]),
    _Aim(
        "linguistic flags", [*_MARKED, *"-'αΆяЙאבּبकिıİกิがカｶ한中１Ａ"], flags=(*_LINGUISTIC, sum(_LINGUISTIC))
    ),
    _Aim(
        "linguistic casing", "iIıİjJ", ("tr-TR", "az-Latn-AZ", "en-US"), (0, _CASE, _CASING, _CASING | _CASE)
    ),
    _Aim(
        "contraction", [*"cChHlLaAdDžŽjn", "ch", "aa"], ("cs-CZ", "es-ES_tradnl", "da-DK", "nb-NO", "hr-HR")
    ),
    _Aim("doubled contraction", [*"cdzsgyna", "ddzs", "ccs", "ggy", "ssz"], ("hu-HU", "hu-HU_technl")),
    _Aim("doubled contraction, mixed case", [*"cCsSdDzZ", "Ccs", "cCs", "DDzs"], ("hu-HU",)),
    _Aim("expansion", "aesßẞæÆœﬁﬃĳǆþäü\ufe71\u0640", ("en-US", "de-DE_phoneb")),
    _Aim("script 5", "a一人中龥㐀䶵\uf900"),
    _Aim("three-byte weight", [*"a中啊座一\ue000\uf8ff", "\U00020000", "a\u0301"], ("en-US", *_CHINESE)),
    _Aim(
        "punctuation",
        "ab-'\u00ad\u2010\uff0d\x01 _.",
        flags=(0, _WIDTH, SortFlags.STRING_SORT, SortFlags.IGNORE_SYMBOLS),
    ),
    _Aim("kana", _KANA, ("en-US", "ja-JP"), (0, _NONSPACE, _WIDTH, SortFlags.IGNORE_KANA_TYPE)),
    _Aim("repeat and long-vowel marks", "かカｶがぁa人æーｰゝゞヽヾ々\u0651", ("en-US", "ja-JP")),
    _Aim("Jamo", _MODERN_JAMO + _OLD_JAMO + "가각", ("en-US", "ko-KR")),
    _Aim("Korean order", "a1가힣家一ㄱあ", ("ko-KR",)),
    _Aim("number", [*_DIGITS, *"０１٠٢२"], flags=_NUMBERS),
    _Aim("digit that makes no number", [*"0139a", "10", *"²½①"], flags=_NUMBERS),
    _Aim("Latvian", "aAāĀcCčČiIyY", ("lv-LV",)),
    _Aim("Nordic orders", [*"vVwWåäöøüy", "aa"], ("sv-SE", "fi-FI", "nb-NO", "nn-NO", "da-DK")),
    _Aim("surrogates", ["a", "\ud800", "\udc00", "\udbff", "😀", "\U00020000", "\U000e0100", "\0"]),
]
_SEARCH_AIMS = [
    _Aim("letters", _LETTERS),
    _Aim("combining mark", _MARKED),
    _Aim("contraction", "chCa", ("cs-CZ",)),
    _Aim("expansion", "aesßæ"),
    _Aim("ignored characters", "ab-\u00ad\0 ", flags=(0, SortFlags.IGNORE_SYMBOLS)),
    _Aim("repeat and long-vowel marks", "かカあーゝ"),
    _Aim("Jamo", _MODERN_JAMO + "가"),
    _Aim("surrogates", "a😀😁\U00020000"),
]


def _ask(op: str, rule: str, locale: str, flags: int, **fields: str) -> Row:
    return {"op": op, "rule": rule, "locale": locale, "flags": int(flags), **fields}


def _keys_and_comparisons(rule: str, locale: str, flags: int, samples: Sequence[str]) -> Iterator[Row]:
    yield from (_ask("sort_key", rule, locale, flags, text=text) for text in samples)
    # Neighbours share their starts, so that the lower levels get to decide.
    yield from (
        _ask("compare", rule, locale, flags, a=a, b=b) for a, b in pairwise(sorted(samples, key=str.casefold))
    )


def every_unit() -> Iterator[Row]:
    for rule, characters in (("every unit", UNITS), ("supplementary characters", SUPPLEMENTARY)):
        for op in ("sort_key", "is_defined"):
            aimed = rule if op == "sort_key" else "defined characters"
            yield from (_ask(op, aimed, "en-US", 0, text=character) for character in characters)


def rules() -> Iterator[Row]:
    for aim in _AIMS:
        for locale, flags in product(aim.locales, aim.flags):
            samples = texts(f"{aim.rule} {locale} {flags:d}", aim.pieces, 400 // len(aim.locales))
            yield from _keys_and_comparisons(aim.rule, locale, flags, samples)


def flag_sets() -> Iterator[Row]:
    pieces = [*_LETTERS, *_KANA, *"-' +12Ａａªßя中", "e\u0301"]
    for chosen in product(*((0, int(flag)) for flag in SortFlags)):
        flags = SortFlags(sum(chosen))
        rule = "IGNORE_CASE with IGNORE_WIDTH" if _CASE | _WIDTH in flags else "flags"
        yield from _keys_and_comparisons(
            rule, "en-US", flags, texts(f"flags {flags:d}", pieces, 6, longest=8)
        )


def _order(locale: str, flags: int = 0) -> Order:
    return windows_order(DEFAULT_RELEASE, locale, flags).settings.order


def _tailored(order: Order, default: Order) -> list[str]:
    """What an order weighs in its own way."""
    own, usual = (memoryview(each.weights).cast("I") for each in (order, default))
    changed = [unit for unit, weight, other in zip(UNITS, own, usual, strict=True) if weight != other]
    return changed + sorted(map(from_units, set(order.contractions) - set(default.contractions)))


def locale_orders() -> Iterator[Row]:
    """The rows of each order, sampled where they are many; then one text that tells them apart."""
    groups, default, telling = distinct_orders(DEFAULT_RELEASE), _order("en-US"), []
    for locale, *_ in groups:
        pieces = _tailored(_order(locale), default)
        pieces = Random(locale).sample(pieces, min(len(pieces), _ROWS_OF_AN_ORDER))
        telling += pieces[:2]
        yield from (_ask("sort_key", "locale order", locale, 0, text=piece) for piece in pieces)
        for flags in (0, _CASING | _CASE):
            samples = texts(locale, [*pieces[:40], *_LETTERS], 30, longest=3)
            yield from _keys_and_comparisons("locale order", locale, flags, samples)
    text = " ".join([*telling, *span(0x61, 0x7A), "côté"])
    for locale in sorted(name for names in groups for name in names):
        yield _ask("sort_key", "which order a locale takes", locale, 0, text=text)


def search() -> Iterator[Row]:
    for aim in _SEARCH_AIMS:
        for locale, flags in product(aim.locales, aim.flags):
            random, needles = Random(aim.rule), texts(aim.rule, aim.pieces, 30, longest=2)
            for text in texts(f"{aim.rule} {flags:d}", aim.pieces, 100):
                needle = random.choice(needles)
                for op in ("find", "rfind", "startswith", "endswith"):
                    yield _ask(op, aim.rule, locale, flags, text=text, needle=needle)


PARTS = every_unit, rules, flag_sets, locale_orders, search
