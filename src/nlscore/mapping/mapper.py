"""`map_text`: the flags are checked and turned into steps once, and each text then runs through those."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

from nlscore._support.engine import has_kernel
from nlscore._support.utf16 import pack_units
from nlscore.collation.ordinal import to_lower, to_upper
from nlscore.collation.ordinal.case_tables import case_tables
from nlscore.collation.ordinal.casing import accelerated
from nlscore.errors import UnsupportedError
from nlscore.flags import LCMAP_SORTKEY, MapFlags, SortFlags
from nlscore.hooks.mappings import KanaRules
from nlscore.locales import find_locale
from nlscore.mapping import kana
from nlscore.mapping.baking import baked
from nlscore.profile import WindowsProfile, as_profile
from nlscore.tables.weights import UNIT_COUNT

if TYPE_CHECKING:
    from nlscore.codepages import CodePage

Step = Callable[[str], str]

_MAPPERS_KEPT = 256
_CASE = MapFlags.LOWER_CASE | MapFlags.UPPER_CASE
_KANA = MapFlags.HIRAGANA | MapFlags.KATAKANA
_WIDTH = MapFlags.HALF_WIDTH | MapFlags.FULL_WIDTH
_CHINESE = MapFlags.SIMPLIFIED_CHINESE | MapFlags.TRADITIONAL_CHINESE
_STRIPPING = SortFlags.IGNORE_NONSPACE | SortFlags.IGNORE_SYMBOLS
_NOT_FREE = "which Microsoft has not published, so no result could be exact"


class _Mapper(NamedTuple):
    """The kernel reads these by their place. Without tables, it hands each text back."""

    reference: Step
    steps: bytes | None = None
    specials: dict[int, int] | None = None


@accelerated("map")
def map_text(
    text: str,
    profile: WindowsProfile | str,
    flags: int,
    locale: str | int | None = None,
    code_page: "int | str | CodePage | None" = None,
) -> str:
    """Map the case, kana, width or byte order of a text, as LCMapStringEx does.

    `flags` are `MapFlags`, or the integer that a Windows program passes. The steps run in the order full
    width, kana, half width, case and byte reversal. `locale` counts only with `LINGUISTIC_CASING`.

    With a `code_page`, this is Visual Basic's StrConv: the text passes through that page, with best fit,
    before and after the steps, so a character that the page lacks becomes a similar one or `?`.

    Flags that Windows refuses raise `UnsupportedError`. So do title case, the Chinese mappings, and the
    removal of accents or symbols, since the tables behind them are not published.
    """
    if not isinstance(text, str):
        raise TypeError(f"expected a str to map, not {type(text).__name__}")
    if not isinstance(flags, int):
        raise TypeError(f"flags are MapFlags or an integer, not {type(flags).__name__}")
    mappers: dict[object, _Mapper] = case_tables(profile).mappers
    if (mapper := mappers.get(request := (flags, locale, code_page))) is None:
        if len(mappers) >= _MAPPERS_KEPT:
            mappers.clear()
        mapper = mappers[request] = _mapper(as_profile(profile), int(flags), locale, code_page)
    return mapper.reference(text)


def _mapper(
    profile: WindowsProfile, flags: int, locale: str | int | None, code_page: "int | str | CodePage | None"
) -> _Mapper:
    if fault := next(_faults(flags), None):
        raise UnsupportedError(fault)
    locale_name = find_locale("" if locale is None else locale).name
    if code_page is not None:
        through_page = _through_page(profile, flags, locale, code_page)
        return _Mapper(lambda text: through_page(map_text(through_page(text), profile, flags, locale)))
    steps: list[Step] = []
    mapper = _kana_and_width(profile.rules.kana_rules, flags & int(_KANA | _WIDTH))
    if flags & _CASE:
        change = to_upper if flags & MapFlags.UPPER_CASE else to_lower
        linguistic = locale_name if flags & MapFlags.LINGUISTIC_CASING else None
        steps.append(lambda text: change(text, profile, linguistic))
    if flags & MapFlags.BYTE_REVERSAL:
        steps.append(_bytes_reversed)
    return _Mapper(partial(_in_turn, [mapper.reference, *steps])) if steps else mapper


@lru_cache(maxsize=32)
def _kana_and_width(rules: KanaRules, flags: int) -> _Mapper:
    steps: list[Step] = []
    if widens := bool(flags & MapFlags.FULL_WIDTH):
        steps += _translator(kana.to_full_width()), kana.joiner(rules), kana.decomposer(rules)
    if flags & (_KANA | MapFlags.HALF_WIDTH):
        steps.append(_translator(_unit_by_unit(rules, flags)))
    reference = partial(_in_turn, steps)
    if flags and has_kernel("collation"):
        return _Mapper(reference, *baked(reference, widens))
    return _Mapper(reference)


def _in_turn(steps: list[Step], text: str) -> str:
    for step in steps:
        text = step(text)
    return text


def _faults(flags: int) -> Iterator[str]:
    if flags < 0:
        yield f"the flags {flags} are negative"
    if flags & LCMAP_SORTKEY:
        yield "LCMAP_SORTKEY gives bytes and not text; use Collator.sort_key, or `nlscore key`"
    if flags & _CASE == MapFlags.TITLE_CASE:
        yield f"title case (upper and lower case together) follows Windows' rules for words, {_NOT_FREE}"
    if flags & _CHINESE:
        yield f"simplified and traditional Chinese follow Windows' own tables, {_NOT_FREE}"
    if flags & _STRIPPING:
        yield f"removing accents or symbols follows Windows' own character types, {_NOT_FREE}"
    if unknown := flags & ~int(_CASE | _KANA | _WIDTH | MapFlags.LINGUISTIC_CASING | MapFlags.BYTE_REVERSAL):
        yield f"{unknown:#x} is not a flag that maps text"
    if flags & _KANA == _KANA:
        yield "Windows refuses hiragana and katakana together; choose one"
    if flags & _WIDTH == _WIDTH:
        yield "Windows refuses half width and full width together; choose one"
    if flags & MapFlags.LINGUISTIC_CASING and not flags & _CASE:
        yield "linguistic casing needs upper case or lower case with it"
    if not flags:
        yield "no mapping was asked for, which Windows refuses; choose a case, a kana type or a width"


def _unit_by_unit(rules: KanaRules, flags: int) -> kana.Changes:
    """The change of kana type and then to half width, as one step."""
    changes: kana.Changes = {}
    if flags & _KANA:
        changes = kana.to_katakana(rules) if flags & MapFlags.KATAKANA else kana.to_hiragana(rules)
    narrow = kana.to_half_width(rules) if flags & MapFlags.HALF_WIDTH else {}
    return narrow | {old: narrow.get(new, new) for old, new in changes.items()}


@cache
def _every_unit() -> tuple[int, ...]:
    return tuple(range(UNIT_COUNT))


def _translator(changes: kana.Changes) -> Step:
    # With a dict, `str.translate` would raise and catch an error for each character that stays.
    table: list[int | str] = list(_every_unit())
    for old, new in changes.items():
        table[ord(old)] = ord(new) if len(new) == 1 else new
    return lambda text: str.translate(text, table)


def _bytes_reversed(text: str) -> str:
    return pack_units(text).decode("utf-16-be", "surrogatepass")


def _through_page(
    profile: WindowsProfile, flags: int, locale: str | int | None, code_page: "int | str | CodePage"
) -> Step:
    from nlscore.codepages import CodePage, find_code_page

    if flags & MapFlags.BYTE_REVERSAL:
        raise UnsupportedError("StrConv, which a code page asks for, has no byte reversal")
    page = code_page if isinstance(code_page, CodePage) else find_code_page(code_page, profile, locale)
    return lambda text: page.decode(page.encode(text))
