"""Casing and ordinal comparison, all unit by unit (sections 3.1.5.3 and 3.1.5.5)."""

import warnings
from codecs import utf_16_be_encode
from collections.abc import Callable
from functools import lru_cache, update_wrapper
from typing import Any, TypeVar, cast

from nlscore._support.engine import has_kernel
from nlscore.collation.ordinal.case_tables import UpCase, case_tables
from nlscore.errors import ApproximateTableWarning
from nlscore.locales import find_locale
from nlscore.profile import WindowsProfile
from nlscore.protocol import sign
from nlscore.tables.store import remembered_by_release

_Function = TypeVar("_Function", bound=Callable[..., Any])
_DOTTED_I_LANGUAGES = ("tr", "az")


def _accelerated(reference: _Function) -> _Function:
    """The kernel's function of the same name. A Python frame alone would cost more than casing a word."""
    if not has_kernel("collation"):
        return reference
    from nlscore.collation._kernel import CaseFunction

    return cast(_Function, update_wrapper(CaseFunction(reference, remembered_by_release), reference))


@_accelerated
def to_upper(text: str, profile: WindowsProfile | UpCase | str, locale: str | int | None = None) -> str:
    """Upper-case each UTF-16 unit by itself. The length never changes, so `ß` stays.

    A `locale` asks for linguistic casing, in which Turkish and Azeri pair i with İ and ı with I.
    """
    if locale is None:
        return str.translate(text, case_tables(profile).upper)
    if _has_dotted_i(locale):
        text = str.replace(text, "i", "İ").replace("ı", "I")
    return _doubting(to_upper(text, profile), str.upper, str.lower)


@_accelerated
def to_lower(text: str, profile: WindowsProfile | UpCase | str, locale: str | int | None = None) -> str:
    """Lower-case each UTF-16 unit by itself, so a final `Σ` is no exception. `locale` is as in `to_upper`."""
    if locale is None:
        return str.translate(text, case_tables(profile).lower)
    if _has_dotted_i(locale):
        text = str.replace(text, "I", "ı").replace("İ", "i")
    return _doubting(to_lower(text, profile), str.lower, str.upper)


@lru_cache(typed=True)
def _has_dotted_i(locale: str | int) -> bool:
    return find_locale(locale).name.partition("-")[0] in _DOTTED_I_LANGUAGES


def _doubting(cased: str, there: Callable[[str], str], back: Callable[[str], str]) -> str:
    """Linguistic casing also maps some letters whose case goes one way only. Which ones is not known."""
    for letter in () if cased.isascii() else sorted(set(cased)):
        other = there(letter)
        if other != letter and (len(other) == 1 or letter == "İ") and back(other) != letter:
            message = f"linguistic casing on Windows may change U+{ord(letter):04X}, which nlscore leaves"
            warnings.warn(message, ApproximateTableWarning, stacklevel=3)
    return cased


def ordinal_key(text: str) -> bytes:
    """Bytes that order as the UTF-16 units do, so that U+10000 comes before U+FFFF."""
    return utf_16_be_encode(text, "surrogatepass")[0]


@_accelerated
def compare_ordinal(a: str, b: str, profile: WindowsProfile | UpCase | str, ignore_case: bool = False) -> int:
    """-1, 0 or 1, as CompareStringOrdinal decides."""
    pairs = case_tables(profile).upper
    return sign(*(ordinal_key(str.translate(text, pairs) if ignore_case else text) for text in (a, b)))
