"""A page in Python's codec protocol.

The error handlers act as in Python's own `mbcs` codec on Windows: encoding uses best fit under
`replace` alone. One more, `windows`, gives in both directions what Windows does without flags.
"""

import codecs
import warnings
from contextlib import suppress
from typing import Any, ClassVar, TypeVar

from nlscore.codepages.schemes.scheme import Scheme, Writing
from nlscore.codepages.streaming.handlers import Handler
from nlscore.codepages.streaming.streams import Decoder, Encoder, OnInexact

AS_WINDOWS = "windows"

_Part = TypeVar("_Part")

# A state holds the scheme's, and above it the character held back. A text file's `tell` allows 31 bits.
_STATE_BITS = 19
_BEFORE_SURROGATES = 0xD7FF


class _Copied:
    """A copy takes the state along, and then goes its own way."""

    def __copy__(self: Any) -> Any:
        twin = type(self)(self.errors)
        twin.setstate(self.getstate())
        return twin

    def __deepcopy__(self, _copies: object) -> Any:
        return self.__copy__()


class _IncrementalEncoder(_Copied, codecs.IncrementalEncoder):
    scheme: ClassVar[Scheme]
    number: ClassVar[int]
    _shift_unknown: bool

    def __init__(self, errors: str = "strict") -> None:
        super().__init__(errors)
        self.reset()

    def encode(self, input: str, final: bool | None = None) -> bytes:
        """Text files never pass `final`, even at their end, so without it no text is held back."""
        if not isinstance(input, str):
            raise TypeError(f"expected str, not {type(input).__name__}")
        encoder = self._encoder
        before = encoder.state, encoder.pending
        try:
            data = encoder.write(encoder.ready(input, final is None or final), self._on_inexact())
        except UnicodeError:
            encoder.state, encoder.pending = before
            raise
        if data and self._shift_unknown:
            data, self._shift_unknown = self.scheme.resumption + data, False
        return data + encoder.finish() if final or (final is None and self.scheme.closes_each_write) else data

    def _on_inexact(self) -> OnInexact | None:
        if self.errors not in ("replace", AS_WINDOWS):
            return Handler(self.scheme, self.number, self.errors).on_inexact
        return Handler(self.scheme, self.number).on_inexact if self.scheme.always_strict else None

    def reset(self) -> None:
        self._encoder = Encoder(self.scheme, Writing(True, self.scheme.default))
        self._shift_unknown = False

    def getstate(self) -> int:
        state = ord(self._encoder.pending or "\0") << _STATE_BITS | self._encoder.state
        return state << 1 | bool(self.scheme.resumption and not self._shift_unknown)

    def setstate(self, state: int | str) -> None:
        """A text file sets 0 to write after bytes that it has not read, which may end in any shift."""
        self._shift_unknown = not int(state) & 1
        pending, self._encoder.state = divmod(int(state) >> 1, 1 << _STATE_BITS)
        self._encoder.pending = chr(pending) if pending else ""


class _IncrementalDecoder(_Copied, codecs.IncrementalDecoder):
    scheme: ClassVar[Scheme]
    number: ClassVar[int]

    def __init__(self, errors: str = "strict") -> None:
        super().__init__(errors)
        self.reset()

    def decode(self, input: Any, final: bool = False) -> str:
        handler = Handler(self.scheme, self.number, self.errors)
        data = input if isinstance(input, bytes) else bytes(memoryview(input))
        return self._decoder.read(data, final, None if self.errors == AS_WINDOWS else handler.on_invalid)

    def reset(self) -> None:
        self._decoder = Decoder(self.scheme)

    def pause(self) -> str:
        return self._decoder.pause()

    def holds_surrogate(self) -> bool:
        return bool(self._decoder.high_surrogate)

    def getstate(self) -> tuple[bytes, int]:
        high = self._decoder.high_surrogate
        held = ord(high) - _BEFORE_SURROGATES if high else 0
        return self._decoder.pending, held << _STATE_BITS | self._decoder.state

    def setstate(self, state: tuple[bytes, int]) -> None:
        self._decoder.pending = state[0]
        held, self._decoder.state = divmod(state[1], 1 << _STATE_BITS)
        self._decoder.high_surrogate = chr(_BEFORE_SURROGATES + held) if held else ""


