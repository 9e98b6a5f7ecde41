"""Text files as blocks of whole lines, and the plainest document: one value a line."""

import json
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import BinaryIO, NamedTuple

from nlscore import limits
from nlscore._support.engine import has_kernel
from nlscore.errors import InputError, LimitError
from nlscore.files.document import Batch, Document, Settings, warn, with_nulls
from nlscore.files.source import Source
from nlscore.files.tabular.footer import is_note
from nlscore.files.text.detection import encoding_advice, find_encoding

USE_KERNEL = has_kernel("files")
LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
"""A line with its end."""

_LINE_END = re.compile(r"\r\n?|\n")
# PowerShell's #TYPE line, or a header with dashes below it.
_TABLE_START = re.compile(r"#TYPE \S|[\r\n]*[^\r\n]+(\r\n?|\n) *--[-+,;| ]*- *[\r\n]")
_OPENING_LINES = 4
_PEEKED_CHARACTERS = 4 * limits.MIB


class Block(NamedTuple):
    """Whole lines, from line `first` on, as text and in their encoding's stored form."""

    first: int
    text: str
    stored: str

    def lines(self) -> tuple[list[str], list[str]]:
        """Both forms, split. They are one list where the forms are the same."""
        texts = split_lines(self.text)
        return texts, texts if self.stored is self.text else split_lines(self.stored)


