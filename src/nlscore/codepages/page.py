"""A code page of one Windows release."""

import codecs
import operator
from collections.abc import Iterator
from enum import IntFlag
from typing import Any

from attrs import field, frozen

from nlscore.codepages import names
from nlscore.codepages.catalog import page_numbers, scheme_for
from nlscore.codepages.flags import DecodeFlags, EncodeFlags
from nlscore.codepages.loading import read_table
from nlscore.codepages.losses import Loss, LossFinder
from nlscore.codepages.schemes import composite
from nlscore.codepages.schemes.scheme import Scheme, Writing
from nlscore.codepages.schemes.tabular import Tabular
from nlscore.codepages.streaming import python_codecs
from nlscore.codepages.streaming.handlers import Handler
from nlscore.codepages.streaming.streams import Decoder, Encoder
from nlscore.codepages.system_pages import SYSTEM_PAGES, locale_page
from nlscore.errors import UnknownNameError, UnsupportedError, unknown_name
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile, as_profile
from nlscore.tables.source import TablePath

_DEFAULTS_TAKEN = ("no default character", "a default of one byte", "a default of one or two bytes")


@frozen(init=False, repr=False)
class CodePage:
    """Converts between text and a page's bytes as one release does.

    The numbers 0 (CP_ACP), 1 (CP_OEMCP) and 2 (CP_MACCP) mean the ANSI, OEM and Mac page of `locale`.
    """

    profile: WindowsProfile
    number: int
    _file: "TablePath | None" = field(alias="file")
    _scheme: Scheme = field(eq=False, alias="scheme")

    def __init__(
        self, profile: WindowsProfile | str, number: int | str, locale: str | int | None = None
    ) -> None:
        profile = as_profile(profile)
        found = names.page_number(number) if isinstance(number, str) else operator.index(number)
        if found in SYSTEM_PAGES:
            found = locale_page(found, locale)
        if found is None or found not in page_numbers(profile.rules):
            raise _unknown_page(number, profile)
        self.__attrs_init__(profile, found, None, scheme_for(profile.rules, found))

    @classmethod
    def from_file(cls, profile: WindowsProfile | str, path: TablePath) -> "CodePage":
        """The page in a c_NNN.nls, or a text of Microsoft's (section 2.2.2.1), under a release's rules."""
        profile, table, page = as_profile(profile), read_table(path), cls.__new__(cls)
        page.__attrs_init__(profile, table.number, path, Tabular(table, profile.rules.lead_byte_rule))
        return page

    @property
    def title(self) -> str:
        return self._scheme.title

    @property
    def family(self) -> str:
        """`single-byte`, `double-byte`, `Unicode`, `ISO-2022`, `HZ` or `ISCII`."""
        return self._scheme.family

    def encode(
        self, text: str, flags: int = 0, default: bytes | None = None, *, strict: bool = False
    ) -> bytes:
        """As WideCharToMultiByte. `default` is written for each unit that the page lacks.

        With `strict`, anything that `losses` would list raises `EncodeError`.
        """
        scheme = self._scheme
        if scheme.quick_write and not (flags or strict) and default is None and type(text) is str:
            return scheme.quick_write(text)
        _check_text(text)
        how = self._writing(flags, default)
        if flags or strict or scheme.always_strict:
            text = self._prepared(text, flags, how, strict or scheme.always_strict)
        encoder = Encoder(scheme, how)
        return encoder.write(text) + encoder.finish()

    def decode(self, data: bytes | bytearray | memoryview, flags: int = 0, *, strict: bool = False) -> str:
        """As MultiByteToWideChar.

        With `strict`, invalid bytes raise `DecodeError`, even in a page that refuses MB_ERR_INVALID_CHARS.
        """
        scheme = self._scheme
        if type(data) is not bytes:
            data = bytes(memoryview(data))
        if scheme.quick_read and not (flags or strict):
            text, used = scheme.quick_read(data)
            if used == len(data):
                return text
        if flags:
            return self._decode_with_flags(data, flags, strict)
        return Decoder(scheme).read(data, True, Handler(scheme, self.number).on_invalid if strict else None)

    def losses(self, text: str, flags: int = 0, default: bytes | None = None) -> list[Loss]:
        """Each best fit and default that `encode` would write, in order."""
        _check_text(text)
        return list(self._losses(text, flags, self._writing(flags, default)))

    def codec_info(self) -> codecs.CodecInfo:
        """The page as a Python codec, which nothing has to register."""
        return python_codecs.codec_info(self._scheme, self.number, f"nls-{self.number}-{self.profile.name}")

    def _decode_with_flags(self, data: bytes, flags: int, strict: bool) -> str:
        self._check_flags(flags, self._scheme.decode_flags, DecodeFlags)
        if flags & DecodeFlags.PRECOMPOSED and flags & DecodeFlags.COMPOSITE:
            raise UnsupportedError("the flags PRECOMPOSED and COMPOSITE do not go together")
        fails = strict or flags & DecodeFlags.ERR_INVALID_CHARS
        decoder = Decoder(self._scheme, glyphs=bool(flags & DecodeFlags.USE_GLYPH_CHARS), wary=strict)
        text = decoder.read(data, True, Handler(self._scheme, self.number).on_invalid if fails else None)
        return composite.decomposed(text) if flags & DecodeFlags.COMPOSITE else text

    def _prepared(self, text: str, flags: int, how: Writing, strict: bool) -> str:
        """The text to write, unless it has a loss that is to be refused."""
        if strict or flags & EncodeFlags.ERR_INVALID_CHARS:
            for loss in self._losses(text, flags, how):
                raise Handler(self._scheme, self.number).unencodable(text, loss.start, loss.end)
        return composite.composed(text, self._scheme, flags) if flags & EncodeFlags.COMPOSITE_CHECK else text

    def _losses(self, text: str, flags: int, how: Writing) -> Iterator[Loss]:
        finder = LossFinder(self._scheme, how)
        if flags & EncodeFlags.COMPOSITE_CHECK:
            return finder.find_composing(text, flags)
        return finder.find(text)

    def _writing(self, flags: int, default: bytes | None) -> Writing:
        self._check_flags(flags, self._scheme.encode_flags, EncodeFlags)
        return Writing(not flags or not flags & EncodeFlags.NO_BEST_FIT_CHARS, self._default(default))

    def _default(self, default: bytes | None) -> bytes:
        if default is None:
            return self._scheme.default
        default, longest = bytes(memoryview(default)), self._scheme.longest_default
        if not 0 < len(default) <= longest:
            raise UnsupportedError(f"code page {self.number} takes {_DEFAULTS_TAKEN[longest]}")
        return default

    def _check_flags(self, flags: int, accepted: int, kind: type[IntFlag]) -> None:
        if refused := operator.index(flags) & ~accepted:
            named = [name for name, flag in kind.__members__.items() if refused & flag.value]
            what = " or ".join(named) if named and not refused & ~sum(kind) else f"the flags {refused:#x}"
            raise UnsupportedError(f"code page {self.number} does not take {what} on {self.profile.title}")

    def __repr__(self) -> str:
        if self._file is not None:
            return f"CodePage.from_file({self.profile!r}, {self._file!r})"
        return f"CodePage({self.profile!r}, {self.number})"

    def __reduce__(self) -> tuple[Any, ...]:
        if self._file is not None:
            return CodePage.from_file, (self.profile, self._file)
        return CodePage, (self.profile, self.number)


def _check_text(text: object) -> None:
    if not isinstance(text, str):
        raise TypeError(f"expected str, not {type(text).__name__}")


def _unknown_page(name: int | str, profile: WindowsProfile) -> UnknownNameError:
    valid = [*map(str, sorted(page_numbers(profile.rules))), *names.NAMES]
    return unknown_name("code page", name, valid, "`nlscore codepages` lists them all")


def find_code_page(
    name: str | int, profile: WindowsProfile | str = DEFAULT_RELEASE, locale: str | int | None = None
) -> CodePage:
    """A page by any usual name: `1252`, `cp1252`, `shift_jis`, `utf-8`, or `ansi` with a locale."""
    return CodePage(profile, name, locale)


def all_code_pages(profile: WindowsProfile | str = DEFAULT_RELEASE) -> list[CodePage]:
    """Every page of a release, by number."""
    profile = as_profile(profile)
    return [CodePage(profile, number) for number in sorted(page_numbers(profile.rules))]
