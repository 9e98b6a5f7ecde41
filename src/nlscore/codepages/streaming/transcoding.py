"""From one page to another in constant memory, telling of everything that is lost on the way."""

import re
from collections.abc import Callable, Iterator
from heapq import merge
from typing import TypeAlias

from attrs import frozen

from nlscore.codepages.losses import Loss, LossFinder
from nlscore.codepages.page import CodePage
from nlscore.codepages.streaming.marks import MARK
from nlscore.codepages.streaming.streams import Decoder, Encoder

_PRIVATE_USE = re.compile("[\ue000-\uf8ff]")
_SYMBOL = 42


@frozen
class InvalidBytes:
    """`data`, at a byte offset of the input, is not valid, and Windows reads it as `becomes`."""

    offset: int
    data: bytes
    becomes: str


@frozen
class PlacedLoss:
    """A loss whose `start` counts characters from the start of the input. Lines and columns count from 1."""

    line: int
    column: int
    loss: Loss


@frozen
class PrivateUse:
    """The source page gave `text`, a character whose meaning no standard fixes. Placed as a loss is."""

    line: int
    column: int
    start: int
    text: str


Problem: TypeAlias = InvalidBytes | PlacedLoss | PrivateUse


class Transcoder:
    """`observe` hears of each problem before the piece that holds it is returned, and may raise.

    A byte-order mark at the start of Unicode input is no part of the text.
    """

    def __init__(
        self,
        source: CodePage,
        target: CodePage,
        observe: Callable[[Problem], None],
        best_fit: bool = True,
        default: str | None = None,
    ) -> None:
        spelled = None if default is None else target.encode(default, strict=True)
        how = target._writing(0, spelled)._replace(best_fit=best_fit)
        self._decoder = Decoder(source._scheme)
        self._encoder = Encoder(target._scheme, how)
        self._finder = LossFinder(target._scheme, how)
        self._observe = observe
        self._bytes_read = self._characters_read = self._line_start = 0
        self._line = 1
        self._may_have_mark = source.family == "Unicode"
        # Unicode's private use was meant so by the writer, and Symbol has nothing else.
        self._doubts_private_use = source.family != "Unicode" and source.number != _SYMBOL
        self._substitutes: set[str] = set()

    def convert(self, data: bytes, final: bool) -> bytes:
        self._bytes_read += len(data)
        text = self._decoder.read(data, final, self._on_invalid)
        if text and self._may_have_mark:
            text, self._may_have_mark = text.removeprefix(MARK), False
        text = self._encoder.ready(text, final)
        self._observe_text(text)
        return self._encoder.write(text) + (self._encoder.finish() if final else b"")

    def _on_invalid(self, data: bytes, start: int, end: int, substitute: str) -> tuple[str, int]:
        self._observe(InvalidBytes(self._bytes_read - len(data) + start, data[start:end], substitute))
        self._substitutes.add(substitute)
        return substitute, end

    def _private_use(self, text: str) -> Iterator[tuple[int, Loss | None]]:
        for found in _PRIVATE_USE.finditer(text) if self._doubts_private_use and not text.isascii() else ():
            if found[0] not in self._substitutes:
                yield found.start(), None

    def _observe_text(self, text: str) -> None:
        offset, counted = self._characters_read, 0
        losses = (
            (loss.start - offset, loss) for loss in self._finder.find(text, self._encoder.state, offset)
        )
        for index, loss in merge(self._private_use(text), losses, key=lambda found: found[0]):
            self._count_lines(text, counted, index)
            counted = index
            place = self._line, offset + index - self._line_start + 1
            self._observe(
                PlacedLoss(*place, loss) if loss else PrivateUse(*place, offset + index, text[index])
            )
        self._count_lines(text, counted, len(text))
        self._characters_read += len(text)

    def _count_lines(self, text: str, start: int, end: int) -> None:
        if breaks := text.count("\n", start, end):
            self._line += breaks
            self._line_start = self._characters_read + text.rindex("\n", start, end) + 1
