"""The values of a file, all at once or a batch at a time."""

from array import array
from collections.abc import Iterable, Iterator, Sequence

from attrs import field, frozen

from nlscore.files.document import Cell, Document, Settings
from nlscore.files.formats import open_document
from nlscore.files.source import FilePath
from nlscore.files.text.encodings import encoding_in


@frozen
class Values:
    """The values of a file, in its order. A null is None."""

    name: str
    """The file's name, for messages."""
    columns: tuple[str, ...]
    """The names of the chosen columns. Plain lines have none."""
    lines: Sequence[int] = field(repr=False)
    """The line, or the row of the sheet, on which each value starts, from 1."""
    _cells: list[list[Cell]] = field(repr=False)

    @property
    def cells(self) -> list[list[Cell]]:
        """A list for each chosen column."""
        return self._cells

    @property
    def texts(self) -> list[Cell]:
        """Each line, or each cell of the first chosen column."""
        return self._cells[0]

    @property
    def rows(self) -> list[tuple[Cell, ...]]:
        """A new list with the chosen cells of each row."""
        return list(zip(*self._cells, strict=True))


def read_values(
    path: FilePath,
    *,
    columns: Iterable[str | int] | str | int = (),
    encoding: str | int | None = None,
    input_format: str | None = None,
    delimiter: str | None = None,
    quotes: bool = True,
    header_row: int | None = None,
    footer_rows: int | None = None,
    sheet: str | int | None = None,
    null: str | None = None,
    locale: str | int | None = None,
    row_end: str | None = None,
    bcp: bool = False,
) -> Values:
    """Read the lines of a file, or columns of a table or a Parquet folder. None and `-` are standard input.

    `columns` and `sheet` are names in any case, or numbers from 1. `encoding` is needed for a code page
    only, and `locale` says which one `ansi` and `oem` are. `input_format` is `lines`, `csv`, `tsv`, `report`,
    `xlsx`, `jsonl` or `parquet`. `header_row` counts from 1, and 0 says that there is no header. The last
    `footer_rows` rows are not data. With `quotes` off, `"` is an ordinary character in CSV and TSV. A cell
    that is spelled as `null` becomes None, as a null in Parquet always does. `row_end` is what ends each row
    in place of a line end, and `bcp` reads what `bcp -c` or `-w` writes.

    No value is trimmed or normalised. A file that can be read in several ways raises `InputError`. Where
    the likeliest way is taken, or rows below the end of the list are left out, `InputWarning` says so.
    """
    settings = Settings(
        columns=(columns,) if isinstance(columns, str | int) else tuple(columns),
        encoding=encoding_in(None if encoding is None else str(encoding), [] if locale is None else [locale]),
        input_format=input_format,
        delimiter=delimiter,
        row_end=row_end,
        bcp=bcp,
        quotes=quotes,
        header_row=header_row,
        footer_rows=footer_rows,
        sheet=sheet,
        null=null,
    )
    with open_document(path, settings) as document:
        return gather(document)


class ValueStream:
    """The values of an open file, to be gone through once. Each batch is a `Values` of consecutive rows."""

    def __init__(self, document: Document) -> None:
        self.name = document.name
        self.columns = document.columns
        self._document = document

    def __iter__(self) -> Iterator[Values]:
        for batch in self._document.values():
            if batch.lines:
                yield Values(self.name, self.columns, batch.lines, batch.columns)


def gather(document: Document) -> Values:
    cells: list[list[Cell]] = [[] for _ in document.columns or [""]]
    lines = array("q")
    for batch in document.values():
        lines.extend(batch.lines)
        for column, more in zip(cells, batch.columns, strict=True):
            column += more
    return Values(document.name, document.columns, lines, cells)
