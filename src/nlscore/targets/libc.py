"""A locale of the GNU C library, opened as an object of its own so that the process's locale is untouched."""

import ctypes
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from itertools import pairwise, product
from typing import Any

from nlscore.errors import UnknownNameError, UnsupportedError
from nlscore.protocol import Level, Step, Trace, owners, sign
from nlscore.targets.libc_backward import BackwardRuns
from nlscore.uca.memo import Memo

_CTYPE_AND_COLLATE = 1 << 0 | 1 << 3
_CODESET = 14
_NAME = re.compile(
    r"(?P<language>[A-Za-z]{1,8}(?:_\w{2,3})?)(?P<codeset>\.[\w-]{1,20})?(?P<modifier>@\w{1,20})?", re.ASCII
)
_LEVEL_NAMES = ("primary", "diacritic", "case", "punctuation")
_SEPARATOR = b"\x01"
_ROOM = 4096
_PROBES = ["".join(parts) for parts in product(["", "a", "É", "ж", "1", " ", "\u0301"], repeat=3)]


@cache
def _library() -> ctypes.CDLL:
    with suppress(OSError, AttributeError):
        if sys.platform == "linux":
            library = ctypes.CDLL(None)
            text, handle, size = ctypes.c_char_p, ctypes.c_void_p, ctypes.c_size_t
            signatures: list[tuple[Any, Any, list[Any]]] = [
                (library.gnu_get_libc_version, text, []),
                (library.newlocale, handle, [ctypes.c_int, text, handle]),
                (library.nl_langinfo_l, text, [ctypes.c_int, handle]),
                (library.strxfrm_l, size, [text, text, size, handle]),
                (library.strcoll_l, ctypes.c_int, [text, text, handle]),
                (library.towlower_l, ctypes.c_uint32, [ctypes.c_uint32, handle]),
            ]
            for function, result, arguments in signatures:
                function.restype, function.argtypes = result, arguments
            return library
    raise UnsupportedError(
        "a C library's locale needs the GNU C library, which this system does not run; "
        "postgresql:C and the names that end in -x-icu work anywhere"
    )


class LibcLocale:
    """Its handle is never freed, so get it from `libc_locale`, which opens each once."""

    def __init__(self, name: str) -> None:
        self._library = _library()
        self._handle = self._library.newlocale(_CTYPE_AND_COLLATE, os.fsencode(name), None)
        if not self._handle:
            source = re.sub(r"\.[^@]*", "", name)
            raise UnknownNameError(
                f"the C library's locale {name} is not installed; `locale -a` lists those that are, and "
                f"`localedef -i {source} -f UTF-8 {name}` adds it"
            )
        if (codeset := self._library.nl_langinfo_l(_CODESET, self._handle).decode()) != "UTF-8":
            raise UnsupportedError(f"the locale {name} is in {codeset}; only UTF-8 databases are covered")
        self.release = f"glibc {self._library.gnu_get_libc_version().decode()}"
        self.version = f"{self.release.replace(' ', '-')}/{name}"
        self._lower_case = Memo[int, int](lambda point: self._library.towlower_l(point, self._handle))
        self.caveats: tuple[str, ...] = ()
        self._backward_runs: BackwardRuns | None = None
        if not self._keys_follow_strcoll():
            self._backward_runs = BackwardRuns(self._library_levels)
            self.version += "/backward-runs"
            if not self._keys_follow_strcoll():
                self.caveats = (
                    f"In {name}, {self.release} compares some texts in a way that no known key follows, "
                    "so the order of those that differ only in accents, case or punctuation is approximate.",
                )

    def _keys_follow_strcoll(self) -> bool:
        """PostgreSQL compares, and makes no keys. So the keys are tried against comparison."""
        keyed = sorted((self.sort_key(text), text.encode()) for text in _PROBES)
        return all(
            sign(self._library.strcoll_l(a, b, self._handle), 0) == sign(a_key, b_key)
            for (a_key, a), (b_key, b) in pairwise(keyed)
        )

    def lower(self, text: str) -> str:
        return text.translate(self._lower_case)

    def _library_levels(self, text: str) -> list[bytes]:
        # NUL would end the C string.
        data = text.replace("\0", "").encode("utf-8", "surrogatepass")
        needed, room = 8 * len(data) + 16, 0
        while needed >= room:
            key = ctypes.create_string_buffer(room := needed + 1)
            needed = self._library.strxfrm_l(key, data, room, self._handle)
        # A locale that goes by code point has no levels, and its key is the text itself.
        levels = [data] if key.value == data else key.value.split(_SEPARATOR, len(_LEVEL_NAMES) - 1)
        return levels + [b""] * (len(_LEVEL_NAMES) - len(levels))

    def _levels(self, text: str) -> list[bytes]:
        levels = self._library_levels(text)
        if self._backward_runs and (read := self._backward_runs.as_strcoll_reads(text)) != text:
            levels[1] = self._library_levels(read)[1]
        return levels

    def sort_key(self, text: str) -> bytes:
        levels = self._levels(text)
        return (_SEPARATOR.join(levels) if any(levels[1:]) else levels[0]) + b"\0"

    def sort_keys(self, texts: Iterable[str]) -> list[bytes]:
        """As `sort_key`. Most keys are the library's own, and need not be taken apart."""
        transform, handle, buffer = self._library.strxfrm_l, self._handle, ctypes.create_string_buffer(_ROOM)
        reread = self._backward_runs.as_strcoll_reads if self._backward_runs else str
        keys = []
        for text in texts:
            data = text.encode("utf-8", "surrogatepass")
            if "\0" not in text and reread(text) == text and transform(buffer, data, _ROOM, handle) < _ROOM:
                key = buffer.value
                if key == data or (key.count(_SEPARATOR) >= 3 and not key.endswith(_SEPARATOR * 3)):
                    keys.append(key + b"\0")
                    continue
            keys.append(self.sort_key(text))
        return keys

    def trace(self, text: str) -> Trace:
        """The library tells only whole keys. A byte has a step where the characters' own keys add up."""
        alone = list(map(self._levels, text))
        levels = []
        for depth, (name, weights) in enumerate(zip(_LEVEL_NAMES, self._levels(text), strict=True)):
            pieces = [own[depth] for own in alone]
            levels.append(Level(name, weights, owners(pieces) if b"".join(pieces) == weights else ()))
        steps = (Step(at, at + 1, "weighed alone", tuple(own)) for at, own in enumerate(alone))
        return Trace(text, tuple(steps), tuple(levels))


@cache
def libc_locale(name: str) -> LibcLocale:
    """As in PostgreSQL, a name without a code set means the UTF-8 one."""
    if not (parts := _NAME.fullmatch(name)):
        raise UnknownNameError(
            f"{name!r} is no PostgreSQL collation; those are like C, en_US.UTF-8, en-US-x-icu and citext"
        )
    return LibcLocale(f"{parts['language']}{parts['codeset'] or '.UTF-8'}{parts['modifier'] or ''}")
