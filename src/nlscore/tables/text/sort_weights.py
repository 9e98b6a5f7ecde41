"""A reader for both text styles of Microsoft's sorting weight table (section 3.1.5.2.3).

No genuine file of the old style was at hand, so either style's labels are accepted anywhere,
counts are only hints, and an unknown section is skipped with a warning.
"""

import re
import warnings
from collections.abc import Callable
from functools import lru_cache

from nlscore._support.integers import parse_integer
from nlscore.errors import TableError, TableWarning
from nlscore.tables.compiled.sort_table import lcid_key
from nlscore.tables.sort_source import Rows, SortSource, Tailoring
from nlscore.tables.source import records
from nlscore.tables.weights import EXPANSION, JamoRow, Weight

_LENGTHS = {"TWO": 2, "THREE": 3, "FOUR": 4, "FIVE": 5, "SIX": 6, "SEVEN": 7, "EIGHT": 8}
_TRAITS = {
    "REVERSEDIACRITICS": "reverse_diacritics",
    "DOUBLECOMPRESSION": "double_contractions",
    "INVERSECASING": "inverse_casing",
}
_MOST_WARNINGS = 10
_REMOVAL = "-"

Fields = list[str]


def read_sort_table(data: bytes, name: str, *, overlay: bool = False) -> SortSource:
    """Parse a table. An `overlay` may lack DEFAULT rows, and may count on the expansions beneath it.

    It may also remove a row, by giving `-` in place of the four weights.
    """
    return _Reader(name, overlay).read(data)


@lru_cache(maxsize=1 << 16)
def _unit(field: str) -> str:
    if not re.fullmatch(r"0[xX][0-9a-fA-F]{4}", field):
        raise ValueError(f"{field[:20]!r} is not a code unit such as 0x0041")
    return chr(int(field, 16))


@lru_cache(maxsize=1 << 10)
def _number(field: str, most: int = 0xFFFF) -> int:
    if (value := parse_integer(field)) is not None and value <= most:
        return value
    raise ValueError(f"{field[:20]!r} is not a number from 0 to {most}")


def _expect(fields: Fields, count: int, shape: str) -> None:
    if len(fields) != count:
        raise ValueError(f"expected {shape}, but found {len(fields)} fields")


