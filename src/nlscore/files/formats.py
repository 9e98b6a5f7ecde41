"""Choosing the reader for a file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePath

from nlscore._support.extras import needing
from nlscore.errors import InputError, UnsupportedError, unknown_name
from nlscore.files.document import FORMATS, Document, Settings
from nlscore.files.source import CHUNK_BYTES, Advance, FilePath, Source, is_standard_input, open_source
from nlscore.files.text.lines import Lines, TextFile

_SUFFIXES = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".tab": "tsv",
    ".xlsx": "xlsx",
    ".xlsm": "xlsx",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".rpt": "report",
    ".parquet": "parquet",
    ".pq": "parquet",
}
_ZIP = b"PK\x03\x04"
# The mark and a Thrift field, since a list of part numbers may start with PAR1 as well.
_PARQUET = b"PAR1\x15"
_TEXT_TABLES = ("csv", "tsv", "report")
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password; save it as plain .xlsx or CSV",
    b"\x1f\x8b\x08": "compressed with gzip; unpack it first, or pipe it in through zcat",
    b"\xfd7zXZ\0": "compressed with xz; unpack it first, or pipe it in through xzcat",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first, or pipe it in through zstdcat",
}
# In any Unicode encoding, once the NULs are out.
_OPENING = rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*"
_JSON_DOCUMENT_START = re.compile(_OPENING + rb'(\[\s*\{\s*"|[\[{] *[\r\n]\s*["\[])')
_JSON_LINES_START = re.compile(_OPENING + rb'[\[{]\s*"')


@contextmanager
def open_document(
    path: FilePath, settings: Settings, chunk_bytes: int = CHUNK_BYTES, advance: Advance | None = None
) -> Iterator[Document]:
    if path and not is_standard_input(path) and (parts := _parquet_parts(Path(path))):
        _check_settings(str(path), "parquet", settings)
        with needing("arrow"):
            from nlscore.files.parquet_folder import ParquetFolder

        yield ParquetFolder(Path(path), parts, settings, advance)
        return
    with open_source(path, chunk_bytes, advance) as source:
        input_format = settings.input_format or _find_format(source, settings)
        _check_settings(source.name, input_format, settings)
        yield _reader(source, input_format, settings)


def format_by_name(name: str) -> str | None:
    return _SUFFIXES.get(PurePath(name).suffix.lower())


def _parts_in(folder: Path) -> Iterator[Path]:
    """Its files and those of its partitions, less marks and checksums such as `_SUCCESS`."""
    for path in sorted(folder.iterdir()):
        if "=" in path.name and path.is_dir():
            yield from _parts_in(path)
        elif not path.name.startswith(("_", ".")):
            yield path


def _parquet_parts(folder: Path) -> list[Path]:
    """Nothing for a file, or for a folder of anything else. Opening that tells what is wrong."""
    with suppress(OSError, IndexError):
        parts = list(_parts_in(folder))
        with parts[0].open("rb") as first:
            return parts if first.read(len(_PARQUET)) == _PARQUET else []
    return []


def _find_format(source: Source, settings: Settings) -> str:
    if source.head.startswith(_ZIP):
        return "xlsx"
    if source.head.startswith(_PARQUET):
        return "parquet"
    for signature, what in _UNREADABLE.items():
        if source.head.startswith(signature):
            raise InputError(f"{source.name} is {what}")
    if named := format_by_name(source.name):
        return named
    if settings.delimiter or settings.header_row or settings.row_end or settings.bcp:
        return "csv"
    return _format_with_columns(source) if settings.columns else "lines"


def _format_with_columns(source: Source) -> str:
    start = source.head[:400].replace(b"\0", b"")
    if _JSON_DOCUMENT_START.match(start):
        raise InputError(
            f"{source.name} is one JSON document, and JSON Lines has a value on each line; "
            "`jq -c '.[]'` makes that of an array"
        )
    return "jsonl" if _JSON_LINES_START.match(start) else "csv"


def _check_settings(name: str, input_format: str, settings: Settings) -> None:
    """Refuse an option that would have no effect, since whoever gave it expects one."""
    if input_format not in FORMATS:
        raise unknown_name("input format", input_format, FORMATS)
    if min(settings.header_row or 0, settings.footer_rows or 0) < 0:
        raise UnsupportedError("header_row and footer_rows cannot be negative")
    if "" in (settings.delimiter, settings.row_end):
        raise UnsupportedError("--delimiter and --row-end cannot be empty")
    for option, given, formats in (
        ("--column", bool(settings.columns), (*_TEXT_TABLES, "xlsx", "jsonl", "parquet")),
        ("--header-row", bool(settings.header_row), (*_TEXT_TABLES, "xlsx")),
        ("--footer-rows", bool(settings.footer_rows), (*_TEXT_TABLES, "xlsx")),
        ("--delimiter", settings.delimiter is not None, _TEXT_TABLES),
        ("--row-end", settings.row_end is not None, ("csv", "tsv")),
        ("--bcp", settings.bcp, ("csv", "tsv")),
        ("--sheet", settings.sheet is not None, ("xlsx",)),
    ):
        if given and input_format not in formats:
            raise UnsupportedError(f"{option} does not apply to {name}, which is read as {input_format}")


def _reader(source: Source, input_format: str, settings: Settings) -> Document:
    if input_format == "xlsx":
        from nlscore.files.xlsx import Workbook

        return Workbook(source, settings)
    if input_format == "parquet":
        with needing("arrow"):
            from nlscore.files.parquet import Parquet

        return Parquet(source, settings)
    file = TextFile(source, settings.encoding, settings.bcp)
    if input_format == "jsonl":
        from nlscore.files.text.json_lines import JsonLines

        return JsonLines(file, settings)
    return Lines(file, settings) if input_format == "lines" else _text_table(file, input_format, settings)


def _text_table(file: TextFile, input_format: str, settings: Settings) -> Document:
    """A name says little here: SSMS also saves delimited text as .rpt, and sqlcmd pads what it calls CSV."""
    from nlscore.files.aligned.reader import Report, find_heading
    from nlscore.files.delimited.reader import Delimited

    is_sure = settings.input_format == "report"
    if is_sure and settings.delimiter:
        raise UnsupportedError("--delimiter does not apply to a report, whose dashes give the columns")
    may_be_report = is_sure or not (
        settings.input_format or settings.delimiter or settings.row_end or settings.bcp
    )
    if may_be_report and (heading := find_heading(file, settings, is_sure)):
        # In a file that is named as CSV, one column without padding is read as that, quotes and all.
        is_named_csv = format_by_name(file.name) in ("csv", "tsv")
        if len(heading.cells) > 1 or heading.is_padded or is_sure or not is_named_csv:
            return Report(file, settings, heading)
    elif is_sure and not file.is_empty:
        raise InputError(f"{file.name} has no header with dashes below it, so its columns are not known")
    return Delimited(file, settings, "\t" if input_format == "tsv" else None)
