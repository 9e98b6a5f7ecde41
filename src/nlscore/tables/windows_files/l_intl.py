"""`l_intl.nls`: the upper-case and lower-case tables."""

from nlscore.tables.weights import UNIT_COUNT, CasePairs
from nlscore.tables.windows_files.cursor import Cursor, File, LayoutError, reading, require


def read_casing(file: File) -> CasePairs:
    with reading(file, "the layout of l_intl.nls") as cursor:
        return case_block(cursor)


def case_block(cursor: Cursor) -> CasePairs:
    require(cursor.number("the case tables", "H") == 1, "the case tables do not start with 1")
    pairs = CasePairs(_table(cursor), _table(cursor))
    require(
        (pairs.upper.get(ord("a")), pairs.lower.get(ord("A"))) == (ord("A"), ord("a")),
        "the case tables do not pair `a` with `A`",
    )
    return pairs


def _table(cursor: Cursor) -> dict[int, int]:
    """Three levels, by a unit's high byte and then by each nibble, lead to the difference to add."""
    size = cursor.number("a case table", "H")
    require(size > 256, "a case table is too small")
    words = [word for (word,) in cursor.rows("H", size - 1, "a case table")]
    pairs = {}
    try:
        for first in range(0, UNIT_COUNT, 16):
            start = words[words[first >> 8] + (first >> 4 & 15)]
            for low in range(16):
                if difference := words[start + low]:
                    pairs[first + low] = (first + low + difference) % UNIT_COUNT
    except IndexError:
        raise LayoutError("an offset leads out of a case table") from None
    return pairs
