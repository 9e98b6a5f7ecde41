"""Windows' locales: their names, LCIDs, parents and code pages."""

import json
import re
from collections.abc import Iterable, Iterator
from enum import Flag
from functools import cache
from typing import Any, NamedTuple

from nlscore._support.integers import parse_integer
from nlscore.errors import UnknownNameError, unknown_name
from nlscore.tables.compiled.container import Container, bundled, sort_guids
from nlscore.tables.weights import DEFAULT_SORT_GUID

__all__ = ["Locale", "all_locales", "find_locale"]

_POSIX_SCRIPTS = {"latin": "latn", "iqtelif": "latn", "cyrillic": "cyrl", "devanagari": "deva"}
_POSIX_USUAL_SCRIPTS = {"sr": "cyrl", "iu": "cans", "ks": "arab", "shi": "tfng", "vai": "vaii"}
_POSIX_VARIANTS = ("euro", "valencia", "abegede", "saaho")
_POSIX_LANGUAGES = {
    "no": "nb",
    "iw": "he",
    "in": "id",
    "ji": "yi",
    "tl": "fil",
    "cmn": "zh",
    "ckb": "ku",
    "ber": "tzm",
}

_DEFAULT_LCIDS = {
    0x0000: "LOCALE_NEUTRAL",
    0x0400: "LOCALE_USER_DEFAULT",
    0x0800: "LOCALE_SYSTEM_DEFAULT",
    0x0C00: "LOCALE_CUSTOM_DEFAULT",
    0x1000: "LOCALE_CUSTOM_UNSPECIFIED",
    0x1400: "LOCALE_CUSTOM_UI_DEFAULT",
    **dict.fromkeys(range(0x2000, 0x5000, 0x400), "a transient one"),
}


class Locale(NamedTuple):
    """A locale. The invariant one has the name "". A Unicode-only one has no code pages."""

    name: str
    lcid: int | None = None
    parent: str = ""
    ansi_codepage: int | None = None
    oem_codepage: int | None = None
    sort_lcid: int | None = None
    """For a language alone, the LCID under which tables of the old style list its order."""
    sort_group: int = 0
    """Locales of one group share an order in the newest published table. 0 is the default order."""
    sort_three_bytes: bool = False
    """Whether that order gives ideographs weights of three bytes."""


def _folded(name: str) -> str:
    return name.lower().replace("_", "-")


@cache
def _rows() -> dict[str | int, list[Any]]:
    """By folded name and by LCID. They stay plain lists, since a program seldom wants more than a few."""
    rows = json.loads(Container(bundled("locales/locales.nls"), "locales").section("rows"))
    by_lcid = {row[1]: row for row in reversed(rows) if row[1] is not None}
    return {_folded(row[0]): row for row in rows} | by_lcid


def all_locales() -> list[Locale]:
    return [Locale(*row) for key, row in _rows().items() if isinstance(key, str)]


def sort_guid_in(wanted: object) -> str | None:
    """A sort GUID in lower case and without braces, if that is what was given."""
    if not isinstance(wanted, str) or len(wanted) < 36:
        return None
    match = re.fullmatch(r"\{?([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\}?", wanted.strip().lower())
    return match[1] if match else None


def _lookup_keys(wanted: str | int) -> Iterator[str | int]:
    """What the locale may be listed under, the best first."""
    lcid = wanted if isinstance(wanted, int) else parse_integer(wanted)
    if lcid is not None:
        yield lcid
    elif guid := sort_guid_in(wanted):
        names = ["en-US"] if guid == DEFAULT_SORT_GUID else sort_guids().get(guid, [])
        yield from map(_folded, sorted(names, key=lambda name: "-" not in name)[:1])
        yield guid
    else:
        yield from _name_keys(str(wanted))


