"""A single- or double-byte code page, and its compiled form.

A code is a byte, or a lead byte times 256 plus a trail byte.
"""

from array import array
from collections.abc import Mapping
from typing import Any, TypeAlias

from attrs import frozen

from nlscore.tables.compiled.container import Container, pack, pack_integers, unpack_integers

UNMAPPED = 0xFFFE
"""In a lookup, no entry. It is also what `codecs.charmap_decode` takes for undefined."""
LEAD = 0xFFFF
"""In `singles`, a lead byte."""

Lookup: TypeAlias = "array[int]"
CodeSets: TypeAlias = dict[int, dict[int, int]]
"""The code of each unit: by page in a table of `BEST_FITS`, and by script byte in that of `ISCII`."""
BEST_FITS, ISCII = "best fit", "ISCII"

_ROW = 256


@frozen(eq=False)
class CodePageTable:
    """`singles` and `glyphs` give a byte's unit, and `pairs`, if there are any, a two-byte code's.

    `exact` gives the code of each unit that decodes to itself again, and `best_fits` those of the others.
    """

    number: int
    title: str
    default_code: int
    default_unit: int
    singles: Lookup
    glyphs: Mapping[int, int]
    pairs: Lookup
    exact: Lookup
    best_fits: Mapping[int, int]


def lookup(entries: Mapping[int, int], size: int = 0x10000) -> Lookup:
    values = array("H", [UNMAPPED]) * size
    for key, value in entries.items():
        values[key] = value
    return values


def code_bytes(code: int) -> bytes:
    return code.to_bytes(2 if code > 0xFF else 1, "big")


def pack_code_page(table: CodePageTable, provenance: Mapping[str, Any]) -> bytes:
    meta = {
        "number": table.number,
        "title": table.title,
        "default_code": table.default_code,
        "default_unit": table.default_unit,
    }
    sections = {
        "singles": pack_integers("H", table.singles),
        "glyphs": _pack_mapping(table.glyphs),
        "pairs": _pack_rows(table.pairs),
        "exact": _pack_rows(table.exact),
        "best_fits": _pack_mapping(table.best_fits),
    }
    return pack("code page", {**meta, **provenance}, sections)


def unpack_code_page(data: bytes, name: str) -> CodePageTable:
    container = Container(data, "code page", name)
    with container.decoding():
        meta = container.meta
        singles = unpack_integers("H", container.section("singles"))
        glyphs = _unpack_mapping(container.section("glyphs"))
        defaults = int(meta["default_code"]), int(meta["default_unit"])
        if len(singles) != _ROW or max(glyphs, default=0) >= _ROW:
            raise ValueError("a byte is out of range")
        if not all(0 <= default < UNMAPPED for default in defaults):
            raise ValueError("a default is out of range")
        return CodePageTable(
            int(meta["number"]),
            str(meta["title"]),
            *defaults,
            singles,
            glyphs,
            _unpack_rows(container.section("pairs")) if LEAD in singles else array("H"),
            _unpack_rows(container.section("exact")),
            _unpack_mapping(container.section("best_fits")),
        )


def pack_code_sets(kind: str, sets: CodeSets, provenance: Mapping[str, Any]) -> bytes:
    return pack(kind, provenance, {str(key): _pack_mapping(codes) for key, codes in sorted(sets.items())})


def unpack_code_sets(kind: str, data: bytes, name: str) -> CodeSets:
    container = Container(data, kind, name)
    with container.decoding():
        return {int(key): _unpack_mapping(container.section(key)) for key in container}


def _pack_mapping(mapping: Mapping[int, int]) -> bytes:
    keys = sorted(mapping)
    return pack_integers("H", [*keys, *(mapping[key] for key in keys)])


def _unpack_mapping(data: bytes) -> dict[int, int]:
    values = unpack_integers("H", data)
    half = len(values) // 2
    return dict(zip(values[:half], values[half:], strict=True))


def _pack_rows(values: Lookup) -> bytes:
    """Each row of 256 that has an entry, after the index of its start. Loading is then a few copies."""
    rows = ((start, values[start : start + _ROW]) for start in range(0, len(values), _ROW))
    return b"".join(pack_integers("H", [start, *row]) for start, row in rows if row.count(UNMAPPED) < _ROW)


def _unpack_rows(data: bytes) -> Lookup:
    rows, values = unpack_integers("H", data), lookup({})
    for place in range(0, len(rows), 1 + _ROW):
        start, row = rows[place], rows[place + 1 : place + 1 + _ROW]
        if start % _ROW or len(row) != _ROW:
            raise ValueError("a row is out of place")
        values[start : start + _ROW] = row
    return values
