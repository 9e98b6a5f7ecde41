"""From one page to another in constant memory, telling of everything that is lost on the way."""

from collections.abc import Callable

from attrs import frozen

from nlscore.codepages.losses import Loss, LossFinder
from nlscore.codepages.page import CodePage
from nlscore.codepages.streaming.streams import Decoder, Encoder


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


class Transcoder:
    """`observe` hears of each problem before the piece that holds it is returned, and may raise."""

    def __init__(
        self,
        source: CodePage,
        target: CodePage,
        observe: Callable[[InvalidBytes | PlacedLoss], None],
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

    def convert(self, data: bytes, final: bool) -> bytes:
        self._bytes_read += len(data)
        text = self._encoder.ready(self._decoder.read(data, final, self._on_invalid), final)
        self._observe_losses(text)
        return self._encoder.write(text) + (self._encoder.finish() if final else b"")

    def _on_invalid(self, data: bytes, start: int, end: int, substitute: str) -> tuple[str, int]:
        self._observe(InvalidBytes(self._bytes_read - len(data) + start, data[start:end], substitute))
        return substitute, end

    def _observe_losses(self, text: str) -> None:
        counted = 0
        for loss in self._finder.find(text, self._encoder.state, self._characters_read):
            index = loss.start - self._characters_read
            self._count_lines(text, counted, index)
            counted = index
            self._observe(PlacedLoss(self._line, loss.start - self._line_start + 1, loss))
        self._count_lines(text, counted, len(text))
        self._characters_read += len(text)

    def _count_lines(self, text: str, start: int, end: int) -> None:
        if breaks := text.count("\n", start, end):
            self._line += breaks
            self._line_start = self._characters_read + text.rindex("\n", start, end) + 1
