"""The running Windows, asked through ctypes. Each answer is in the fields of a recorded row."""

import ctypes
import sys
from collections.abc import Callable
from ctypes import POINTER, byref, c_char_p, c_int, c_ssize_t, c_uint8, c_uint32, c_void_p
from functools import partial
from typing import Any

from nlscore._support.utf16 import pack_units, python_span
from nlscore.errors import UnsupportedError
from nlscore.flags import LCMAP_SORTKEY, MapFlags
from nlscore.recording.rows import Row

_COMPARE_STRING = 1
_CSTR_EQUAL = 2
_LCMAP = {"lower": MapFlags.LOWER_CASE, "upper": MapFlags.UPPER_CASE, "sort_key": LCMAP_SORTKEY}
_FIND = {"startswith": 0x100000, "endswith": 0x200000, "find": 0x400000, "rfind": 0x800000}
_IDN = {
    "idn_to_ascii": "IdnToAscii",
    "idn_to_unicode": "IdnToUnicode",
    "idn_to_nameprep": "IdnToNameprepUnicode",
}
# Far more than the answer to any question takes.
_BUFFER_BYTES = 1 << 18


class _SortVersion(ctypes.Structure):
    """NLSVERSIONINFOEX."""

    _fields_ = (
        ("size", c_uint32),
        ("version", c_uint32),
        ("defined_version", c_uint32),
        ("effective_id", c_uint32),
        ("guid", c_uint32 * 4),
    )


class _SystemVersion(ctypes.Structure):
    """OSVERSIONINFOEXW."""

    _fields_ = (
        *((name, c_uint32) for name in ("size", "major", "minor", "build")),
        ("unused", c_uint8 * 266),
        ("product_type", c_uint8),
        ("reserved", c_uint8),
    )


# Text goes in as bytes with a count, so that NUL and lone surrogates arrive as they are.
_COUNTED = c_char_p, c_int
_VERSIONED = POINTER(_SortVersion), c_void_p, c_ssize_t
_KERNEL32 = {
    "LCMapStringEx": (c_char_p, c_uint32, *_COUNTED, *_COUNTED, *_VERSIONED),
    "CompareStringEx": (c_char_p, c_uint32, *_COUNTED, *_COUNTED, *_VERSIONED),
    "FindNLSStringEx": (c_char_p, c_uint32, *_COUNTED, *_COUNTED, POINTER(c_int), *_VERSIONED),
    "CompareStringOrdinal": (*_COUNTED, *_COUNTED, c_int),
    "IsNLSDefinedString": (c_uint32, c_uint32, POINTER(_SortVersion), *_COUNTED),
    "IsValidLocaleName": (c_char_p,),
    "GetNLSVersionEx": (c_uint32, c_char_p, POINTER(_SortVersion)),
    "MultiByteToWideChar": (c_uint32, c_uint32, *_COUNTED, *_COUNTED),
    "WideCharToMultiByte": (c_uint32, c_uint32, *_COUNTED, *_COUNTED, c_char_p, c_void_p),
}


def _library(name: str, signatures: dict[str, tuple[Any, ...]]) -> Any:
    if sys.platform != "win32":
        raise UnsupportedError(
            "recording needs Windows; `nlscore verify FILE` checks a recording on any system"
        )
    library = ctypes.WinDLL(name, use_last_error=True)
    for function, arguments in signatures.items():
        getattr(library, function).argtypes = arguments
    return library


def _wide(text: str) -> bytes:
    return pack_units(text + "\0")


def _counted(text: str) -> tuple[bytes, int]:
    data = _wide(text)
    return data, len(data) // 2 - 1


