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

    `number` may also be a usual name, which means Windows' page of that name: `shift_jis` is 932.
    `ansi` (CP_ACP, 0), `oem` (CP_OEMCP, 1) and `mac` (CP_MACCP, 2) mean those pages of `locale`. The Mac
    page is known for the long-established languages, and is refused for the rest. CP_THREAD_ACP (3) depends
    on a running thread and is refused, so give `ansi` and that thread's locale.

    No page adds or removes a byte-order mark, which is the character U+FEFF, as it is to Windows.
    A page is immutable and safe across threads, and it pickles by name.

    | Pages | Flags accepted | `default` |
    |---|---|---|
    | Single-byte | All but `EncodeFlags.ERR_INVALID_CHARS` | One byte |
    | Double-byte | The same | One or two bytes |
    | UTF-8, GB18030, UTF-16, UTF-32 | The two `ERR_INVALID_CHARS` | None |
    | ISO-2022, HZ, ISCII | None | One byte |
    | UTF-7, Symbol (42) | None | None; Symbol fails on a character that it lacks |

    Any other flag or default raises `UnsupportedError`.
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
        """Read a page from a file, and use it under a release's rules.

        The file is in Microsoft's text format ([MS-UCODEREF] section 2.2.2.1), or is a `c_NNN.nls` from the
        System32 or `dllcache` folder of XP or later. A cut or malformed one raises `TableError`.

        A `c_NNN.nls` fills its gaps with the default, so it cannot tell a best fit to the default, such as
        `？` to `?`, from no mapping. The bytes are the same, but `losses` calls it a default, and a caller's
        `default` replaces it. A single byte that the file leaves at 0 is read as invalid; what Windows gives
        for it has not been recorded.
        """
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
        """Encode as WideCharToMultiByte does.

        `default` is written for each UTF-16 unit that the page lacks, so twice for a character above U+FFFF.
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
        """Decode as MultiByteToWideChar does.

        With `strict`, invalid bytes raise `DecodeError`, even in a page that refuses MB_ERR_INVALID_CHARS.
        It also refuses a little more than that flag does: the unassigned bytes that Microsoft's tables fold
        onto ASCII, such as E9 in page 20127, and in UTF-7 the stray `+` and the spare bits that Windows
        drops. Those are reported at the last byte of their run.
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
        """Each best fit and default that `encode` would write, in order.

        ISCII spells some letters as another letter and a nukta, and the joiners as a virama and a nukta or a
        second virama. Text with such a pair reads back as the letter or joiner, and that is not listed.
        """
        _check_text(text)
        return list(self._losses(text, flags, self._writing(flags, default)))

    def codec_info(self) -> codecs.CodecInfo:
        """The page as a Python codec, which nothing has to register.

        Incremental decoders take a split at any byte, and text files can `tell` and `seek`. Python never
        tells the encoder of a text file that the file is ending, which has these effects:

        - An encoder that is not passed `final` holds no text back, so UTF-7 and HZ close their run at each
          `write`. Pass `final=False` for the very bytes that one call would give.
        - An ISO-2022 file lacks the last return to ASCII unless its text ends in ASCII, such as a newline.
        - Text that is appended to an ISO-2022 or ISCII file therefore opens with a shift to ASCII or to the
          page's own script. HZ has no shift that is valid in both modes, so an HZ file that another program
          left open in Chinese cannot be appended to.

        A `StreamReader`, which `codecs.open` uses, cannot tell a pause in a growing stream from its end. It
        keeps an unfinished character for the next `read`, and gives a `UnicodeWarning` if it is dropped in
        that state. The built-in `open` refuses a file that is cut there. An ISCII letter before a pause is
        given at once, so a nukta after the pause is read on its own.
        """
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
