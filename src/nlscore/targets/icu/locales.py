"""From the names that people type to the locales of ICU, which would take any name and use its root order."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from nlscore._support.extras import needing
from nlscore.errors import UnknownNameError, UnsupportedError, unknown_name
from nlscore.locales import find_locale

# Windows' alternative sorts, and ICU's collation types of the same purpose.
_ALTERNATIVE_SORTS = {
    "de-DE_phoneb": "phonebook",
    "tradnl": "traditional",
    "stroke": "stroke",
    "pronun": "zhuyin",
    "radstr": "unihan",
}
_KEYWORDS = {
    "co": "collation",
    "ka": "colalternate",
    "kb": "colbackwards",
    "kc": "colcaselevel",
    "kf": "colcasefirst",
    "kk": "colnormalization",
    "kn": "colnumeric",
    "kr": "colreorder",
    "ks": "colstrength",
    "kv": "kv",
}
_NAME = re.compile(r"[A-Za-z0-9_@=;-]{1,150}")
_ROOT_HINT = "For ICU's root order, use und"


@cache
def pyicu() -> Any:
    with needing("icu"):
        import icu
    return icu


def language_tag(locale: str | int, keywords: Mapping[str, str] | None = None) -> str:
    """The BCP 47 tag of a locale that ICU knows, with further keywords such as `ks`."""
    found = _from_windows(locale) or _from_icu_name(str(locale))
    if found.getLanguage() and not _language_is_known(found):
        raise _unknown(locale)
    _check_keywords(found, locale)
    for key, value in (keywords or {}).items():
        found.setKeywordValue(_KEYWORDS[key], value)
    return str(found.toLanguageTag())


def uses_root_by_default(tag: str) -> bool:
    """Whether ICU knows the language, but has no collation data for it."""
    icu = pyicu()
    locale = icu.Locale.forLanguageTag(tag)
    return bool(locale.getLanguage()) and not _collation_language(locale)


def _from_windows(locale: str | int) -> Any:
    icu = pyicu()
    try:
        name = find_locale(locale).name
    except UnknownNameError:
        if isinstance(locale, int) or locale[:1].isdigit():
            raise
        return None
    base, _, sort = name.partition("_")
    collation = _ALTERNATIVE_SORTS.get(name) or _ALTERNATIVE_SORTS.get(sort)
    if sort and not collation:
        raise UnsupportedError(f"ICU has no counterpart of the Windows order {name}")
    return icu.Locale(base.replace("-", "_") + (f"@collation={collation}" if collation else ""))


def _from_icu_name(name: str) -> Any:
    """A tag such as `de-u-co-phonebk`, PostgreSQL's `de-x-icu`, or ICU's own `de@collation=phonebook`."""
    icu = pyicu()
    if not _NAME.fullmatch(name) or ("@" in name and "=" not in name):
        raise _unknown(name)
    try:
        tag = icu.Locale(name).toLanguageTag() if "@" in name else name.replace("_", "-")
        locale = icu.Locale.forLanguageTag(tag.removesuffix("-x-icu"))
    except icu.ICUError:
        raise _unknown(name) from None
    if not _subtags_are_known(locale):
        raise _unknown(name)
    return locale


def _subtags_are_known(locale: Any) -> bool:
    icu = pyicu()
    if locale.getBaseName() in _available() or _from_windows(locale.getBaseName()):
        return True
    language, script, region = locale.getLanguage(), locale.getScript(), locale.getCountry()
    usual_script = icu.Locale(language).addLikelySubtags().getScript()
    return (
        not locale.getVariant()
        and region in ("", *icu.Locale.getISOCountries())
        and (script in ("", usual_script) or f"{language}_{script}" in _available())
    )


def _language_is_known(locale: Any) -> bool:
    return locale.getLanguage() in _available() or bool(_collation_language(locale))


def _collation_language(locale: Any) -> str:
    icu = pyicu()
    collator = icu.Collator.createInstance(icu.Locale(locale.getBaseName()))
    return str(collator.getLocale(icu.ULocDataLocaleType.VALID_LOCALE).getLanguage())


def _check_keywords(locale: Any, typed: str | int) -> None:
    icu = pyicu()
    for setting in filter(None, locale.getName().partition("@")[2].split(";")):
        key, _, value = setting.partition("=")
        if key not in _KEYWORDS.values():
            raise UnknownNameError(f"{typed}: {key} is no setting of a collator; use {', '.join(_KEYWORDS)}")
        if key == "collation":
            types = list(icu.Collator.getKeywordValuesForLocale(key, icu.Locale(locale.getBaseName()), False))
            if value not in types:
                raise UnknownNameError(f"{typed}: ICU has no {value} order here, only {', '.join(types)}")
    try:
        icu.Collator.createInstance(locale)
    except icu.ICUError:
        raise UnsupportedError(f"{typed}: ICU refuses the value of a setting") from None


@cache
def _available() -> frozenset[str]:
    return frozenset(pyicu().Locale.getAvailableLocales())


def _unknown(name: str | int) -> UnknownNameError:
    known = sorted(available.replace("_", "-") for available in _available())
    return unknown_name("ICU locale", name, known, _ROOT_HINT)
