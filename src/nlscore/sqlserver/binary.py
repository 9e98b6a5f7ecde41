"""SQL Server's binary collations, which need no table."""

from collections.abc import Iterator
from typing import Any

from nlscore._support.matching import occurrences
from nlscore._support.utf16 import pack_units, to_units
from nlscore.collation.accelerated import AcceleratedCollator
from nlscore.collation.ordinal import ordinal_key
from nlscore.collation.reference.search import Span
from nlscore.collation.version import digest
from nlscore.limits import check_value
from nlscore.protocol import Level, Step, Trace, sign


class BinaryCollator(AcceleratedCollator):
    """`_BIN2` is ordinal. The `legacy` `_BIN` goes by little-endian bytes after the first unit."""

    _name: str
    _legacy: bool

    def __init__(self, name: str, legacy: bool) -> None:
        self._start(_BinaryEngine(legacy), (BinaryCollator, (name, legacy)), _name=name, _legacy=legacy)

    @property
    def label(self) -> str:
        return self._name

    @property
    def version(self) -> str:
        return digest("sql server binary", self._legacy)

    def __repr__(self) -> str:
        return f"sql_server({self._name!r})"


class _BinaryEngine:
    def __init__(self, legacy: bool) -> None:
        self._legacy = legacy

    def sort_key(self, text: str) -> bytes:
        check_value(text)
        text = text.rstrip(" ")
        return ordinal_key(text[:1])[:2] + pack_units(text)[2:] if self._legacy else ordinal_key(text)

    def compare(self, a: str, b: str) -> int:
        return sign(self.sort_key(a), self.sort_key(b))

    def trace(self, text: str) -> Trace:
        key = self.sort_key(text)
        steps: list[Step] = []
        owners: list[int] = []
        for index, character in enumerate(text):
            weights = key[len(owners) : len(owners) + 2 * len(to_units(character))]
            steps.append(Step(index, index + 1, "code unit" if weights else "trailing space", (weights,)))
            owners += [index] * len(weights)
        return Trace(text, tuple(steps), (Level("ordinal", key, tuple(owners)),))

    def matches(self, text: str, needle: str, anchored: bool = False) -> Iterator[Span]:
        check_value(text)
        check_value(needle)
        units, wanted = to_units(text), to_units(needle)
        for start in occurrences(units[: len(wanted)] if anchored else units, wanted):
            yield Span(start, start + len(wanted), start + len(wanted) == len(units))

    def kernel_options(self) -> dict[str, Any]:
        return {"layout": "legacy binary" if self._legacy else "ordinal", "trim_spaces": True}
