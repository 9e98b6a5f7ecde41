"""From an allkeys file to a compiled collation element table."""

import hashlib
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain

from nlscore._support.display import code_points
from nlscore.errors import LimitError, TableWarning
from nlscore.tables.compiled.container import Container, pack, pack_integers
from nlscore.tables.text.allkeys import AllKeys, Element, read_allkeys
from nlscore.uca.data.characters import Characters, bundled_characters
from nlscore.uca.data.table import CONTINUES_CONTRACTION, INDEX_SHIFT, KIND, STARTS_CONTRACTION, ElementTable
from nlscore.uca.data.trie import trie_sections
from nlscore.uca.matching import pieces

# Section 10.1.3, table 16.
_UNASSIGNED_BASE = 0xFBC0
_HAN_BASES = {"core han": 0xFB40, "other han": 0xFB80}

_MOST_ELEMENTS = 1 << (32 - INDEX_SHIFT)


@lru_cache(maxsize=4)
def table_from_text(data: bytes, name: str) -> ElementTable:
    """The table that a user's allkeys file spells."""
    allkeys, characters = read_allkeys(data, name), bundled_characters()
    if sum(len(entry.elements) for entry in allkeys.entries.values()) > _MOST_ELEMENTS:
        raise LimitError(f"{name}: a table may have at most {_MOST_ELEMENTS:,} collation elements")
    table = ElementTable(Container(compile_table(allkeys, characters, {}), KIND), characters)
    if dead := list(_dead_entries(allkeys, table)):
        warnings.warn(
            f"{name}, line {allkeys.entries[dead[0]].line}: text is decomposed before it is weighed, so the "
            f"entry for {code_points(dead[0])} has no effect; write it for "
            f"{code_points(characters.nfd(dead[0]))} (entries like it: {len(dead) - 1})",
            TableWarning,
            stacklevel=2,
        )
    return table


def compile_table(allkeys: AllKeys, characters: Characters, provenance: Mapping[str, object]) -> bytes:
    """The container that `ElementTable` reads. Entries that are not in NFD can never match (S1.1)."""
    elements: list[Element] = []
    mappings = {}
    for text, entry in sorted(allkeys.entries.items()):
        if characters.nfd(text) == text:
            mappings[text] = len(elements) << INDEX_SHIFT | len(entry.elements)
            elements += entry.elements
    contractions = {text: mapping for text, mapping in mappings.items() if len(text) > 1}
    longest = max(map(len, contractions), default=1)
    rules = _implicit_rules(allkeys, characters)
    sections = {
        **trie_sections(_character_mappings(mappings, list(rules.values()))),
        "elements": pack_integers("H", chain.from_iterable(elements)),
        "implicit rules": pack_integers("I", chain.from_iterable(rules)),
        "contractions": pack_integers("I", _contraction_rows(contractions, longest)),
    }
    digest = hashlib.sha256(b"".join(sections.values())).hexdigest()[:12]
    return pack(
        KIND, {**provenance, "version": allkeys.version, "digest": digest, "longest": longest}, sections
    )


def _implicit_rules(allkeys: AllKeys, characters: Characters) -> dict[tuple[int, int], list[range]]:
    """The code points under each base and origin. The first rule is for all that are left."""
    rules: dict[tuple[int, int], list[range]] = defaultdict(list, {(_UNASSIGNED_BASE, 0): []})
    rules.update({(base, 0): characters.ranges(name) for name, base in _HAN_BASES.items()})
    assigned = characters.ranges("assigned")
    for span, base in allkeys.implicit_ranges:
        origin = min(other.code_points.start for other in allkeys.implicit_ranges if other.base == base)
        rules[base, origin] += [range(max(span.start, it.start), min(span.stop, it.stop)) for it in assigned]
    return rules


def _character_mappings(mappings: dict[str, int], implicit: list[list[range]]) -> dict[int, int]:
    values: dict[int, int] = defaultdict(int)
    for rule, spans in enumerate(implicit):
        values.update(dict.fromkeys(chain.from_iterable(spans), rule << INDEX_SHIFT))
    values.update({ord(text): mapping for text, mapping in mappings.items() if len(text) == 1})
    for text in mappings:
        for character in text[1:]:
            values[ord(text[0])] |= STARTS_CONTRACTION
            values[ord(character)] |= CONTINUES_CONTRACTION
    return values


def _contraction_rows(contractions: dict[str, int], longest: int) -> Iterator[int]:
    for text, mapping in contractions.items():
        yield from (ord(character) + 1 for character in text)
        yield from [0] * (longest - len(text))
        yield mapping


def _dead_entries(allkeys: AllKeys, table: ElementTable) -> Iterator[str]:
    """The texts whose entry says one thing, and whose decomposition weighs another."""
    for text, entry in allkeys.entries.items():
        nfd = table.characters.nfd(text)
        if nfd != text:
            actual = (element for piece in pieces(nfd, table) for element in piece.elements)
            if list(filter(any, actual)) != list(filter(any, entry.elements)):
                yield text
