"""`sortkey.nls`, `sorttbls.nls` and the ideograph files, as Windows XP and Server 2003 have them."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache

from nlscore.tables.compiled.sort_table import lcid_key
from nlscore.tables.sort_source import Rows, SortSource, Tailoring
from nlscore.tables.weights import EXPANSION, LATIN, UNIT_COUNT, JamoRow, Weight
from nlscore.tables.windows_files.cursor import CONTRACTION_BITS, Cursor, File, reading, require
from nlscore.tables.windows_files.layout import SortFiles

WEIGHTS, TABLES = "sortkey.nls", "sorttbls.nls"

_LAYOUT = "the layout of Windows XP and Server 2003"
_FRENCH = (0x40C).to_bytes(4, "little")
_FIRST_JAMO = 0x1100
_LEAST_BITS = {2: 0x80, 3: 0xC0}  # on the first unit of a contraction of each length

Blocks = list[tuple[int, Rows]]
"""Rows after their LCID. Several LCIDs may share a block, and one may be listed twice."""


def layout_of(tables: File) -> SortFiles:
    """Without version lists, the file opens with the locales that reverse diacritics."""
    return SortFiles.UNVERSIONED if tables.data[4:8] == _FRENCH else SortFiles.VERSIONED


def ideograph_files(tables: File) -> set[str]:
    """The further files that `sorttbls.nls` names."""
    with reading(tables, _LAYOUT) as cursor:
        return set(_lists(cursor, layout_of(tables))[1].values())


def read_sort_tables(files: Mapping[str, File]) -> SortSource:
    with reading(files[TABLES], _LAYOUT) as cursor:
        traits, ideographs = _lists(cursor, layout_of(files[TABLES]))
        source = SortSource(expansions=cursor.expansions())
        contractions = _blocks(cursor, "2I2H", _contractions)
        exceptions = _blocks(cursor, "3I", _exceptions)
        cursor.counted("2B", "the multiple weights", "H")
        source.jamo = _jamo(cursor)  # what follows is left over from the build
    default = _default_weights(files[WEIGHTS])
    source.default = _plain(default)

    def tailoring(lcid: int) -> Tailoring:
        return source.tailorings.setdefault(lcid_key(lcid), Tailoring())

    for lcid, trait in traits:
        tailoring(lcid).traits.add(trait)
    own = dict(_first_listed(exceptions, tailoring))
    for lcid, rows in own.items():
        tailoring(lcid).exceptions.append(_plain(rows))
    found = {name: _ideographs(files[name]) for name in set(ideographs.values()) if name in files}
    for lcid, name in ideographs.items():
        if name in found:
            tailoring(lcid).exceptions.append(found[name])
        else:
            tailoring(lcid).doubt = f"{name} was not found, so ideographs keep their default order"
    for lcid, rows in _first_listed(contractions, tailoring):
        tailoring(lcid).contractions.append(_plain(_announced(rows, own.get(lcid, {}), default)))
    return source


def _lists(cursor: Cursor, layout: SortFiles) -> tuple[list[tuple[int, str]], dict[int, str]]:
    """Each LCID's traits, and the name of its ideograph file."""
    for _ in range(2 * (layout is SortFiles.VERSIONED)):
        cursor.counted("2I", "the version lists")
    traits = [
        (lcid, trait)
        for trait in ("reverse_diacritics", "double_contractions")
        for (lcid,) in cursor.counted("I", "the lists of locales")
    ]
    names = {}
    for lcid, spelt in cursor.counted("I28s", "the list of ideograph files"):
        name = spelt.decode("utf-16-le", "replace").partition("\0")[0].lower().removesuffix(".nls")
        require(name.isascii() and name.replace("_", "").isalnum(), "an ideograph file has no proper name")
        names[lcid] = f"{name}.nls"
    return traits, names