class System:
    """With a `sort_version`, keys, comparison and search are those of that version."""

    def __init__(self, sort_version: int | None = None) -> None:
        self._kernel32 = _library("kernel32", _KERNEL32)
        self._normaliz = _library("normaliz", dict.fromkeys(_IDN.values(), (c_uint32, *_COUNTED, *_COUNTED)))
        self._ntdll = _library("ntdll", {})
        # Unlike GetVersionEx, this does not depend on the program's manifest.
        version = _SystemVersion(ctypes.sizeof(_SystemVersion))
        self._ntdll.RtlGetVersion(byref(version))
        self.build, self.product_type = int(version.build), int(version.product_type)
        self._buffer = ctypes.create_string_buffer(_BUFFER_BYTES)
        self._asked_version = sort_version
        self._versions: dict[str, _SortVersion | None] = {}
        self._methods: dict[str, Callable[[Row], Row | None]] = {
            "sort_key": self._sort_key,
            "compare": self._compare,
            "compare_ordinal": self._compare_ordinal,
            "is_defined": self._is_defined,
            "map": self._mapping,
            "encode": self._encode,
            "decode": self._decode,
            **dict.fromkeys(("upper", "lower"), self._case),
            **dict.fromkeys(_FIND, self._search),
            **{op: partial(self._domain_name, getattr(self._normaliz, name)) for op, name in _IDN.items()},
        }
        if sort_version is not None and not self.has_locale("en-US"):
            raise UnsupportedError(
                f"this Windows does not offer the sort version {sort_version:08x}; "
                f"its own is {self._own_version('en-US').version:08x}"
            )

    @property
    def sort_version(self) -> int:
        return self._asked_version or int(self._own_version("en-US").version)

    @property
    def wine(self) -> str | None:
        """Wine's version, if this is Wine and not Windows."""
        if not hasattr(self._ntdll, "wine_get_version"):
            return None
        self._ntdll.wine_get_version.restype = c_char_p
        return str(self._ntdll.wine_get_version().decode())

    def has_locale(self, locale: str) -> bool:
        if locale and not self._kernel32.IsValidLocaleName(_wide(locale)):
            return False
        version = self._version(locale)
        if version is None:
            return True
        # Windows 7 lacks this function, and has no other version to offer.
        is_valid = getattr(self._kernel32, "IsValidNLSVersion", None)
        return bool(is_valid and is_valid(_COMPARE_STRING, c_char_p(_wide(locale)), byref(version)))

    def has_code_page(self, number: int) -> bool:
        return self._decode({"codepage": number, "flags": 0, "bytes": "61"})["text"] is not None

    def answer(self, question: Row) -> Row | None:
        """None where the call fails and the row has no way to say so."""
        return self._methods[question["op"]](question)

    def _own_version(self, locale: str) -> _SortVersion:
        version = _SortVersion(ctypes.sizeof(_SortVersion))
        self._kernel32.GetNLSVersionEx(_COMPARE_STRING, _wide(locale), version)
        return version

    def _version(self, locale: str) -> _SortVersion | None:
        if self._asked_version is not None and locale not in self._versions:
            version = self._versions[locale] = self._own_version(locale)
            version.version = version.defined_version = self._asked_version
        return self._versions.get(locale)

    def _bytes(self, count: int) -> str | None:
        return ctypes.string_at(self._buffer, count).hex() if count else None

    def _text(self, count: int) -> str | None:
        return (
            ctypes.string_at(self._buffer, 2 * count).decode("utf-16-le", "surrogatepass") if count else None
        )

    def _map(self, locale: str, flags: int, text: str, version: _SortVersion | None) -> int:
        output = self._buffer, _BUFFER_BYTES // 2
        return int(
            self._kernel32.LCMapStringEx(_wide(locale), flags, *_counted(text), *output, version, None, 0)
        )

    def _sort_key(self, row: Row) -> Row:
        flags = _LCMAP["sort_key"] | row["flags"]
        return {
            "key": self._bytes(self._map(row["locale"], flags, row["text"], self._version(row["locale"])))
        }

    def _case(self, row: Row) -> Row | None:
        flags = _LCMAP[row["op"]] | MapFlags.LINGUISTIC_CASING * ("locale" in row)
        result = self._text(self._map(row.get("locale", ""), flags, row["text"], None))
        return None if result is None else {"result": result}

    def _mapping(self, row: Row) -> Row:
        return {"result": self._text(self._map(row["locale"], row["flags"], row["text"], None))}

    def _compare(self, row: Row) -> Row:
        texts, version = (*_counted(row["a"]), *_counted(row["b"])), self._version(row["locale"])
        result = self._kernel32.CompareStringEx(_wide(row["locale"]), row["flags"], *texts, version, None, 0)
        return {"result": result - _CSTR_EQUAL if result else None}

    def _compare_ordinal(self, row: Row) -> Row | None:
        result = self._kernel32.CompareStringOrdinal(
            *_counted(row["a"]), *_counted(row["b"]), row["ignore_case"]
        )
        return {"result": result - _CSTR_EQUAL} if result else None

    def _is_defined(self, row: Row) -> Row:
        version = self._version(row["locale"])
        return {
            "result": bool(
                self._kernel32.IsNLSDefinedString(_COMPARE_STRING, 0, version, *_counted(row["text"]))
            )
        }

    def _search(self, row: Row) -> Row | None:
        length, texts = c_int(), (*_counted(row["text"]), *_counted(row["needle"]))
        locale, flags, version = (
            _wide(row["locale"]),
            _FIND[row["op"]] | row["flags"],
            self._version(row["locale"]),
        )
        # Only the last error tells no match from a failure.
        _swap_last_error()
        start = self._kernel32.FindNLSStringEx(locale, flags, *texts, length, version, None, 0)
        if start < 0 and _swap_last_error():
            return None
        if row["op"].endswith("with"):
            return {"result": start >= 0}
        if start < 0:
            return {"start": None}
        return dict(zip(("start", "end"), python_span(row["text"], start, start + length.value), strict=True))

    def _encode(self, row: Row) -> Row:
        default = bytes.fromhex(row["default"]) if "default" in row else None
        count = self._kernel32.WideCharToMultiByte(
            row["codepage"], row["flags"], *_counted(row["text"]), self._buffer, _BUFFER_BYTES, default, None
        )
        return {"bytes": self._bytes(count)}

    def _decode(self, row: Row) -> Row:
        data = bytes.fromhex(row["bytes"])
        arguments = row["codepage"], row["flags"], data, len(data), self._buffer, _BUFFER_BYTES // 2
        _swap_last_error()
        text = self._text(self._kernel32.MultiByteToWideChar(*arguments))
        # A shift sequence alone gives no text, and no error.
        return {"text": text or (None if _swap_last_error() else "")}

    def _domain_name(self, function: Any, row: Row) -> Row:
        count = function(row["flags"], *_counted(row["text"]), self._buffer, _BUFFER_BYTES // 2)
        return {"result": self._text(count)}


def _swap_last_error() -> int:
    """Clear the last error, and give what it was."""
    if sys.platform != "win32":
        return 0
    return ctypes.set_last_error(0)
