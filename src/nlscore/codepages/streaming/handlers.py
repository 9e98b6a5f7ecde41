"""Faults handed to one of Python's error handlers."""

import codecs
from collections.abc import Callable
from typing import Any

from attrs import frozen

from nlscore.codepages.errors import DecodeError, EncodeError
from nlscore.codepages.schemes.scheme import Scheme


@frozen
class Handler:
    scheme: Scheme
    number: int
    errors: str = "strict"

    @property
    def _encoding(self) -> str:
        return self.scheme.python_name or f"nls-{self.number}"

    def unencodable(self, text: str, start: int, end: int) -> EncodeError:
        reason = "lone surrogate" if self.scheme.python_name else f"not in code page {self.number}"
        return EncodeError(self._encoding, text, start, end, reason)

    def on_inexact(self, text: str, index: int) -> tuple[str | bytes, int]:
        error = self.unencodable(text, index, index + 1)
        replacement, position = self._handle(error, (str, bytes))
        if isinstance(replacement, str) and self.scheme.find_inexact(replacement, 0, 0) < len(replacement):
            raise error
        return replacement, position

    def on_invalid(self, data: bytes, start: int, end: int, _substitute: str) -> tuple[str, int]:
        end = start + self.scheme.blamed(data[start:end])
        reason = f"not valid in code page {self.number}"
        return self._handle(DecodeError(self._encoding, data, start, end, reason), (str,))

    def _handle(self, error: EncodeError | DecodeError, kinds: tuple[type, ...]) -> tuple[Any, int]:
        handler: Callable[[EncodeError | DecodeError], Any] = codecs.lookup_error(self.errors)
        replacement, position = handler(error)
        if not isinstance(replacement, kinds):
            raise TypeError(f"the error handler {self.errors!r} gave {type(replacement).__name__}, not str")
        if not -len(error.object) <= position <= len(error.object):
            raise IndexError(f"position {position} from the error handler {self.errors!r} is out of bounds")
        return replacement, position + len(error.object) if position < 0 else position
