"""A CSV or TSV file as a document."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from attrs import evolve

from nlscore.errors import InputError
from nlscore.files.delimited.dialect import checked_delimiter, find_delimiter
from nlscore.files.delimited.rows import Plain, RowReader, quoted_cells
from nlscore.files.document import Batch, Document, Quoted, Row, Settings
from nlscore.files.tabular.header import SAMPLE_ROWS
from nlscore.files.text.lines import USE_KERNEL, TextFile, split_lines
from nlscore.files.text.tables import TextTable

_SEP_LINE = re.compile(r'("?)sep=([^\r\n"])\1\2*(?=[\r\n]|\Z)', re.IGNORECASE)
# What Windows PowerShell's Export-Csv puts above the header.
_TYPE_LINE = re.compile(r'"?#TYPE \S')


class Delimited(TextTable):
    kind = "CSV or TSV"

    def __init__(self, file: TextFile, settings: Settings, delimiter: str | None) -> None:
        super().__init__(file, settings)
        sample_size = SAMPLE_ROWS + (settings.header_row or 0)
        lines = file.first_lines(sample_size)
        stated = _SEP_LINE.match(lines[0]) if lines else None
        skipped = int(bool(stated))
        opening = next((i for i in range(skipped, len(lines)) if lines[i].strip()), None)
        self._has_type_line = False
        if opening is not None and settings.header_row != opening + 1 and _TYPE_LINE.match(lines[opening]):
            self._has_type_line, skipped = True, opening + 1
            if settings.header_row is None and "".join(lines[skipped : skipped + 1]).strip():
                settings = evolve(settings, header_row=skipped + 1)
        delimiter = settings.delimiter or (stated[2] if stated else delimiter)
        below_titles = lines[max(skipped, (settings.header_row or 0) - 1) :]
        self._delimiter = checked_delimiter(delimiter or find_delimiter(self.name, below_titles, settings))
        self._quotes = settings.quotes
        self._reader = RowReader(file, self._delimiter, settings.quotes)
        self.preamble += [self._reader.skip_line() for _ in range(skipped)]
        sample = [(row, self._reader.text) for row in islice(self._reader.rows, sample_size)]
        # Where every cell has quotes, they cannot be what tells a text from a null.
        self._quotes_mark_text = settings.quotes and not all(
            all(quoted_cells(row.cells, text)) for row, text in sample
        )
        self._first_rows = self._find_header([self._marked(*parsed) for parsed in sample], settings)
        widths = Counter(len(row.cells) for row in self._first_rows if any(row.cells))
        self._width = len(self._table.headings) or max(widths, key=lambda n: (widths[n], -n), default=1)
        self._check_padding()

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        return self._batches(self._parts(None if as_json else self._plain(with_records=True)), as_json)

    def values(self) -> Iterator[Batch]:
        return self._batches(self._parts(self._plain(with_records=False)), as_json=False)

    def adopt(self, other: Document) -> None:
        assert isinstance(other, Delimited)
        super().adopt(other)
        if other._delimiter != self._delimiter:
            raise self.mismatch(other, f"their delimiters are {self._delimiter!r} and {other._delimiter!r}")

    def _plain(self, with_records: bool) -> Plain | None:
        table = self._table
        if not USE_KERNEL or max(table.indices) >= self._width:
            return None
        first_heading = table.headings[0] if table.headings else None
        indices = tuple(table.indices)
        return Plain(self._width, indices, first_heading, self.null, table.look_behind, with_records)

    def _parts(self, plain: Plain | None) -> Iterator[Row | Batch]:
        yield from self._first_rows
        reader, null = self._reader, self.null
        for row in reader.rows:
            yield self._marked(row, reader.text) if null is not None else row
            if plain and (run := reader.plain_run(plain)):
                yield run

    def _marked(self, row: Row, text: str) -> Row:
        """The row, in which the word for null is a text if it has quotes, as in PostgreSQL's COPY."""
        if self.null in row.cells and self._quotes_mark_text and '"' in text:
            quoted = quoted_cells(row.cells, text)
            row.cells[:] = (
                Quoted(cell) if has_quotes and cell == self.null else cell
                for cell, has_quotes in zip(row.cells, quoted, strict=True)
            )
        return row

    def _is_empty(self, row: Row) -> bool:
        if len(row.cells) != 1:
            return not any(row.cells)
        # With one column, writers put "" for an empty value, to tell it from an empty line.
        # With several, spaces are a value in a cell, but a line of them without a delimiter has no cells.
        return len(self._table.headings) > 1 and not row.cells[0].strip()

    def _check(self, row: Row) -> None:
        if self._quotes and ("\n" in row.record or "\r" in row.record):
            self._check_quotes(row)
        if self._has_type_line and row.record.startswith("#TYPE "):
            self.warn_once(row.line, "another export seems to start here, and its header is taken as data")
        if len(row.cells) != self._width:
            self._check_width(row)

    def _check_padding(self) -> None:
        later = self._table.headings[1:]
        if later and any(self._table.indices) and all(heading.startswith(" ") for heading in later):
            self.warn_once(None, "a space follows each delimiter, and counts as a part of the next value")
        elif self._table.is_underlined and any(heading.endswith(" ") for heading in self._table.headings):
            self.warn_once(
                None,
                "the columns are padded, and the spaces count as a part of each value; "
                "leave out --delimiter and --input-format to read it as a report, or run sqlcmd with -W",
            )

    def _check_width(self, row: Row) -> None:
        if any(row.cells[self._width :]):
            advice = f"quote values that hold {self._delimiter!r}, or check --delimiter"
            if self._table.headings:
                raise InputError(
                    f"{self.name}, line {row.line}: {len(row.cells)} cells, "
                    f"but the header has {self._width}; {advice} and --header-row"
                )
            self.warn_once(row.line, f"more cells than the {self._width} of most rows; {advice}")
        if len(row.cells) <= max(self._table.indices):
            self.warn_once(
                row.line,
                "the row ends before the chosen column, which counts as empty; "
                "--footer-rows sets notes at the end apart",
            )

    def _check_quotes(self, row: Row) -> None:
        """Many programs write no quoting, and there two stray quotes enclose the rows between them."""
        lines = list(filter(None, split_lines(self.file.encoding.text(row.record))))
        like_rows = sum(line.count(self._delimiter) + 1 >= self._width for line in lines)
        if self._delimiter == "\t" and any("\t" in cell and len(split_lines(cell)) > 1 for cell in row.cells):
            what = "tabs and line ends"
        elif like_rows * 2 > len(lines) and self._may_be_unquoted():
            what = "line ends, with what look like rows between them"
        else:
            return
        self.warn_once(
            row.line,
            f"a quoted cell holds {what}, and is taken as one value; "
            "if quotes are ordinary characters here, pass --no-quotes",
        )

    def _may_be_unquoted(self) -> bool:
        """A program that has put a heading in quotes knows how to quote."""
        return not (self._table.headings and self.preamble[-1].endswith('"'))