def _name_keys(wanted: str) -> Iterator[str]:
    """POSIX spells a locale language_TERRITORY.codeset@modifier, and leaves out the usual script."""
    name, _, modifier = _folded(wanted).partition("@")
    name = name.partition(".")[0] if name[:1] != "." else name
    language, dash, territory = name.partition("-")
    if modifier in _POSIX_SCRIPTS:
        yield f"{language}-{_POSIX_SCRIPTS[modifier]}{dash}{territory}"
    elif modifier in _POSIX_VARIANTS:
        yield f"{name}-{modifier}"
    elif modifier:
        return
    yield "" if name == "invariant" else name
    if len(territory) != 2 or not territory.isalpha():
        return
    language = _POSIX_LANGUAGES.get(language, language)
    yield f"{language}-{territory}"
    names = [key for key in _rows() if isinstance(key, str)]
    scripts = [key for key in names if re.fullmatch(rf"{re.escape(language)}-[a-z]{{4}}-{territory}", key)]
    usual = _POSIX_USUAL_SCRIPTS.get(language, "latn")
    yield from sorted(scripts, key=lambda key: f"-{usual}-" not in key)
    # Windows lacks some pairs that POSIX has, such as ru_UA. A territory that it lacks too is a slip,
    # and a language with several scripts leaves open which is meant.
    has_scripts = any(re.fullmatch(rf"{re.escape(language)}-[a-z]{{4}}", key) for key in names)
    if "_" in wanted and not has_scripts and any(key.endswith(f"-{territory}") for key in names):
        yield language


def find_locale(locale: str | int | Locale, also: Iterable[str] = ()) -> Locale:
    """The locale of a name, in any case and in `-` or POSIX spelling, of an LCID, or of a sort GUID.

    `also` lists what a table brings besides: names, GUIDs, and LCIDs such as `0x10411`.
    """
    if isinstance(locale, Locale):
        return locale
    if isinstance(locale, Flag):
        raise TypeError(f"{locale!r} stands where the locale belongs; pass it as flags=")
    if not isinstance(locale, str | int) or isinstance(locale, bool):
        raise TypeError(f"a locale is a name or an LCID, not {type(locale).__name__}")
    extra: dict[str | int, str] = {}
    for key in _lookup_keys(locale):
        if key in _rows():
            return Locale(*_rows()[key])
        extra = extra or {int(name, 16) if name[:2] == "0x" else _folded(name): name for name in also}
        if key in extra:
            return Locale(extra[key], key if isinstance(key, int) else None)
    raise _unknown(
        locale, [name for key, name in extra.items() if isinstance(key, str) and not sort_guid_in(key)]
    )


def _unknown(locale: str | int, extra: list[str]) -> UnknownNameError:
    lcid = locale if isinstance(locale, int) else parse_integer(locale)
    if lcid in _DEFAULT_LCIDS:
        return UnknownNameError(
            f"the LCID {lcid:#06x} is {_DEFAULT_LCIDS[lcid]}, which stands for a setting of the machine "
            "that used it; name that locale itself, such as en-US or 0x0409"
        )
    if isinstance(locale, int) or lcid is not None:
        lcids = [f"0x{known.lcid:04x}" for known in all_locales() if known.lcid]
        lcids = [lcid for lcid in lcids if lcid == f"0x{locale:0>4}"] or lcids
        hint = "Without 0x a number is decimal, and `nlscore locales` lists them all"
        return unknown_name("LCID", locale if isinstance(locale, str) else f"0x{locale:04x}", lcids, hint)
    if sort_guid_in(locale):
        return UnknownNameError(f"unknown sort GUID {locale!r}: neither a locale nor this table has it")
    language = re.split("[-_.@]", locale.lower())[0]
    if language in ("c", "posix"):
        return UnknownNameError(
            f"unknown locale {locale!r}: Windows has no C locale. The side `binary` orders by code point, "
            'and the locale "" is the invariant one'
        )
    names = [known.name for known in all_locales() if known.name]
    relatives = [name for name in names + extra if name.lower().partition("-")[0] == language]
    return unknown_name("locale", locale, relatives or names + extra, "`nlscore locales` lists them all")


def lineage(locale: Locale) -> Iterator[Locale]:
    """The locale, then its parents, nearest first."""
    yield locale
    while locale.parent:
        locale = find_locale(locale.parent)
        yield locale
