"""Unicode's allkeys.txt, a collation element table (UTS #10, section 12.1)."""

import re
import sys
from codecs import BOM_UTF8
from typing import NamedTuple

from nlscore.errors import TableError

LONGEST_CONTRACTION = 32
LONGEST_EXPANSION = 255

_COMMENT = re.compile(rb"[#%]")
_HEX = "[0-9A-Fa-f]+"
_VERSION = re.compile(r"@version\s+([0-9]\S{0,31})")
_IMPLICIT = re.compile(rf"@implicitweights\s+({_HEX})\s*\.\.\s*({_HEX})\s*;\s*({_HEX})")
# Tables before 6.3.0 have a fourth weight, which the algorithm does not use.
_ELEMENT = re.compile(rf"\[([.*])({_HEX})\.({_HEX})\.({_HEX})(?:\.{_HEX})?\]")


class Element(NamedTuple):
    """A collation element. A weight of zero is ignored at its level."""

    primary: int
    secondary: int
    tertiary: int
    variable: bool = False


class Entry(NamedTuple):
    line: int
    elements: tuple[Element, ...]


class ImplicitRange(NamedTuple):
    """The assigned characters among `code_points` take implicit weights that start with `base`."""

    code_points: range
    base: int


class AllKeys(NamedTuple):
    version: str
    implicit_ranges: list[ImplicitRange]
    entries: dict[str, Entry]


def read_allkeys(data: bytes, name: str) -> AllKeys:
    """Parse a table. `name` is for messages."""
    table = AllKeys("", [], {})
    for number, raw in enumerate(data.removeprefix(BOM_UTF8).splitlines(), 1):
        line = _COMMENT.split(raw, maxsplit=1)[0].strip().decode("ascii", "replace")
        try:
            if line.startswith("@version"):
                table = table._replace(version=_parts(_VERSION, line, "@version 17.0.0")[0])
            elif line.startswith("@implicitweights"):
                _add_implicit_range(table.implicit_ranges, line)
            elif line.startswith("@"):
                raise ValueError(f"unknown directive {line[:40]!r}")
            elif line:
                _add_entry(table.entries, line, number)
        except ValueError as error:
            raise TableError(f"{name}, line {number}: {error}") from error
    if not table.entries:
        raise TableError(f"{name}: no collation elements, so this is not an allkeys file")
    return table


def _parts(pattern: re.Pattern[str], text: str, example: str) -> tuple[str, ...]:
    if match := pattern.fullmatch(text):
        return match.groups()
    raise ValueError(f"expected the like of {example!r}, not {text[:40]!r}")


def _add_implicit_range(ranges: list[ImplicitRange], line: str) -> None:
    first, last, base = _parts(_IMPLICIT, line, "@implicitweights 17000..187FF; FB00")
    added = ImplicitRange(range(_code_point(first), _code_point(last) + 1), _weight(base))
    if not added.code_points or not added.base:
        raise ValueError("implicit weights need a rising range and a base above zero")
    if len(ranges) == 256:
        raise ValueError("more than 256 ranges of implicit weights")
    ranges.append(added)
    family = [span for span, other_base in ranges if other_base == added.base]
    if max(span.stop for span in family) - min(span.start for span in family) > 0x8000:
        raise ValueError(f"the ranges with base {added.base:04X} span more than 32,768 code points")


def _add_entry(entries: dict[str, Entry], line: str, number: int) -> None:
    left, semicolon, right = line.partition(";")
    code_points = left.split(maxsplit=LONGEST_CONTRACTION)
    if not (semicolon and code_points):
        raise ValueError(f"expected code points, ';' and collation elements, not {line[:40]!r}")
    if len(code_points) > LONGEST_CONTRACTION:
        raise ValueError(f"a contraction may have at most {LONGEST_CONTRACTION} characters")
    characters = "".join(chr(_code_point(digits)) for digits in code_points)
    if characters in entries:
        raise ValueError(f"{' '.join(code_points)} already has an entry, on line {entries[characters].line}")
    entries[characters] = Entry(number, _elements(right))


def _elements(field: str) -> tuple[Element, ...]:
    if field.count("]") > LONGEST_EXPANSION:
        raise ValueError(f"an entry may have at most {LONGEST_EXPANSION} collation elements")
    return tuple(map(_element, "".join(field.split()).replace("][", "] [").split(" ")))


def _element(text: str) -> Element:
    mark, primary, secondary, tertiary = _parts(_ELEMENT, text, "[.06D9.0020.0008]")
    element = Element(_weight(primary), _weight(secondary), _weight(tertiary), mark == "*")
    if element.variable and not element.primary:  # section 5, WF3
        raise ValueError(f"the variable element {text[:40]} has no primary weight")
    return element


def _code_point(digits: str) -> int:
    if not re.fullmatch(_HEX, digits) or int(digits, 16) > sys.maxunicode:
        raise ValueError(f"{digits[:40]!r} is not a code point")
    return int(digits, 16)


def _weight(digits: str) -> int:
    if int(digits, 16) > 0xFFFF:
        raise ValueError(f"the weight {digits[:40]} is above FFFF")
    return int(digits, 16)
