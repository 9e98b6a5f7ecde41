"""Fuzzes the sort table's reader, the loader of compiled tables, and the kernel on whatever they accept.

Usage: python fuzz/sort_tables.py -max_total_time=60
"""

import sys
import warnings
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["nlscore.tables", "nlscore.collation"]):
    from nlscore import SortFlags, WindowsProfile
    from nlscore.collation._kernel import Kernel
    from nlscore.collation.engine import LinguisticEngine
    from nlscore.collation.settings import make_settings
    from nlscore.errors import TableError
    from nlscore.tables.compiled.container import Container, pack
    from nlscore.tables.compiled.sort_table import SortTable, compile_sort_table, load_order
    from nlscore.tables.compiled.upper_case import read_upper_case_table
    from nlscore.tables.text.sort_weights import read_sort_table

SEED = b"""SORTKEY
DEFAULT 9
0x0061 14 2 2 2
0x0062 3 1 2 39
0x0063 3 10 2 7
0x002d 6 130 2 3
0x0031 13 26 2 2
0x0301 1 0 12 0
0x1100 4 170 2 2
0x4e2d 5 60 151 2
0xe000 169 3 4 2
ENDSORTKEY
SORTTABLES
DOUBLECOMPRESSION 1
0x412
EXPANSION 1
0x00e6 0x0061 0x0301
COMPATIBILITY 1
0x0064 0x00e6
COMPRESSION 1
LCID 0x412
TWO 1
0x0061 0x0062 14 7 2 2
EXCEPTION 1
LCID 0x412
0x0065 2 0 0 0
JAMOSORT 1
0x1100 2
0x1100 1 0 0 0 3 1
0x1100 1 1 20 27 5 0
ENDSORTTABLES
"""
ALPHABET = "abcde-1\u0301\u1100\u1161\u4e2d\ue000æ\0"
COMPILED = Container(compile_sort_table(read_sort_table(SEED, "seed"), ""), "sort")
RULES = [WindowsProfile(release).rules for release in ("xp", "7", "11")]
ODD_VALUES = [None, -1, 1 << 70, "", "0", [], [[]], {}, {"traits": 1}, [{}], {"a": -9}, {"a": 0.5}, 1.5]


def spliced(source, data):
    start = source.ConsumeIntInRange(0, len(data))
    return (
        data[:start]
        + source.ConsumeBytes(source.ConsumeIntInRange(0, 12))
        + data[start + source.ConsumeUInt(1) % 8 :]
    )


def from_damaged_text(source):
    return compile_sort_table(read_sort_table(spliced(source, SEED), "fuzz"), "")


def from_damaged_section(source):
    """Checksums are made afresh, so that the damage reaches the loader."""
    sections = {name: COMPILED.section(name) for name in COMPILED}
    name = source.PickValueInList(list(sections))
    return pack("sort", COMPILED.meta, sections | {name: spliced(source, sections[name])})


def from_damaged_index(source):
    meta, odd = dict(COMPILED.meta), source.PickValueInList(ODD_VALUES)
    if source.ConsumeBool():
        meta[source.PickValueInList(sorted(meta))] = odd
    else:
        meta["orders"] = [meta["orders"][0] | {source.PickValueInList(sorted(meta["orders"][0])): odd}]
    return pack("sort", meta, {name: COMPILED.section(name) for name in COMPILED})


def fuzz(data):
    source = atheris.FuzzedDataProvider(data)
    with suppress(TableError):
        read_upper_case_table(data, "fuzz")
    try:
        table = SortTable(
            source.PickValueInList([from_damaged_text, from_damaged_section, from_damaged_index])(source)
        )
        order = load_order((table,), (table.order_index("0x412"),), source.ConsumeBool())
        flags = SortFlags(source.ConsumeUInt(4) & sum(SortFlags))
        engine = LinguisticEngine(make_settings(order, flags, source.PickValueInList(RULES), 0x412))
        kernel = Kernel(engine, None, 1000, **engine.kernel_options())
    except TableError:
        return
    a, b = ("".join(ALPHABET[byte % len(ALPHABET)] for byte in source.ConsumeBytes(12)) for _ in range(2))
    assert kernel.sort_key(a) == engine.sort_key(a)
    assert kernel.compare(a, b) == engine.compare(a, b)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
