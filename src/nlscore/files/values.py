"""All the values of a file, in memory."""

from array import array
from collections.abc import Iterable, Sequence

from attrs import field, frozen

from nlscore.files.document import Document, Settings
from nlscore.files.formats import open_document
from nlscore.files.source import FilePath


@frozen
class Values:
    """The values of a file, in its order."""

    name: str
    """The file's name, for messages."""
    columns: tuple[str, ...]
    """The names of the chosen columns. Plain lines have none."""
    lines: Sequence[int] = field(repr=False)
    """The line, or the row of the sheet, on which each value starts, from 1."""
    _cells: list[list[str]] = field(repr=False)

    @property
    def texts(self) -> list[str]:
        """Each line, or each cell of the first chosen column."""
        return self._cells[0]

    @property
    def rows(self) -> list[tuple[str, ...]]:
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
) -> Values:
    """Read the lines of a file, or columns of a table. None and `-` are standard input.

    `columns` and `sheet` are names in any case, or numbers from 1. `encoding` is needed for a code page
    only. `input_format` is `lines`, `csv`, `tsv`, `xlsx` or `jsonl`. `header_row` counts from 1, and 0 says
    that there is no header. The last `footer_rows` rows are not data. With `quotes` off, `"` is an ordinary
    character in CSV and TSV.

    No value is trimmed or normalised. A file that can be read in several ways raises `InputError`.
    """
    settings = Settings(
        columns=(columns,) if isinstance(columns, str | int) else tuple(columns),
        encoding=None if encoding is None else str(encoding),
        input_format=input_format,
        delimiter=delimiter,
        quotes=quotes,
        header_row=header_row,
        footer_rows=footer_rows,
        sheet=sheet,
    )
    with open_document(path, settings) as document:
        return gather(document)


def gather(document: Document) -> Values:
    cells: list[list[str]] = [[] for _ in document.columns or [""]]
    lines = array("q")
    for batch in document.batches():
        lines.extend(batch.lines)
        for column, more in zip(cells, batch.columns, strict=True):
            column += more
    return Values(document.name, document.columns, lines, cells)