class _StreamWriter(codecs.StreamWriter):
    encoder_type: ClassVar[type[_IncrementalEncoder]]
    stream: Any

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(stream, errors)
        self._encoder = self.encoder_type()
        self._left_at: int | None = 0
        self._notice_a_move()

    def encode(self, input: str, errors: str = "strict") -> tuple[bytes, int]:
        self._encoder.errors = errors
        return self._encoder.encode(input), len(input)

    def write(self, object: str) -> None:
        self._notice_a_move()
        super().write(object)
        self._left_at = self._position()

    def reset(self) -> None:
        self._notice_a_move()
        if ending := self._encoder.encode("", True):
            self.stream.write(ending)
            self._left_at = self._position()

    def _notice_a_move(self) -> None:
        """In a file that was opened to append, or after a seek, the bytes before may end in any shift."""
        position = self._position()
        if position not in (None, self._left_at):
            self._encoder.reset()
            if position or "a" in str(getattr(self.stream, "mode", "")):
                self._encoder.setstate(0)
            self._left_at = position

    def _position(self) -> int | None:
        """None where the page has no shifts, or the stream cannot tell."""
        if self._encoder.scheme.resumption:
            with suppress(AttributeError, OSError):
                return int(self.stream.tell())
        return None


class _StreamReader(codecs.StreamReader):
    decoder_type: ClassVar[type[_IncrementalDecoder]]
    bytebuffer: bytes

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(stream, errors)
        self._decoder = self.decoder_type()

    def read(self, size: int | None = -1, chars: int = -1, firstline: bool = False) -> str:
        return super().read(-1 if size is None else size, chars, firstline)

    def decode(self, input: Any, errors: str = "strict") -> tuple[str, int]:
        # The base class keeps the unused bytes, and offers them alone when the stream has run dry.
        self._decoder.errors = errors
        before = self._decoder.getstate()
        text = self._decoder.decode(input)
        self._ran_dry = len(input) == len(self.bytebuffer)
        if self._ran_dry:
            text += self._decoder.pause()
        elif self._decoder.holds_surrogate():
            # Leave a byte unused, or the end of the stream would pass untold and the surrogate be lost.
            self._decoder.setstate(before)
            input = input[:-1]
            text = self._decoder.decode(input)
        unused, state = self._decoder.getstate()
        self._decoder.setstate((b"", state))
        return text, len(input) - len(unused)

    def reset(self) -> None:
        super().reset()
        self._decoder.reset()

    def __del__(self) -> None:
        # Only now is it certain that the pause was the end. `codecs.open` never tells its reader of `close`.
        if vars(self).get("_ran_dry") and self.bytebuffer and self.errors != "ignore":
            lost = self.bytebuffer.hex(" ")
            warnings.warn(
                f"the stream ended within a character, whose bytes {lost} were not read",
                UnicodeWarning,
                stacklevel=1,
            )


def _bound(base: type[_Part], **attributes: object) -> type[_Part]:
    """The protocol wants classes that it can call without naming the page."""
    return type(base.__name__.lstrip("_"), (base,), attributes)


def codec_info(scheme: Scheme, number: int, name: str) -> codecs.CodecInfo:
    encoder = _bound(_IncrementalEncoder, scheme=scheme, number=number)
    decoder = _bound(_IncrementalDecoder, scheme=scheme, number=number)

    def encode(input: str, errors: str = "strict") -> tuple[bytes, int]:
        return encoder(errors).encode(input, True), len(input)

    def decode(input: Any, errors: str = "strict") -> tuple[str, int]:
        return decoder(errors).decode(input, True), memoryview(input).nbytes

    return codecs.CodecInfo(
        encode,
        decode,
        streamreader=_bound(_StreamReader, decoder_type=decoder),
        streamwriter=_bound(_StreamWriter, encoder_type=encoder),
        incrementalencoder=encoder,
        incrementaldecoder=decoder,
        name=name,
    )