def _blocks(cursor: Cursor, head: str, read: Callable[..., Rows]) -> Blocks:
    """Heads, and then the rows that they point to. The section ends with the furthest of those."""
    heads = cursor.counted(head, "a list of locales' rows")
    require(len(heads) <= 1024, "too many locales have rows of their own")
    start, ends = cursor.at, []

    @cache
    def block(offset: int, *counts: int) -> Rows:
        inner = Cursor(cursor.data, start + 2 * offset)
        rows = read(inner, *counts)
        ends.append(inner.at)
        return rows

    blocks = [(lcid, block(*place)) for lcid, *place in heads]
    cursor.at = max(ends, default=start)
    return blocks


def _contractions(cursor: Cursor, twos: int, threes: int) -> Rows:
    return cursor.contractions(2, twos) | cursor.contractions(3, threes)


def _exceptions(cursor: Cursor, count: int) -> Rows:
    rows = cursor.rows("H4B", count, "the exceptions")
    return {chr(unit): Weight(script, primary, *rest) for unit, primary, script, *rest in rows}


def _first_listed(blocks: Blocks, tailoring: Callable[[int], Tailoring]) -> Iterator[tuple[int, Rows]]:
    first: dict[int, Rows] = {}
    for lcid, rows in blocks:
        if first.setdefault(lcid, rows) != rows:
            tailoring(lcid).doubt = f"{TABLES} lists it twice, and which rows Windows takes is unknown"
    yield from first.items()


def _announced(contractions: Rows, exceptions: Rows, default: Rows) -> Rows:
    """Section 3.1.5.2.6 looks for a contraction only where the bits of its first unit call for it."""

    def bits(unit: str) -> int:
        weight = exceptions.get(unit) or default.get(unit)
        return weight.case & CONTRACTION_BITS if weight else 0

    return {units: row for units, row in contractions.items() if bits(units[0]) >= _LEAST_BITS[len(units)]}


def _plain(rows: Rows) -> Rows:
    """Rows as the text has them: no contraction bits, and an expansion's number out of the primary."""
    return {units: _plain_weight(weight) for units, weight in rows.items()}


def _plain_weight(weight: Weight) -> Weight:
    if weight.script == EXPANSION:
        return Weight.of_expansion(weight.primary)
    return weight._replace(case=weight.case & ~CONTRACTION_BITS) if weight.case & CONTRACTION_BITS else weight


def _default_weights(file: File) -> Rows:
    with reading(file, _LAYOUT) as cursor:
        require(cursor.number("the weights") == 0, "it does not start with four zero bytes")
        cells = cursor.rows("4B", UNIT_COUNT, "the weights")
        cursor.finish()
        require(cells[ord("a")][1] == LATIN, "`a` is not a Latin letter")
    return {
        chr(unit): Weight(script, primary, diacritic, case)
        for unit, (primary, script, diacritic, case) in enumerate(cells)
        if script or primary or diacritic or case or not unit
    }


def _ideographs(file: File) -> Rows:
    with reading(file, _LAYOUT) as cursor:
        [(count, width)] = cursor.rows("2I", 1, "its header")
        require(width in (2, 4), f"its weights have {width} bytes")
        rows = cursor.rows(f"H{width}B", count, "its rows")
        cursor.finish()
    return _plain(
        {chr(unit): Weight(script, primary, *(rest or (2, 2))) for unit, primary, script, *rest in rows}
    )


def _jamo(cursor: Cursor) -> dict[str, JamoRow]:
    roots = cursor.counted("7Bx", "the Jamo", "H")
    transitions = cursor.counted("H6B", "the Jamo transitions", "H")
    require(len(roots) <= 256, "there are too many Jamo")
    rows = {}

    def walk(prefix: str, at: int, count: int, limit: int) -> None:
        """A count covers a whole subtree, which follows depth first."""
        end = at + count
        require(not count or (end <= limit and len(prefix) < 8), "the Jamo transitions are not a tree")
        while at < end:
            unit, *fields, nested = transitions[at]
            rows[prefix + chr(unit)] = JamoRow(*fields)
            walk(prefix + chr(unit), at + 1, nested, end)
            at += 1 + nested

    for unit, (*fields, first, count) in enumerate(roots, _FIRST_JAMO):
        if any(fields) or count:
            rows[chr(unit)] = JamoRow(*fields)
            walk(chr(unit), first, count, len(transitions))
    return rows
