"""The collations of Apache Spark 4, which Databricks and Microsoft Fabric run."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, partial

from nlscore.collation.composition import Call, Name
from nlscore.errors import UnsupportedError, unknown_name
from nlscore.limits import checked
from nlscore.protocol import BaseCollator
from nlscore.targets.binary import binary
from nlscore.targets.code_points import CodePointCollator, Dialect, utf8
from nlscore.targets.like import like_matcher
from nlscore.targets.product import LikeMatcher, ProductCollator, Suspicion

USUAL_NAMES = ("UTF8_BINARY", "UTF8_LCASE", "UNICODE", "UNICODE_CI", "UNICODE_AI", "UNICODE_CI_AI")

_NAME = re.compile(r"(?:SYSTEM\.BUILTIN\.)?(\w{1,30}?)((?:_(?:C[IS]|A[IS]|RTRIM)){0,3})", re.ASCII)
_SETTINGS = {(): "", ("CI",): "-u-ks-level2", ("AI",): "-u-ks-level1-kc", ("CI", "AI"): "-u-ks-level1"}
_HINT = "A locale is as Spark's collations() lists it, such as de or fr_CAN; _CI, _AI and _RTRIM may follow"
_NO_LIKE = "Spark has it only under UTF8_BINARY and UTF8_LCASE"
# Spark 4.0 came with these. Later releases bring later ones.
_SPARKS_ICU, _SPARKS_UNICODE = 76, 16
# What changed between ICU 72 and 78 besides numerals, ideographs and new characters: mostly quotation marks.
_MOVED = "‘’‚‛“”„‟\u05f3\u05f4\u20a7\u20a8\u2e42\u301d\u301e\u301f\u312c\ufdfc\U00010a7f"
_REVISED_LOCALES = ("lv",)
_SHARP_S = Suspicion(
    "Under _AI without _CI, Spark may tell {} from ss, against ICU's own keys; _CI_AI is free of this.",
    lambda character: character == "ß",
)


def spark(collation: str) -> ProductCollator:
    """The order of a collation such as `UTF8_LCASE`, `UNICODE_CI` or `de_AUT_CI_AI_RTRIM`.

    Those that Spark takes from ICU need PyICU, and run on the installed ICU. They follow ICU's keys, from
    which Spark's own comparison departs in the order of texts that hold `ß` and differ only in accents.
    Under `UTF8_LCASE` a search does not find `İ` in an `i` with a combining dot, though the two are equal.
    """
    if not collation:
        raise UnsupportedError("name the collation, as in spark:UTF8_LCASE or spark:UNICODE_CI")
    parts = _NAME.fullmatch(collation.strip("`").upper())
    base, given = (parts[1], parts[2].split("_")[1:]) if parts else ("", [])
    is_utf8, trims = base in USUAL_NAMES[:2], "RTRIM" in given
    repeats = len({specifier[0] for specifier in given}) < len(given)
    if repeats or (is_utf8 and len(given) > trims) or not base or (base.startswith("UTF") and not is_utf8):
        raise unknown_name("Spark collation", collation, USUAL_NAMES, _HINT)
    inner: BaseCollator
    suspicions: tuple[Suspicion, ...]
    like: LikeMatcher | str = _NO_LIKE
    if base == "UTF8_BINARY":
        inner, like, suspicions = binary(), partial(_like, checked), ()
    elif base == "UTF8_LCASE":
        inner, like, suspicions = _lower_cased(), partial(_like, _lower_for_like), _newer_letters()
    else:
        ignored = tuple(specifier for specifier in ("CI", "AI") if specifier in given)
        base, inner, suspicions = _by_icu(collation, base, ignored)
    spelt = base + "_RTRIM" * trims
    label = f"Spark {spelt}" + f" ({inner.table_title})" * bool(inner.table_title)
    name = Name(label, Call(spark, spelt))
    return ProductCollator(name, inner, checked, _NO_LIKE if trims else like, "Spark", trims, suspicions)


def _lower(text: str) -> str:
    """Each letter by itself, with both sigmas alike. İ waits, since it becomes two characters."""
    return "İ".join(map(str.lower, checked(text).split("İ"))).replace("ς", "σ")


def _lower_cased() -> CodePointCollator:
    version = f"lower-case-{unicodedata.unidata_version}"
    dialect = Dialect(_lower, version, encode=lambda text: utf8(text.replace("İ", "i\u0307")))
    return CodePointCollator(Name("lower case", Call(_lower_cased)), None, dialect)


def _newer_letters() -> tuple[Suspicion, ...]:
    if int(unicodedata.unidata_version.partition(".")[0]) >= _SPARKS_UNICODE:
        return ()
    suspicion = Suspicion(
        f"This Python's Unicode {unicodedata.unidata_version} lacks {{}}, which Spark may lower-case; "
        "Python 3.14 knows the letters of Spark 4.0.",
        lambda character: unicodedata.category(character) == "Cn",
    )
    return (suspicion,)


def _lower_for_like(text: str) -> str:
    """Spark matches some patterns as regular expressions, whose case pairs differ from the collation's."""
    for letter in () if checked(text).isascii() else sorted(set(text)):
        capital = letter.upper()
        if letter == "İ" or (len(capital) == 1 and _lower(capital) != _lower(letter)):
            raise UnsupportedError(
                f"what Spark's LIKE makes of U+{ord(letter):04X} under UTF8_LCASE depends on the query's plan"
            )
    return _lower(text)


