"""Upper-case tables: text files of pairs, the tables of NTFS and exFAT volumes, and the compiled form."""

from collections.abc import Mapping, Sequence
from typing import Any

from nlscore.errors import TableError
from nlscore.tables.compiled.container import MAGIC, Container, pack, pack_integers, unpack_integers
from nlscore.tables.source import records
from nlscore.tables.weights import UNIT_COUNT

KIND = "upper-case"
UPCASE_BYTES = 2 * UNIT_COUNT
_RUN = 0xFFFF


def read_upcase(data: bytes, name: str) -> dict[int, int]:
    """NTFS's `$UpCase` or exFAT's up-case table: the upper case of each unit, little-endian."""
    uppers: Sequence[int] = () if len(data) % 2 or len(data) > UPCASE_BYTES else unpack_integers("H", data)
    if len(uppers) != UNIT_COUNT:
        uppers = _expanded(uppers)
    if len(uppers) != UNIT_COUNT:
        raise TableError(
            f"{name}: an $UpCase file has {UPCASE_BYTES:,} bytes, and this has {len(data):,}; "
            f"nor is it a compressed table of exFAT, which stands for exactly {UNIT_COUNT:,} units"
        )
    # Every volume maps these so. A blank or byte-swapped file would otherwise give nonsense.
    if [uppers[ord(unit)] for unit in "aA0"] != list(b"AA0"):
        raise TableError(f"{name}: not an $UpCase file, since it does not map `a` to `A`")
    return {unit: upper for unit, upper in enumerate(uppers) if upper != unit}


def _expanded(words: Sequence[int]) -> list[int]:
    """In exFAT, FFFF and a count stand for that many unchanged units. A last FFFF is U+FFFF's own entry."""
    uppers: list[int] = []
    rest = iter(words)
    for word in rest:
        if word == _RUN and (count := next(rest, None)) is not None:
            uppers += range(len(uppers), len(uppers) + count)
        else:
            uppers.append(word)
        if len(uppers) > UNIT_COUNT:
            break
    return uppers


def read_pairs(data: bytes, name: str) -> dict[int, int]:
    pairs = {}
    for line, fields in records(data):
        try:
            unit, upper = (range(UNIT_COUNT).index(int(field, 16)) for field in fields)
        except ValueError:
            raise TableError(f"{name}, line {line}: expected two code units, such as 0x0061 0x0041") from None
        pairs[unit] = upper
    return pairs


def compile_pairs(pairs: Mapping[int, int], provenance: Mapping[str, Any]) -> bytes:
    return pack(
        KIND, provenance, {"pairs": pack_integers("H", (unit for pair in pairs.items() for unit in pair))}
    )


def read_upper_case_table(data: bytes, name: str) -> dict[int, int]:
    """A table in any of the three forms."""
    if data.startswith(MAGIC):
        container = Container(data, KIND)
        with container.decoding():
            units = unpack_integers("H", container.section("pairs"))
            return dict(zip(units[::2], units[1::2], strict=True))
    return read_upcase(data, name) if data.startswith((b"\0\0", b"\xff\xff")) else read_pairs(data, name)