def split_lines(text: str) -> list[str]:
    """Split at CR, LF and CRLF only: `str.splitlines` knows eight more, which belong to the values."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


def _count_line_ends(text: str) -> int:
    if USE_KERNEL:
        from nlscore.files._kernel import count_line_ends

        return count_line_ends(text)
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


class TextFile:
    """Decodes a source, and remembers how it was saved."""

    def __init__(self, source: Source, declared_encoding: str | None, is_bcp: bool = False) -> None:
        self.name = source.name
        self.encoding = find_encoding(source, declared_encoding, is_bcp)
        self.line_end = ""
        self._source = source
        self._encoding_is_assumed = declared_encoding is None and not self.encoding.mark
        self._line = 1
        self._unfinished: list[str] = []
        self._unfinished_length = 0
        self._unread = self._read_blocks()
        self._peeked: deque[Block] = deque()

    @property
    def is_empty(self) -> bool:
        return self._source.head == self.encoding.mark

    def first_lines(self, count: int) -> list[str]:
        """Up to so many lines with their ends, or fewer if they are huge. `blocks` still gives them."""
        room = _PEEKED_CHARACTERS - sum(len(block.text) for block in self._peeked)
        while self._line <= count and room > 0 and (block := next(self._unread, None)):
            self._peeked.append(block)
            room -= len(block.text)
        lines = (found[0] for block in self._peeked for found in LINE.finditer(block.text))
        return list(islice(lines, count))

    def blocks(self) -> Iterator[Block]:
        while self._peeked:
            yield self._peeked.popleft()
        yield from self._unread

    def split_at(self, row_end: re.Pattern[str]) -> Iterator[tuple[str, str, bool]]:
        """In place of lines: each row as text and in stored form, and whether it has its end."""
        rest = ""
        for more in self._decoded():
            if not self.line_end and (found := row_end.search(rest + more)):
                self.line_end = found[0]
            *rows, rest = row_end.split(rest + more)
            if max(map(len, [*rows[:1], rest])) > limits.VALUE_LENGTH:
                raise self._too_long()
            for stored in rows:
                yield self._text(stored), stored, True
                self._line += 1
        if rest:
            yield self._text(rest), rest, False

    def _read_blocks(self) -> Iterator[Block]:
        for stored in self._decoded():
            self._check_length(stored)
            # A final CR waits, since LF may follow it.
            end = max(stored.rfind("\n"), stored.rfind("\r", 0, -1)) + 1
            if end or (stored and self._unfinished and self._unfinished[-1].endswith("\r")):
                yield self._block("".join([*self._unfinished, stored[:end]]))
                self._unfinished, self._unfinished_length = [], 0
            if rest := stored[end:]:
                self._unfinished.append(rest)
                self._unfinished_length += len(rest.removesuffix("\r"))
        if self._unfinished:
            yield self._block("".join(self._unfinished))

    def _decoded(self) -> Iterator[str]:
        decoder = self.encoding.codec.incrementaldecoder(self.encoding.errors)
        try:
            yield from map(decoder.decode, self._source.chunks(skip=len(self.encoding.mark)))
            yield decoder.decode(b"", True)
        except UnicodeDecodeError as error:
            before = self.encoding.codec.decode(error.object[: error.start], "replace")[0]
            raise self._undecodable(error, "".join([*self._unfinished, before])) from None

    def _check_length(self, more: str) -> None:
        """Only the line that `more` continues can be too long, since a chunk is far below the limit."""
        room = limits.VALUE_LENGTH - self._unfinished_length
        if len(more) > room and not _LINE_END.search(more, 0, room + 1):
            raise self._too_long()

    def _too_long(self) -> LimitError:
        limit = f"{limits.VALUE_LENGTH:,} characters a line"
        return LimitError(f"{self.name}, line {self._line}: past the limit of {limit}")

    def _text(self, stored: str) -> str:
        try:
            return self.encoding.text(stored)
        except UnicodeDecodeError as error:
            raise self._undecodable(error, stored[: error.start]) from None

    def _block(self, stored: str) -> Block:
        block = Block(self._line, self._text(stored), stored)
        line_ends = _count_line_ends(stored)
        if block.text is not stored and _count_line_ends(block.text) != line_ends:
            raise InputError(f"{self.name}: its line ends are not those of {self.encoding.name}")
        if not self.line_end and (found := _LINE_END.search(stored)):
            self.line_end = found[0]
        self._line += line_ends
        return block

    def _undecodable(self, error: UnicodeDecodeError, before: str) -> InputError:
        line = self._line + _count_line_ends(before)
        bad = error.object[error.start : error.end][:4].hex(" ").upper()
        if self._encoding_is_assumed and self.encoding.name == "UTF-8":
            advice = encoding_advice(error.object)
        elif self.encoding.mark:
            advice = "the file is cut short, damaged, or joined from files in several encodings"
        else:
            advice = "name the right one with --encoding"
        noun = "bytes {} are" if " " in bad else "byte {} is"
        return InputError(f"{self.name}, line {line}: {noun.format(bad)} not {self.encoding.name}; {advice}")


class TextDocument(Document):
    """A document whose records are its rows in stored form, without their line ends."""

    has_numbers = False

    def __init__(self, file: TextFile, settings: Settings) -> None:
        self.name = file.name
        self.file = file
        self.is_empty = file.is_empty
        self.null = settings.null
        self.preamble: list[str] = []
        self.empty_rows: Counter[str] = Counter()
        self.footer: list[str] = []
        self._doubts: set[str] = set()

    def warn_once(self, line: int | None, doubt: str) -> None:
        """Point out only the first line that raises this doubt."""
        if doubt not in self._doubts:
            self._doubts.add(doubt)
            warn(f"{self.name}, line {line}: {doubt}" if line else f"{self.name}: {doubt}")

    def adopt(self, other: Document) -> None:
        assert isinstance(other, TextDocument)
        self.empty_rows += other.empty_rows
        self.footer += other.footer
        self.file.line_end = self.file.line_end or other.file.line_end

    def stored_text(self, records: Iterable[list[str]]) -> Iterator[str]:
        """The whole file in stored form. Empty rows follow the data, as in Excel."""
        line_end = self.file.line_end or "\n"
        ending = [*self.empty_rows.elements(), *self.footer]
        for lines in filter(None, chain([self.preamble], records, [ending])):
            yield line_end.join(lines) + line_end

    def write(self, records: Iterable[list[str]], stream: BinaryIO) -> None:
        encoding = self.file.encoding
        encoder = encoding.codec.incrementalencoder(encoding.errors)
        stream.write(encoding.mark)
        for stored in self.stored_text(records):
            stream.write(encoder.encode(stored))
        stream.write(encoder.encode("", True))


class Lines(TextDocument):
    """Each line is a value, an empty one too."""

    kind = "plain lines"

    def __init__(self, file: TextFile, settings: Settings) -> None:
        super().__init__(file, settings)
        self._is_confirmed = settings.input_format is not None

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        opening, last = "".join(self.file.first_lines(_OPENING_LINES)), ""
        for block in self.file.blocks():
            texts, records = block.lines()
            lines = range(block.first, block.first + len(texts))
            cells = with_nulls(texts, self.null)
            last = next(filter(None, reversed(texts)), last)
            yield Batch([cells], lines, list(map(json.dumps, cells)) if as_json else records)
        if not self._is_confirmed and (_TABLE_START.match(opening) or is_note(last)):
            warn(
                f"{self.name} looks like a table, but each line is taken as a value; "
                "pass --column to read the table, or --input-format lines to confirm"
            )
