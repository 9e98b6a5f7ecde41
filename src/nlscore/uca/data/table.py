"""A compiled collation element table (UTS #10, section 3.4)."""

from functools import cache, cached_property

from nlscore.tables.compiled.container import Container, bundled, unpack_integers
from nlscore.tables.text.allkeys import Element
from nlscore.uca.data.characters import Characters, bundled_characters
from nlscore.uca.data.trie import Trie
from nlscore.uca.memo import Memo

KIND = "collation elements"

# The fields of a mapping. kernel/tables.h has the same.
COUNT_MASK = 0xFF  # how many elements; none means implicit weights
STARTS_CONTRACTION = 1 << 8
CONTINUES_CONTRACTION = 1 << 9
INDEX_SHIFT = 10  # the first element, or the rule for implicit weights

COMMON_SECONDARY = 0x20
COMMON_TERTIARY = 0x02


class ElementTable:
    """The trie holds each character's mapping, which points into `elements` or `implicit_rules`.

    An element is four 16-bit integers, and a rule is a base weight and the code point to count from.
    `contraction_rows` is sorted. A row has `longest` code points, each plus one and padded with zeros,
    and then a mapping.
    """

    def __init__(self, container: Container, characters: Characters) -> None:
        self.characters = characters
        with container.decoding():
            self.version = str(container.meta["version"])
            self.digest = str(container.meta["digest"])
            self.longest = int(container.meta["longest"])
            self.trie = Trie(container)
            self.elements = unpack_integers("H", container.section("elements"))
            self.implicit_rules = unpack_integers("I", container.section("implicit rules"))
            self.contraction_rows = unpack_integers("I", container.section("contractions"))
        self.elements_of = Memo(self._elements_of)

    @cached_property
    def contractions(self) -> dict[str, tuple[Element, ...]]:
        rows, width = self.contraction_rows, self.longest + 1
        contractions = {}
        for start in range(0, len(rows), width):
            *cells, mapping = rows[start : start + width]
            contractions["".join(chr(cell - 1) for cell in cells if cell)] = self._listed(mapping)
        return contractions

    @cached_property
    def contraction_prefixes(self) -> frozenset[str]:
        """Each text that more characters can make into a contraction."""
        return frozenset(text[:end] for text in self.contractions for end in range(1, len(text)))

    @cached_property
    def number_primary(self) -> int:
        """The weight that opens a number under numeric order: the one below the digit zero's."""
        return max(self.elements_of["0"][0].primary - 1, 1)

    def continues_contraction(self, character: str) -> bool:
        return bool(self.trie[ord(character)] & CONTINUES_CONTRACTION)

    def lists(self, character: str) -> bool:
        """Whether the character has an entry, and so needs no implicit weights."""
        return bool(self.trie[ord(character)] & COUNT_MASK)

    def _elements_of(self, character: str) -> tuple[Element, ...]:
        mapping = self.trie[ord(character)]
        return self._listed(mapping) or self._implicit(ord(character), mapping >> INDEX_SHIFT)

    def _listed(self, mapping: int) -> tuple[Element, ...]:
        first = mapping >> INDEX_SHIFT
        rows = (self.elements[4 * i : 4 * i + 4] for i in range(first, first + (mapping & COUNT_MASK)))
        return tuple(Element(row[0], row[1], row[2], bool(row[3])) for row in rows)

    def _implicit(self, code_point: int, rule: int) -> tuple[Element, ...]:
        """Section 10.1.3. A surrogate weighs as an unassigned code point (section 10.1.1)."""
        base, origin = self.implicit_rules[2 * rule : 2 * rule + 2]
        high, low = split_large(code_point - origin, base)
        return Element(high, COMMON_SECONDARY, COMMON_TERTIARY), Element(low, 0, 0)


def split_large(value: int, base: int = 1) -> tuple[int, int]:
    """Two non-zero weights that order as a value too large for one does (section 9.2)."""
    return base + (value >> 15), value & 0x7FFF | 0x8000


@cache
def ducet() -> ElementTable:
    return ElementTable(Container(bundled("uca/ducet.nls"), KIND), bundled_characters())
