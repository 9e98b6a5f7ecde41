"""Conversion of text that comes in pieces, with a say in what becomes of each fault."""

from collections.abc import Callable
from typing import TypeAlias

from nlscore._support.utf16 import from_units
from nlscore.codepages.schemes.scheme import Reading, Scheme, Writing

OnInexact: TypeAlias = Callable[[str, int], tuple[str | bytes, int]]
"""Given the text and the index of an inexact character: what to write instead, and where to go on."""

OnInvalid: TypeAlias = Callable[[bytes, int, int, str], tuple[str, int]]
"""Given the data, the span of invalid bytes and what Windows gives for them: the text, and where to go on."""

# After a fault a scheme is shown this few bytes, then twice as many each time. Showing it all the
# rest would make input that is full of faults take quadratic time.
_FIRST_WINDOW = 32


class Encoder:
    def __init__(self, scheme: Scheme, how: Writing) -> None:
        self.scheme, self.how = scheme, how
        self.state = 0
        self.pending = ""

    def ready(self, text: str, final: bool) -> str:
        """What can be written now, of the pending text and this."""
        text, self.pending = self.pending + text, ""
        if text and not final and self.scheme.needs_next(text[-1]):
            text, self.pending = text[:-1], text[-1]
        return text

    def write(self, text: str, on_inexact: OnInexact | None = None) -> bytes:
        if on_inexact is None:
            data, self.state = self.scheme.write(text, self.state, self.how)
            return data
        parts, position = [], 0
        while (index := self.scheme.find_inexact(text, position, self.state)) < len(text):
            parts.append(self.write(text[position:index]))
            replacement, position = on_inexact(text, index)
            parts.append(self.write(replacement) if isinstance(replacement, str) else replacement)
        return b"".join([*parts, self.write(text[position:])])

    def finish(self) -> bytes:
        state, self.state = self.state, 0
        return self.scheme.finish(state)


class Decoder:
    def __init__(self, scheme: Scheme, glyphs: bool = False, wary: bool = True) -> None:
        self.scheme, self.glyphs, self.wary = scheme, glyphs, wary
        self.state = 0
        self.pending = b""
        self.high_surrogate = ""

    def read(self, data: bytes, final: bool, on_invalid: OnInvalid | None = None) -> str:
        data = self.pending + data
        how = Reading(on_invalid is None, self.glyphs, self.wary)
        parts, position, window, state = [], 0, len(data), self.state
        while position < len(data):
            to_the_end = position + window >= len(data)
            step = self.scheme.read(data[position : position + window], state, final and to_the_end, how)
            parts.append(step.text)
            position, window, state = position + step.used, window * 2, step.state
            if step.invalid:
                text, end = step.substitute, position + step.invalid
                text, position = on_invalid(data, position, end, text) if on_invalid else (text, end)
                parts.append(text)
                window = _FIRST_WINDOW
            elif to_the_end:
                break
        self.pending, self.state = data[position:], 0 if final else state
        text = "".join(parts)
        return self._paired(text, final) if self.scheme.reads_units else text

    def pause(self) -> str:
        """What was held back and is whole as it stands, when the input has run dry but may yet go on."""
        text = ""
        if self.pending and self.scheme.settles_at_a_pause:
            step = self.scheme.read(self.pending, self.state, True, Reading(False, self.glyphs, self.wary))
            if not step.invalid:
                text, self.pending, self.state = step.text, b"", step.state
        return self._paired(text, not (self.pending or self.state)) if self.scheme.reads_units else text

    def _paired(self, units: str, final: bool) -> str:
        text, self.high_surrogate = from_units(self.high_surrogate + units), ""
        if not final and "\ud800" <= text[-1:] <= "\udbff":
            text, self.high_surrogate = text[:-1], text[-1]
        return text
