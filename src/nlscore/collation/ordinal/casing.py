"""Casing, and ordinal comparison with or without it (sections 3.1.5.3 and 3.1.5.5)."""

import re
import warnings
from codecs import utf_16_be_encode
from collections.abc import Callable, Mapping
from functools import lru_cache, update_wrapper
from typing import Any, Literal, TypeVar, cast

from nlscore._support.engine import has_kernel
from nlscore._support.utf16 import to_units
from nlscore.collation.ordinal.case_tables import UpCase, case_tables
from nlscore.errors import ApproximateTableWarning, DoubtfulValueError
from nlscore.locales import find_locale
from nlscore.profile import WindowsProfile
from nlscore.protocol import sign
from nlscore.tables.store import remembered_by_release

_Function = TypeVar("_Function", bound=Callable[..., Any])
_DOTTED_I_LANGUAGES = ("tr", "az")
SUPPLEMENTARY = re.compile("[\ud800-\udbff][\udc00-\udfff]|[\U00010000-\U0010ffff]")
"""A character above U+FFFF, whole or as its two surrogates."""


def accelerated(mode: Literal["upper", "lower", "compare", "map"]) -> Callable[[_Function], _Function]:
    """Puts the kernel before a function. A Python frame alone would cost more than casing a word."""

    def accelerate(reference: _Function) -> _Function:
        if not has_kernel("collation"):
            return reference
        from nlscore.collation._kernel import CaseFunction

        fast = CaseFunction(reference, remembered_by_release, mode)
        return cast(_Function, update_wrapper(fast, reference))

    return accelerate


@accelerated("upper")
def to_upper(text: str, profile: WindowsProfile | UpCase | str, locale: str | int | None = None) -> str:
    """Upper-case each character by itself, as LCMapStringEx does. The length never changes, so `ß` stays.

    Above U+FFFF only Deseret has case, and only from Windows 8 on. A `locale` asks for linguistic casing,
    in which ı becomes I and İ becomes i, and Turkish and Azeri also pair i with İ and ı with I. It changes
    a few other letters too. Where a release's are not known, a letter that may be one gives a warning.
    """
    tables = case_tables(profile)
    if locale is None:
        return _cased(text, tables.upper, _supplementary(tables.rules.supplementary, 1))
    pairs = ["ıI", *["iİ"] * _has_dotted_i(locale, tables.rules.ordinary_i)]
    cased = to_upper(_replaced(text, *pairs, *tables.rules.linguistic_upper or ()), profile)
    if tables.rules.linguistic_upper is None:
        _doubt(cased, profile, str.upper, str.lower)
    return cased


@accelerated("lower")
def to_lower(text: str, profile: WindowsProfile | UpCase | str, locale: str | int | None = None) -> str:
    """Lower-case each character by itself, so a final `Σ` is no exception. The rest is as in `to_upper`."""
    tables = case_tables(profile)
    if locale is None:
        return _cased(text, tables.lower, _supplementary(tables.rules.supplementary, -1))
    pairs = ["İi", *["Iı"] * _has_dotted_i(locale, tables.rules.ordinary_i)]
    cased = to_lower(_replaced(text, *pairs, *tables.rules.linguistic_lower or ()), profile)
    if tables.rules.linguistic_lower is None:
        _doubt(cased, profile, str.lower, str.upper)
    return cased


def _cased(text: str, units: Mapping[int, int], supplementary: Mapping[str, str]) -> str:
    cased = str.translate(text, units)
    if supplementary and not cased.isascii():
        return SUPPLEMENTARY.sub(lambda found: supplementary.get(found[0], found[0]), cased)
    return cased


@lru_cache
def _supplementary(pairs: tuple[str, ...], direction: int) -> dict[str, str]:
    """A letter that is spelt as two surrogates stays so."""
    return {
        spell(pair[::direction][0]): spell(pair[::direction][1])
        for pair in pairs
        for spell in (str, to_units)
    }


def _replaced(text: str, *pairs: str) -> str:
    for pair in pairs:
        text = str.replace(text, pair[0], pair[1])
    return text


@lru_cache(typed=True)
def _has_dotted_i(locale: str | int, ordinary_i: tuple[str, ...]) -> bool:
    name = f"{find_locale(locale).name}-"
    is_exempt = any(name.startswith(f"{exempt}-") for exempt in ordinary_i)
    return name.partition("-")[0] in _DOTTED_I_LANGUAGES and not is_exempt


def _doubt(
    cased: str,
    profile: WindowsProfile | UpCase | str,
    there: Callable[[str], str],
    back: Callable[[str], str],
) -> None:
    """Linguistic casing may map any letter whose case goes one way only."""
    for letter in () if cased.isascii() else sorted(set(cased)):
        other = there(letter)
        if other != letter and len(other) == 1 and back(other) != letter:
            message = f"linguistic casing on Windows may change U+{ord(letter):04X}, which nlscore leaves"
            if getattr(profile, "exact", False) == "values":
                raise DoubtfulValueError(message)
            warnings.warn(message, ApproximateTableWarning, stacklevel=3)


def ordinal_key(text: str) -> bytes:
    """Bytes that order as the UTF-16 units do, so that U+10000 comes before U+FFFF."""
    return utf_16_be_encode(text, "surrogatepass")[0]


@accelerated("compare")
def compare_ordinal(a: str, b: str, profile: WindowsProfile | UpCase | str, ignore_case: bool = False) -> int:
    """-1, 0 or 1, as CompareStringOrdinal decides. It ignores case unit by unit, so not that of Deseret."""
    pairs = case_tables(profile).upper
    return sign(*(ordinal_key(str.translate(text, pairs) if ignore_case else text) for text in (a, b)))
