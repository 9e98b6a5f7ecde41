"""`SortDefault.nls`. Its layout is known only from Wine's copy, so all that can be checked is."""

import struct
import uuid
from functools import cache

from nlscore.tables.compiled.container import sort_guids, unpack_integers
from nlscore.tables.sort_source import Rows, SortSource, Tailoring
from nlscore.tables.weights import DEFAULT_SORT_GUID, EXPANSION, UNIT_COUNT, JamoRow, Weight
from nlscore.tables.windows_files.cursor import CONTRACTION_BITS, Cursor, File, reading, require
from nlscore.tables.windows_files.l_intl import case_block

NAME = "sortdefault.nls"

_LAYOUT = "the one layout of SortDefault.nls that nlscore knows"
_HEADER_SIZE = 16
_PAGE = 256
_NO_CONTRACTIONS = 0xFFFFFFFF
_TRAITS = {
    0x01: "three_byte_weights",
    0x10: "reverse_diacritics",
    0x20: "double_contractions",
    0x40: "inverse_casing",
}
_JAMO = [*range(0x1100, 0x1200), *range(0xA960, 0xA97D), *range(0xD7B0, 0xD7C7), *range(0xD7CB, 0xD7FC)]
# The same in every table that is known, from NT 4.0 on.
_WELL_KNOWN = {"a": (14, 2, 2, 2), "A": (14, 2, 2, 18), "é": (14, 33, 14, 2), "-": (6, 130)}


def read_sort_default(file: File) -> SortSource:
    with reading(file, _LAYOUT) as cursor:
        [(weights, cases, types, tables)] = cursor.rows("4I", 1, "its header")
        require(
            weights == _HEADER_SIZE
            and weights + 4 * UNIT_COUNT <= cases <= types <= tables
            and not cases % 4,
            "its header does not hold the offsets of four sections",
        )
        cursor.at = tables
        source = SortSource(sort_version=cursor.number("the sort tables"))
        sorts = cursor.counted("16s5I", "the sorts")
        require(len(sorts) <= 1024, "there are too many sorts")
        source.expansions = cursor.expansions()
        contractions = _contractions(cursor)
        cursor.counted("2B", "the multiple weights")
        source.jamo = _jamo(cursor)
        cursor.finish()

        cells = _Cells(file.data[weights:cases])
        source.default = cells.default()
        for offset in {sort[-1] for sort in sorts}:
            case_block(Cursor(file.data[cases:types], 2 * offset))
        for spelt, flags, block, plain, linguistic, _ in sorts:
            guid = str(uuid.UUID(bytes_le=spelt))
            require(guid not in source.tailorings, f"the sort {guid} is listed twice")
            source.tailorings[guid] = tailoring = Tailoring(traits=_traits(flags))
            if block != _NO_CONTRACTIONS:
                require(block < len(contractions), f"there is no block of contractions number {block}")
                tailoring.contractions.append(contractions[block])
            if plain:
                tailoring.exceptions.append(cells.exceptions(plain))
            if linguistic not in (0, plain):
                tailoring.linguistic_exceptions.append(cells.exceptions(linguistic))
        _check_well_known(source)
    _name_locales(source)
    return source


def _traits(flags: int) -> set[str]:
    require(not flags & ~sum(_TRAITS), f"a sort has the unknown flags {flags & ~sum(_TRAITS):#x}")
    return {trait for bit, trait in _TRAITS.items() if flags & bit}


def _contractions(cursor: Cursor) -> list[Rows]:
    heads = cursor.counted("I2H8H", "the contractions")
    start, blocks = cursor.at, []
    for offset, least, greatest, *counts, spare in heads:
        require(cursor.at == start + 2 * offset and not spare, "the blocks of contractions do not adjoin")
        rows: Rows = {}
        for length, count in enumerate(counts, 2):
            rows |= cursor.contractions(length, count)
        units = "".join(rows)
        require(
            not units or least <= ord(min(units)) <= ord(max(units)) <= greatest,
            "a contraction lies outside the range of its block",
        )
        blocks.append(rows)
    return blocks


def _jamo(cursor: Cursor) -> dict[str, JamoRow]:
    rows = cursor.counted("5B3x", "the Jamo")
    require(len(rows) == len(_JAMO), f"it has {len(rows)} Jamo, not {len(_JAMO)}")
    return {chr(unit): JamoRow(*row) for unit, row in zip(_JAMO, rows, strict=True)}


class _Cells:
    """The default weights, then the sorts' pages of weights and their lists of pages."""

    def __init__(self, data: bytes) -> None:
        self._cells = unpack_integers("I", data)
        self.exceptions = cache(self._exceptions)
        self._weight = cache(_weight)

    def default(self) -> Rows:
        cells = enumerate(self._cells[:UNIT_COUNT])
        return {chr(unit): self._weight(cell) for unit, cell in cells if cell or not unit}

    def _page(self, start: int) -> list[int]:
        require(start + _PAGE <= len(self._cells), "a sort's exceptions lie outside the weights")
        return self._cells[start : start + _PAGE].tolist()

    def _exceptions(self, start: int) -> Rows:
        require(start >= UNIT_COUNT, "a sort's list of pages lies among the default weights")
        rows = {}
        for first, page in zip(range(0, UNIT_COUNT, _PAGE), self._page(start), strict=True):
            if page != first:
                require(page >= UNIT_COUNT, "a sort's page lies among the default weights")
                for unit, cell in enumerate(self._page(page), first):
                    if cell != self._cells[unit]:
                        rows[chr(unit)] = self._weight(cell)
        return rows


def _weight(cell: int) -> Weight:
    """The contraction bits go, since the contractions themselves say where they start."""
    primary, script, diacritic, case = struct.pack("<I", cell)
    return Weight(script, primary, diacritic, case & ~CONTRACTION_BITS)


def _check_well_known(source: SortSource) -> None:
    require(DEFAULT_SORT_GUID in source.tailorings, "the default sort is not among its sorts")
    for unit, known in _WELL_KNOWN.items():
        require(source.default.get(unit, ())[: len(known)] == known, f"`{unit}` lacks its well-known weight")
    script, _, low, high = source.default.get("ß", (0, 0, 0, 0))
    require(
        script == EXPANSION and source.expansions[low | high << 8 :][:1] == ["\0ss"],
        "`ß` does not expand to `ss`",
    )


def _name_locales(source: SortSource) -> None:
    """Windows keeps each locale's GUID in the registry, so the newest published table's are used."""
    for guid, names in sort_guids().items():
        if names:
            absent = Tailoring(doubt=f"the file has no sort {guid}, so the default order is used")
            source.tailorings.setdefault(guid, absent).locales += names
