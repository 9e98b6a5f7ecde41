"""A folder of Parquet part files, as Spark and Hive write a table."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO
from urllib.parse import unquote

from attrs import evolve

from nlscore.errors import InputError, UnsupportedError
from nlscore.files.document import Batch, Document, Settings
from nlscore.files.parquet import Parquet
from nlscore.files.source import Advance, open_source

_NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"


class ParquetFolder(Document):
    """Rows count on from one part to the next. A folder such as `city=Oslo` gives its parts a column."""

    kind = "Parquet"
    unit = "row"

    def __init__(self, folder: Path, parts: list[Path], settings: Settings, advance: Advance | None) -> None:
        self.name, self._folder, self._paths, self._advance = str(folder), folder, parts, advance
        if (folder / "_delta_log").exists() or (folder / ".hoodie").exists():
            raise InputError(f"{folder} is a Delta or Hudi table, whose files keep old rows; export it first")
        self._settings = settings
        self.columns = next(self._parts()).columns
        # A later part may have its columns in another order.
        self._settings = evolve(settings, columns=self.columns)

    def values(self) -> Iterator[Batch]:
        return (batch for part in self._parts() for batch in part.values())

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        if not as_json:
            raise self._refusal()
        return (batch for part in self._parts() for batch in part.batches(as_json))

    def write(self, records: Iterable[list[str]], stream: BinaryIO) -> None:
        raise self._refusal()

    def _refusal(self) -> UnsupportedError:
        return UnsupportedError(f"{self.name} is a folder, and is only read; use --format json or --check")

    def _parts(self) -> Iterator[Parquet]:
        first = 1
        for path in self._paths:
            pairs = (name.split("=", 1) for name in path.parent.relative_to(self._folder).parts)
            given = {unquote(key): None if text == _NULL_PARTITION else unquote(text) for key, text in pairs}
            with open_source(path, advance=self._advance) as source:
                yield (part := Parquet(source, self._settings, given, first))
            first += part.row_count
