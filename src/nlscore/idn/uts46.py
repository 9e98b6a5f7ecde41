"""The mapping of UTS #46 (section 3.1.5.4.6): transitional, then NFC, with none of its further checks."""

import re
import unicodedata
from functools import cache, partial

from nlscore.idn.errors import IdnError
from nlscore.idn.flags import IdnFlags
from nlscore.idn.mapper import Mapper
from nlscore.tables.compiled.container import MAGIC, Container, bundled
from nlscore.tables.compiled.idna import AGES, MAPPING, RangeTable, Status, unpack_ranges
from nlscore.tables.source import TablePath, read_source


@cache
def _ages() -> RangeTable:
    return unpack_ranges(Container(bundled("idn/ages.nls"), AGES))


@cache
def _major_minor(version: str) -> list[int]:
    return [int(part) for part in re.findall("[0-9]{1,3}", version)[:2]]


def _load(path: TablePath) -> RangeTable:
    data = read_source(path)
    if data.startswith(MAGIC):
        return unpack_ranges(Container(data, MAPPING, str(path)))
    from nlscore.tables.text.idna import read_mapping

    return read_mapping(data, str(path))


class Uts46(Mapper):
    def __init__(self, path: TablePath) -> None:
        self._table = _load(path)
        self._ordinary: dict[str, str] = {}
        """The replacements met so far that hold whatever the flags, and that NFC may touch."""

    def mapped(self, label: str, flags: int) -> str:
        try:
            return unicodedata.normalize("NFC", "".join([self._ordinary[character] for character in label]))
        except KeyError:
            pass
        replacements = [self._replacement(character, label, flags) for character in label]
        for character, replacement in zip(label, replacements, strict=True):
            if character not in self._ordinary and not any(map(self.is_unassigned, replacement)):
                self._ordinary[character] = replacement
        return self.composed("".join(replacements))

    def is_unassigned(self, character: str) -> bool:
        value, version = self._table[character], self._table.version
        if value != Status.DISALLOWED or not version:
            return not value
        # The table calls these disallowed too, so only their age sets them apart.
        age = _ages()[character]
        return not age or _major_minor(age) > _major_minor(version)

    def composed(self, text: str) -> str:
        return self._normalized(text, partial(unicodedata.normalize, "NFC"))

    def _replacement(self, character: str, label: str, flags: int) -> str:
        value = self._table[character]
        status, mapping = value[:1], value[1:]
        if status == Status.VALID:
            return character
        if status == Status.MAPPED:
            return mapping
        if not self.is_unassigned(character):
            raise IdnError("disallowed", label, character, f"UTS #46 {self._table.version}".rstrip())
        if not flags & IdnFlags.ALLOW_UNASSIGNED:
            raise IdnError("unassigned", label, character, f"Unicode {self._table.version}".rstrip())
        return character
