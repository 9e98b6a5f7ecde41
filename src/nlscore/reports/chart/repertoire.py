"""Which characters and contractions a chart covers."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from nlscore._support.utf16 import from_units
from nlscore.codepages import CodePage, DecodeError
from nlscore.collation import Collator
from nlscore.errors import UnsupportedError
from nlscore.locales import find_locale
from nlscore.profile import DEFAULT_RELEASE
from nlscore.protocol import BaseCollator
from nlscore.reports.provenance import listed
from nlscore.uca.data.blocks import block_named

_WESTERN_PAGE = 1252


def repertoire(
    collators: Sequence[BaseCollator],
    texts: Iterable[str | None] | None,
    code_pages: Sequence[int | str],
    blocks: Sequence[str],
) -> tuple[str, set[str]]:
    """The characters of all these, and what to call them. With none, those of the sides' own pages."""
    if texts is None and not code_pages and not blocks:
        code_pages = _own_pages(collators)
    locale = next((collator.locale for collator in collators if isinstance(collator, Collator)), None)
    parts: dict[str, Iterable[str]] = {}
    for name in code_pages:
        page = CodePage(DEFAULT_RELEASE, name, locale)
        parts[f"code page {page.number}"] = _of_page(page)
    for title, code_points in map(block_named, blocks):
        parts[f"the block {title}"] = _assigned(map(chr, code_points), collators)
    if texts is not None:
        parts["the given text"] = chain.from_iterable(map(from_units, filter(None, texts)))
    return listed(list(parts)), set().union(*parts.values())


def contractions(collator: BaseCollator, characters: set[str]) -> Iterator[str]:
    """The sequences of these characters that a Windows order weighs as one."""
    if isinstance(collator, Collator):
        for text in map(from_units, collator._order.settings.order.contractions):
            if len(text) > 1 and characters.issuperset(text) and len(collator.trace(text).steps) == 1:
                yield text


def _own_pages(collators: Sequence[BaseCollator]) -> list[int]:
    pages = []
    for collator in collators:
        if collation := getattr(collator, "collation", None):
            pages.append(collation.code_page)
        elif isinstance(collator, Collator):
            pages.append(_page_of(collator.locale))
    if pages and not any(pages):
        raise UnsupportedError(
            f"{collators[0].label} has no code page; name a block, a code page or the characters to chart"
        )
    return list(filter(None, pages)) or [_WESTERN_PAGE]


def _page_of(locale: str) -> int | None:
    # A table may have a locale, or a sort GUID, that the list of locales lacks.
    with suppress(LookupError):
        return find_locale(locale).ansi_codepage
    return None


def _of_page(page: CodePage) -> Iterator[str]:
    if page.family not in ("single-byte", "double-byte"):
        raise UnsupportedError(
            f"code page {page.number} is no table of one or two bytes a character; name a block in its place"
        )
    for lead in range(256):
        if character := _decoded(page, bytes([lead])):
            yield character
        elif page.family == "double-byte":
            pairs = (_decoded(page, bytes([lead, trail])) for trail in range(1, 256))
            # The rows that a page leaves to its users' own characters would fill much of the chart.
            yield from (found for found in pairs if found and unicodedata.category(found) != "Co")


def _decoded(page: CodePage, data: bytes) -> str | None:
    with suppress(DecodeError):
        return text if len(text := page.decode(data, strict=True)) == 1 else None
    return None


def _assigned(characters: Iterable[str], collators: Sequence[BaseCollator]) -> Iterator[str]:
    """A Windows table may weigh a character that is newer than this Python's Unicode."""
    windows = [collator for collator in collators if isinstance(collator, Collator)]
    for character in characters:
        is_known = unicodedata.category(character) != "Cn"
        if is_known or (character <= "\uffff" and any(side.is_defined(character) for side in windows)):
            yield character