class _Reader:
    def __init__(self, name: str, overlay: bool) -> None:
        self.name = name
        self.overlay = overlay
        self.table = SortSource()
        self.line = 0
        self.section = ""
        self.unclosed: list[str] = []
        self.old_style = False
        self.warnings: list[str] = []
        self.oversized_line = 0
        self.highest_expansion = (-1, 0)  # index, line
        # The groups named since the last row, and the block of rows that they share.
        self.groups: list[Tailoring] = []
        self.block: Rows = {}
        self.has_rows = False
        # In a Jamo block: each open state's sequence, and the number of the last row of its subtree.
        self.jamo_path: list[tuple[str, int]] = []
        self.jamo_rows = 0
        self.row_readers: dict[str, Callable[[Fields], None]] = {
            "DEFAULT": self.default_row,
            "EXPANSION": self.expansion_row,
            "COMPATIBILITY": self.compatibility_row,
            "COMPRESSION": self.contraction_row,
            "EXCEPTION": self.exception_row,
            "JAMOSORT": self.jamo_row,
            # The spec hard-codes what MULTIPLEWEIGHTS says; the three-byte and Korean hooks give it.
            **dict.fromkeys(("RELEASE", "MULTIPLEWEIGHTS", "unknown"), lambda fields: None),
            **dict.fromkeys(_TRAITS, self.trait_row),
        }

    def read(self, data: bytes) -> SortSource:
        try:
            for self.line, fields in records(data):
                if fields[0][0].isalpha():
                    self.label(fields)
                elif fields[-1] == _REMOVAL and self.section in ("DEFAULT", "COMPRESSION", "EXCEPTION"):
                    self.removal_row(fields[:-1])
                elif self.section:
                    self.row_readers[self.section](fields)
                else:
                    raise ValueError(
                        "this is outside any section; a sorting weight table starts with SORTKEY"
                    )
            self.check_whole()
        except ValueError as error:
            raise TableError(f"{self.name}, line {max(self.line, 1)}: {error}") from None
        for message in self.warnings:
            warnings.warn(message, TableWarning, stacklevel=2)
        return self.table

    def check_whole(self) -> None:
        if self.unclosed:
            raise ValueError(f"the file ends before END{self.unclosed[-1]}; it may be truncated")
        if self.table == SortSource() or not (self.overlay or self.table.default):
            raise ValueError("there are no DEFAULT rows, so this is not a sorting weight table")
        if self.oversized_line:
            self.line = self.oversized_line
            if not self.old_style:
                raise ValueError("a weight is above 255")
            self.warn("weights above 255, first on this line, were cut to eight bits")
        index, self.line = self.highest_expansion
        if index >= len(self.table.expansions) and not self.overlay:
            raise ValueError(f"there is no expansion number {index}")

    def warn(self, message: str) -> None:
        if len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append(f"{self.name}, line {self.line}: {message}")

    def label(self, fields: Fields) -> None:
        label, arguments = fields[0].upper(), fields[1:]
        if label in ("SORTKEY", "SORTTABLES"):
            self.unclosed.append(label)
            self.enter("")
        elif label in ("ENDSORTKEY", "ENDSORTTABLES"):
            self.unclosed = [opened for opened in self.unclosed if f"END{opened}" != label]
            self.enter("")
        elif label in self.row_readers:
            self.old_style |= label == "DEFAULT" and bool(arguments)
            self.enter(label)
        elif label in ("SORTGUID", "LCID", "LOCALENAME"):
            if self.section != "unknown":
                self.group_label(label, arguments)
        elif label == "NLSVERSION" and len(arguments) == 1:
            self.table.sort_version = parse_integer(arguments[0])
        elif label not in (*_LENGTHS, "NLSVERSION", "DEFINEDVERSION"):
            self.unknown_label(fields)

    def enter(self, section: str) -> None:
        self.section, self.groups, self.block, self.has_rows = section, [], {}, False

    def unknown_label(self, fields: Fields) -> None:
        # Inside SORTKEY, or in lower case, it is likelier a damaged row, and skipping would lose the rest.
        if self.unclosed[-1:] != ["SORTTABLES"] or not re.fullmatch(r"[A-Z][A-Z0-9_]{2,60}", fields[0]):
            raise ValueError(f"{fields[0][:20]!r} is neither a row nor a label of a sorting weight table")
        self.warn(f"skipped the unknown section {fields[0]}")
        self.enter("unknown")

    def group_label(self, label: str, arguments: Fields) -> None:
        if self.section not in ("COMPRESSION", "EXCEPTION", *_TRAITS):
            raise ValueError(f"{label} does not belong in this section")
        if not arguments:
            raise ValueError(f"{label} needs a value")
        if label == "SORTGUID":
            self.start_group(arguments[0].lower(), arguments)
        elif label == "LCID":
            self.start_lcid_group(arguments)
        elif not self.groups:
            raise ValueError("LOCALENAME must follow a SORTGUID")
        else:
            self.groups[-1].locales.append(arguments[0])

    def start_lcid_group(self, arguments: Fields) -> None:
        self.old_style = True
        self.start_group(lcid_key(_number(arguments[0], 0xFFFFFFFF)), arguments)

    def start_group(self, key: str, arguments: Fields) -> None:
        if self.has_rows:
            self.enter(self.section)
        tailoring = self.table.tailorings.setdefault(key, Tailoring())
        self.groups.append(tailoring)
        if "HAS_3_BYTE_WEIGHTS" in arguments:
            tailoring.traits.add("three_byte_weights")
        if self.section in _TRAITS:
            tailoring.traits.add(_TRAITS[self.section])
        elif self.section == "COMPRESSION":
            tailoring.contractions.append(self.block)
        elif "LINGUISTIC_CASING" in arguments:
            tailoring.linguistic_exceptions.append(self.block)
        else:
            tailoring.exceptions.append(self.block)

    def weight(self, fields: Fields) -> Weight:
        weight = Weight(*map(_number, fields))
        if weight.script == EXPANSION:
            # Windows' binary files of the old style keep the number in AW, and so their text may.
            in_primary = weight.primary and not weight.diacritic
            index = weight.primary if in_primary else weight.diacritic + (weight.case << 8)
            self.highest_expansion = max(self.highest_expansion, (index, self.line))
            return Weight.of_expansion(min(index, 0xFFFF))
        if max(weight) > 0xFF:
            self.oversized_line = self.oversized_line or self.line
            return Weight(*(part & 0xFF for part in weight))
        return weight

    def default_row(self, fields: Fields) -> None:
        _expect(fields, 5, "a code unit and four weights")
        self.table.default[_unit(fields[0])] = self.weight(fields[1:])

    def exception_row(self, fields: Fields) -> None:
        _expect(fields, 5, "a code unit and four weights")
        self.group_row(fields)

    def contraction_row(self, fields: Fields) -> None:
        if len(fields) - 4 not in _LENGTHS.values():
            raise ValueError(
                f"expected two to eight code units and four weights, but found {len(fields)} fields"
            )
        self.group_row(fields)

    def group_row(self, fields: Fields) -> None:
        self.block[self.group_units(fields[:-4])] = self.weight(fields[-4:])

    def group_units(self, fields: Fields) -> str:
        if not self.groups:
            raise ValueError("a row here must follow a SORTGUID or an LCID")
        self.has_rows = True
        return "".join(map(_unit, fields))

    def removal_row(self, fields: Fields) -> None:
        if not self.overlay:
            raise ValueError("only an overlay can remove a row")
        if self.section != "COMPRESSION":
            _expect([*fields, _REMOVAL], 2, "a code unit and a dash")
        elif len(fields) not in _LENGTHS.values():
            raise ValueError(f"expected two to eight code units before the dash, but found {len(fields)}")
        if self.section == "DEFAULT":
            self.table.default[_unit(fields[0])] = Weight(0, 0, 0, 0)
            return
        units = self.group_units(fields)
        self.block.pop(units, None)
        for tailoring in self.groups:
            tailoring.removed.append(units)

    def trait_row(self, fields: Fields) -> None:
        _expect(fields, 1, "an LCID")
        self.start_lcid_group(fields)

    def expansion_row(self, fields: Fields) -> None:
        _expect(fields, 3, "three code units")
        if len(self.table.expansions) >= 0x8000:
            raise ValueError("there are too many expansions")
        self.table.expansions.append("".join(map(_unit, fields)))

    def compatibility_row(self, fields: Fields) -> None:
        _expect(fields, 2, "two code units")
        self.table.compatibility[_unit(fields[0])] = _unit(fields[1])

    def jamo_row(self, fields: Fields) -> None:
        if len(fields) == 2:
            self.jamo_path = []
            return
        if len(fields) != 7:
            _expect(fields, 6, "a code unit and five or six numbers")
        # The old style lists each tree depth first, and a row's last field counts its whole subtree.
        self.jamo_rows += 1
        self.jamo_path = [state for state in self.jamo_path if state[1] >= self.jamo_rows]
        sequence = (self.jamo_path[-1][0] if self.jamo_path else "") + _unit(fields[0])
        if len(sequence) > 8:
            raise ValueError("a Jamo sequence is longer than eight units")
        row = JamoRow(*(_number(field, 0xFF) for field in fields[1:6]))
        self.table.jamo[sequence] = row
        if len(fields) == 7:
            self.jamo_path.append((sequence, self.jamo_rows + _number(fields[6])))
