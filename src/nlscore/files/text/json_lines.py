"""JSON Lines: an object, an array or a plain value on each line."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from nlscore.errors import InputError
from nlscore.files.document import Batch, Cell, Number, Settings
from nlscore.files.tabular.columns import choose, folded
from nlscore.files.tabular.header import SAMPLE_ROWS
from nlscore.files.text.lines import Block, TextDocument, TextFile

# Numbers keep their spelling, since they are collated as text.
_DECODER = json.JSONDecoder(parse_int=Number, parse_float=Number, parse_constant=str)
_NOT_ASCII = re.compile("[^\0-~]+")

_Entry = tuple[int, Any, str, str]
"""A line's number, value, text and stored form."""


class JsonLines(TextDocument):
    kind = "JSON Lines"
    has_numbers = True

    def __init__(self, file: TextFile, settings: Settings) -> None:
        super().__init__(file, settings)
        blocks = map(self._entries, self.file.blocks())
        sample: list[_Entry] = []
        while len(sample) < SAMPLE_ROWS and (entries := next(blocks, None)) is not None:
            sample += entries
        self._blocks = chain([sample], blocks)
        values = [value for _, value, _, _ in sample]
        self._shape = _shape(values[0]) if values else ""
        keys = list(dict.fromkeys(key for value in values if isinstance(value, dict) for key in value))
        width = len(keys) or max((len(value) for value in values if isinstance(value, list)), default=1)
        indices = choose(self.name, settings.columns, keys, width) if values else range(len(settings.columns))
        self._fields = [(index, keys[index] if keys else str(index + 1)) for index in indices or [0]]
        self.columns = tuple(key for _, key in self._fields)

    def batches(self, as_json: bool = False) -> Iterator[Batch]:
        for entries in self._blocks:
            columns = [
                [self._cell(line, value, *field) for line, value, _, _ in entries] for field in self._fields
            ]
            records = [_in_ascii(text) if as_json else stored for _, _, text, stored in entries]
            yield Batch(columns, [entry[0] for entry in entries], records)

    def _entries(self, block: Block) -> list[_Entry]:
        entries = []
        for line, (text, stored) in enumerate(zip(*block.lines(), strict=True), block.first):
            if text.strip(" \t"):
                entries.append((line, self._parse(line, text), text, stored))
            else:
                self.empty_rows[stored] += 1
        return entries

    def _parse(self, line: int, text: str) -> Any:
        try:
            return _DECODER.decode(text)
        except json.JSONDecodeError as error:
            raise InputError(
                f"{self.name}, line {line}, character {error.colno}: not JSON ({error.msg}); "
                "JSON Lines has one whole value on each line"
            ) from None
        except RecursionError:
            raise InputError(f"{self.name}, line {line}: the JSON is nested too deeply") from None

    def _cell(self, line: int, value: Any, index: int, key: str) -> Cell:
        if _shape(value) != self._shape:
            raise InputError(
                f"{self.name}, line {line}: {_shape(value)}, but the first line is {self._shape}"
            )
        if isinstance(value, dict):
            value = value[key] if key in value else _in_any_case(value, key)
        elif isinstance(value, list):
            value = value[index] if index < len(value) else None
        if isinstance(value, dict | list):
            raise InputError(f"{self.name}, line {line}: column {key!r} holds {_shape(value)}, not text")
        if value is None or value == self.null:
            return "" if self.null is None else None
        return value if isinstance(value, str) else json.dumps(value)


def _shape(value: object) -> str:
    return (
        "an object" if isinstance(value, dict) else "an array" if isinstance(value, list) else "a plain value"
    )


def _in_any_case(members: dict[str, Any], key: str) -> Any:
    wanted = folded(key)
    return next((value for name, value in members.items() if folded(name) == wanted), None)


def _in_ascii(text: str) -> str:
    """The same JSON value, with escapes in place of other characters."""
    return _NOT_ASCII.sub(lambda found: json.dumps(found[0])[1:-1], text.strip(" \t"))
