"""A CSV or TSV file as a document."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice

from attrs import evolve

from nlscore.errors import InputError
from nlscore.files.delimited.bcp import longer_terminators, split_rows
from nlscore.files.delimited.dialect import find_delimiter, spelled_out
from nlscore.files.delimited.rows import Plain, RowReader, quoted_cells
from nlscore.files.document import Batch, Document, Quoted, Row, Settings
from nlscore.files.tabular.columns import names_among
from nlscore.files.tabular.ending import ROWS_AHEAD
from nlscore.files.tabular.footer import is_note
from nlscore.files.tabular.header import SAMPLE_ROWS
from nlscore.files.text.lines import USE_KERNEL, TextFile, split_lines
from nlscore.files.text.tables import TextTable

_SEP_LINE = re.compile(r'("?)sep=([^\r\n"])\1\2*(?=[\r\n]|\Z)', re.IGNORECASE)
# What Windows PowerShell's Export-Csv puts above the header.
_TYPE_LINE = re.compile(r'"?#TYPE \S')


class Delimited(TextTable):
    kind = "CSV or TSV"

    def __init__(self, file: TextFile, settings: Settings, delimiter: str | None) -> None:
        if settings.bcp:
            has_header = settings.header_row or names_among(settings.columns)
            settings = evolve(settings, null=settings.null or "", footer_rows=settings.footer_rows or 0)
            settings = settings if has_header else evolve(settings, header_row=0)
        super().__init__(file, settings)
        self._is_bcp = settings.bcp
        self._has_type_line = self._quotes = self._quotes_mark_text = False
        self._reader: RowReader | None = None
        self._delimiter = spelled_out(settings.delimiter or "tab")
        if settings.bcp or settings.row_end or len(self._delimiter) > 1 or self._delimiter in '"\0':
            self._rows = split_rows(file, self._delimiter, settings)
            sample = list(islice(self._rows, SAMPLE_ROWS + (settings.header_row or 0)))
        else:
            settings, sample = self._read_as_csv(settings, delimiter)
        # This comes first, since a wrong delimiter may also hide the header.
        texts = [file.encoding.text(row.record) for row in sample if len(row.cells) > 1]
        if options := longer_terminators(texts, self._delimiter, settings):
            self.warn_once(
                None, f"every row has the same marks, taken as text; if they are bcp's, pass {options}"
            )
        self._first_rows = self._find_header(sample, settings, may_end=not settings.bcp)
        headings = self._table.headings
        # Below an empty row, another table may start.
        runs = groupby(self._first_rows, lambda row: any(row.cells))
        first_run = next((list(rows) for is_filled, rows in runs if is_filled), [])
        widths = Counter(len(row.cells) for row in first_run)
        self._usual_width = max(widths, key=lambda n: (widths[n], -n), default=len(headings) or 1)
        self._width = len(headings) or self._usual_width
        self._named_width = max((i for i, name in enumerate(headings, 1) if name), default=self._width)
        self._check_padding()

    def _read_as_csv(self, settings: Settings, delimiter: str | None) -> tuple[Settings, list[Row]]:
        """Gives the settings with what the file's first lines add to them, and the first rows."""
        sample_size = SAMPLE_ROWS + (settings.header_row or 0)
        lines = self.file.first_lines(sample_size)
        stated = _SEP_LINE.match(lines[0]) if lines else None
        skipped = int(bool(stated))
        opening = next((i for i in range(skipped, len(lines)) if lines[i].strip()), None)
        if opening is not None and settings.header_row != opening + 1 and _TYPE_LINE.match(lines[opening]):
            self._has_type_line, skipped = True, opening + 1
            if settings.header_row is None and "".join(lines[skipped : skipped + 1]).strip():
                settings = evolve(settings, header_row=skipped + 1)
        if not settings.delimiter:
            below_titles = lines[max(skipped, (settings.header_row or 0) - 1) :]
            delimiter = stated[2] if stated else delimiter
            self._delimiter = delimiter or find_delimiter(self.name, below_titles, settings)
        elif self._delimiter in "\r\n":
            raise InputError("a line end can be the delimiter only with --row-end")
        self._quotes = settings.quotes
        self._reader = reader = RowReader(self.file, self._delimiter, settings.quotes)
        self._rows = reader.rows
        self.preamble += [reader.skip_line() for _ in range(skipped)]
        sample = [(row, reader.text) for row in islice(reader.rows, sample_size)]
        # Where every cell has quotes, they cannot be what tells a text from a null.
        self._quotes_mark_text = settings.quotes and not all(
            all(quoted_cells(row.cells, text)) for row, text in sample
        )
        return settings, [self._marked(*parsed) for parsed in sample]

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
        if not USE_KERNEL or max(table.indices) >= self._width or self._usual_width != self._width:
            return None
        first_heading = table.headings[0] if table.headings else None
        indices = tuple(table.indices)
        return Plain(self._width, indices, first_heading, self.null, table.look_behind, with_records)

    def _parts(self, plain: Plain | None) -> Iterator[Row | Batch]:
        yield from self._first_rows
        if not (reader := self._reader):
            yield from self._rows
            return
        null, ending, singly = self.null, self._table.ending, ROWS_AHEAD
        for row in self._rows:
            yield self._marked(row, reader.text) if null is not None else row
            if plain and not ending.last_line:
                singly = ROWS_AHEAD if self._is_empty(row) else singly - 1
                if singly < 0 and (run := reader.plain_run(plain)):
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
        if self._is_bcp:
            return False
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
        if "\0" in row.cells:
            self.warn_once(row.line, "a cell is NUL, which is how bcp writes the empty string; pass --bcp")
        if not len(row.cells) == self._width == self._usual_width:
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
        count, usual = len(row.cells), self._usual_width
        # Empty cells may come and go where no heading names them, or where quotes show that none has moved.
        has_spare = count > self._width and not any(row.cells[self._width :]) and '"' in row.record
        is_uneven = count < self._named_width or (count != usual and max(count, usual) > self._width)
        advice = f"quote values that hold {self._delimiter!r}, or check --delimiter"
        if self._table.headings and any(row.cells[self._width :]):
            raise InputError(
                f"{self.name}, line {row.line}: {count} cells, "
                f"but the header has {self._width}; {advice} and --header-row"
            )
        if count <= max(self._table.indices):
            self.warn_once(
                row.line,
                "the row ends before the chosen column, which counts as empty; "
                "--footer-rows sets notes at the end apart",
            )
        elif is_uneven and not has_spare and not is_note(row.record):
            most = f"{usual} of most rows" if count != usual else f"{self._named_width} of the header"
            self.warn_once(
                row.line,
                f"{'more' if count > usual else 'fewer'} cells than the {most}; the rows differ in width, "
                f"so values may be in the wrong columns; {advice}",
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
