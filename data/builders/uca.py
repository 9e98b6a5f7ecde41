"""Unicode's default collation table, the properties of characters that UCA needs, and the block names."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain

from builders import Sources
from nlscore.tables.compiled.container import Container, pack, pack_integers
from nlscore.tables.text.allkeys import read_allkeys
from nlscore.tables.text.ucd import CharacterRow, PropertyRange, read_property_ranges, read_unicode_data
from nlscore.uca.data.characters import (
    ATTACHES,
    DIGIT_SHIFT,
    LENGTH_SHIFT,
    OFFSET_SHIFT,
    UNICODE_VERSION,
    Characters,
)
from nlscore.uca.data.compiler import compile_table
from nlscore.uca.data.trie import trie_sections

ALLKEYS, BLOCKS, PROPERTIES, UNICODE_DATA = (
    f"uca/{name}-{UNICODE_VERSION}.txt.xz" for name in ("allkeys", "Blocks", "PropList", "UnicodeData")
)

# UTS #10, section 10.1.3, table 16.
CORE_HAN_BLOCKS = ("CJK Unified Ideographs", "CJK Compatibility Ideographs")

# Besides marks, these extend the character before them (UAX #29): the vowels and final consonants of
# Hangul, the zero width joiner, and the skin tones of emoji.
ALSO_ATTACHING = (
    range(0x1160, 0x1200),
    range(0xD7B0, 0xD7FC),
    range(0x200D, 0x200E),
    range(0x1F3FB, 0x1F400),
)


def build(sources: Sources) -> Iterator[tuple[str, bytes]]:
    blocks = read_property_ranges(sources.read(BLOCKS), BLOCKS)
    names = json.dumps([(span.start, span.stop, name) for span, name in blocks]).encode()
    yield "uca/blocks.nls", pack("blocks", sources.provenance(BLOCKS), {"blocks": names})

    rows = read_unicode_data(sources.read(UNICODE_DATA), UNICODE_DATA)
    properties = read_property_ranges(sources.read(PROPERTIES), PROPERTIES)
    sections = _property_sections(rows, properties) | _range_sections(rows, properties, blocks)
    characters = pack("characters", sources.provenance(UNICODE_DATA, PROPERTIES, BLOCKS), sections)
    yield "uca/characters.nls", characters

    allkeys = read_allkeys(sources.read(ALLKEYS), ALLKEYS)
    provenance = sources.provenance(ALLKEYS, UNICODE_DATA, PROPERTIES, BLOCKS)
    yield "uca/ducet.nls", compile_table(allkeys, Characters(Container(characters, "characters")), provenance)


def _having(ranges: list[PropertyRange], *values: str) -> set[int]:
    return {code_point for span, value in ranges if value in values for code_point in span}


def _property_sections(rows: list[CharacterRow], properties: list[PropertyRange]) -> dict[str, bytes]:
    decompositions = _full_decompositions(rows)
    attaching = {row.code_points.start for row in rows if row.category.startswith("M")}
    attaching.update(_having(properties, "Other_Grapheme_Extend"), *ALSO_ATTACHING)
    # Canonically equivalent texts must have the same boundaries.
    attaching.update(*(parts[1:] for parts in decompositions.values()))
    attaching.update([composed for composed, parts in decompositions.items() if parts[0] in attaching])

    values = dict.fromkeys(attaching, ATTACHES)
    pool: list[int] = []
    for row in rows:
        code_point = row.code_points.start
        value = row.combining_class | (0 if row.digit is None else row.digit + 1) << DIGIT_SHIFT
        if parts := decompositions.get(code_point):
            value |= len(pool) << OFFSET_SHIFT | len(parts) << LENGTH_SHIFT
            pool += parts
        values[code_point] = values.get(code_point, 0) | value
    return {**trie_sections(values), "decompositions": pack_integers("I", pool)}


def _full_decompositions(rows: list[CharacterRow]) -> dict[int, list[int]]:
    steps = {
        row.code_points.start: row.canonical_decomposition for row in rows if row.canonical_decomposition
    }

    def decompose(code_point: int) -> list[int]:
        if code_point not in steps:
            return [code_point]
        return list(chain.from_iterable(map(decompose, steps[code_point])))

    return {code_point: decompose(code_point) for code_point in steps}


def _range_sections(
    rows: list[CharacterRow], properties: list[PropertyRange], blocks: list[PropertyRange]
) -> dict[str, bytes]:
    han, core = _having(properties, "Unified_Ideograph"), _having(blocks, *CORE_HAN_BLOCKS)
    return {
        "assigned": _ranges(chain.from_iterable(row.code_points for row in rows)),
        "core han": _ranges(han & core),
        "other han": _ranges(han - core),
    }


def _ranges(code_points: Iterable[int]) -> bytes:
    ranges: list[list[int]] = []
    for code_point in sorted(code_points):
        if ranges and ranges[-1][1] == code_point:
            ranges[-1][1] += 1
        else:
            ranges.append([code_point, code_point + 1])
    return json.dumps(ranges).encode()