def _like(prepare: Callable[[str], str], pattern: str, escape: str | None) -> Callable[[str], bool]:
    escape = "\\" if escape is None else escape
    # Lower-casing must not turn a letter into the escape, so the pattern gets one that has no case.
    escaped = rf"{re.escape(escape)}(.?)|\\" if escape else r"\\()"
    if len(escape) > 1:
        raise UnsupportedError(f"an escape is one character, not {escape!r}")

    def with_backslash(found: re.Match[str]) -> str:
        if escape and found[1] is not None and found[1] not in ("%", "_", escape):
            raise UnsupportedError(f"in Spark, the escape must come before %, _ or itself: {pattern[:80]!r}")
        return "\\" + (found[1] or "\\")

    matches = like_matcher(prepare(re.sub(escaped, with_backslash, pattern, flags=re.DOTALL)), "\\")
    return lambda text: matches(prepare(text))


@cache
def _locales() -> dict[str, tuple[str, str]]:
    """Spark's spelling and the language tag of each locale with an order. Countries have three letters."""
    from nlscore.targets.icu.locales import pyicu

    found = {"UNICODE": ("UNICODE", "und")}
    for locale in map(pyicu().Locale, pyicu().Collator.getAvailableLocales()):
        if not locale.getVariant():
            spelt = "_".join(
                filter(None, (locale.getLanguage(), locale.getScript(), locale.getISO3Country()))
            )
            found[spelt.upper()] = spelt, locale.toLanguageTag()
    return found


def _by_icu(
    typed: str, locale: str, ignored: tuple[str, ...]
) -> tuple[str, BaseCollator, tuple[Suspicion, ...]]:
    from nlscore.targets.icu.collator import IcuCollator

    if locale not in _locales():
        raise unknown_name(
            "Spark collation", typed, [*USUAL_NAMES, *(s for s, _ in _locales().values())], _HINT
        )
    spelt, tag = _locales()[locale]
    suspicions = _older_icu(tag) + (_SHARP_S,) * (ignored == ("AI",))
    return "_".join((spelt, *ignored)), IcuCollator(tag + _SETTINGS[ignored]), suspicions


def _older_icu(tag: str) -> tuple[Suspicion, ...]:
    from nlscore.targets.icu.locales import pyicu

    icu = pyicu()
    if int(icu.ICU_VERSION.partition(".")[0]) >= _SPARKS_ICU:
        return ()
    whole_classes = icu.UnicodeSet(
        "[[:No:][:Nl:][:Cn:][:Ideographic:][:Radical:]-[:Noncharacter_Code_Point:]]"
    )

    def may_have_moved(character: str) -> bool:
        parts = character + unicodedata.normalize("NFKD", character)
        return tag in _REVISED_LOCALES or character in _MOVED or any(map(whole_classes.contains, parts))

    suspicion = Suspicion(
        f"Spark 4 brings ICU {_SPARKS_ICU} or later, which may weigh {{}} otherwise than this ICU "
        f"{icu.ICU_VERSION} does; a PyICU built on Spark's version of ICU settles it.",
        may_have_moved,
    )
    return (suspicion,)
