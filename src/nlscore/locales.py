"""Windows' locales: their names, LCIDs, parents and code pages."""

import json
import re
from collections.abc import Iterable, Iterator
from enum import Flag
from functools import cache
from typing import Any, NamedTuple

from nlscore._support.integers import parse_integer
from nlscore.errors import unknown_name
from nlscore.tables.compiled.container import Container, bundled

__all__ = ["Locale", "all_locales", "find_locale"]

_POSIX_SCRIPTS = {"latin": "latn", "cyrillic": "cyrl"}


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


def _lookup_keys(wanted: str | int) -> Iterator[str | int]:
    if isinstance(wanted, int):
        yield wanted
    elif (lcid := parse_integer(wanted)) is not None:
        yield lcid
    else:
        # POSIX spells a locale language_TERRITORY.codeset@modifier.
        name, _, modifier = _folded(wanted).partition("@")
        name = name.partition(".")[0] if name[:1] != "." else name
        if modifier in _POSIX_SCRIPTS:
            language, dash, territory = name.partition("-")
            yield f"{language}-{_POSIX_SCRIPTS[modifier]}{dash}{territory}"
        if modifier in ("", "euro", *_POSIX_SCRIPTS):
            yield "" if name == "invariant" else name


def find_locale(locale: str | int | Locale, also: Iterable[str] = ()) -> Locale:
    """The locale of a name, in any case and in `-` or POSIX spelling, or of an LCID.

    `also` lists further valid names: those that a table brings.
    """
    if isinstance(locale, Locale):
        return locale
    if isinstance(locale, Flag):
        raise TypeError(f"{locale!r} stands where the locale belongs; pass it as flags=")
    if not isinstance(locale, str | int) or isinstance(locale, bool):
        raise TypeError(f"a locale is a name or an LCID, not {type(locale).__name__}")
    keys = list(_lookup_keys(locale))
    for key in keys:
        if key in _rows():
            return Locale(*_rows()[key])
    extra = list(also)
    for name in extra:
        if _folded(name) in keys:
            return Locale(name)
    if keys and isinstance(keys[0], int):
        lcids = [f"0x{known.lcid:04x}" for known in all_locales() if known.lcid]
        lcids = [lcid for lcid in lcids if lcid == f"0x{locale:0>4}"] or lcids
        hint = "Without 0x a number is decimal, and `nlscore locales` lists them all"
        raise unknown_name("LCID", locale if isinstance(locale, str) else f"0x{locale:04x}", lcids, hint)
    names = [known.name for known in all_locales() if known.name]
    language = re.split("[-_.@]", str(locale).lower())[0]
    relatives = [name for name in names + extra if name.lower().partition("-")[0] == language]
    raise unknown_name("locale", locale, relatives or names + extra, "`nlscore locales` lists them all")


def lineage(locale: Locale) -> Iterator[Locale]:
    """The locale, then its parents, nearest first."""
    yield locale
    while locale.parent:
        locale = find_locale(locale.parent)
        yield locale
