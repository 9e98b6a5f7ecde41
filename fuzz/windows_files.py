"""Fuzzes the readers of Windows' binary sort files, and the compiler on whatever they accept.

Usage: python fuzz/windows_files.py -max_total_time=60
"""

import struct
import sys
import uuid
from contextlib import suppress
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

# Not the loops over every unit, which would take most of the time.
with atheris.instrument_imports(include=["nlscore.tables.windows_files.cursor"]):
    from nlscore.errors import TableError
    from nlscore.tables.store.cache import open_uncached
    from nlscore.tables.text.sort_weights import read_sort_table
    from nlscore.tables.weights import DEFAULT_SORT_GUID
    from nlscore.tables.windows_files.cursor import File
    from support.tables import table_text
    from support.windows_files import casing_file, cell, counted, default_rows, xp_files

SOURCE = read_sort_table(
    table_text(
        "0x0061 14 2 2 2\n0x0041 14 2 2 18\n0x00e9 14 33 14 2\n0x002d 6 130 2 18\n0x0073 14 145 2 2\n",
        "REVERSEDIACRITICS\n0x40c\nEXPANSION\n0x00df 0x0073 0x0073\n"
        "COMPRESSION\nLCID 0x405\n0x0061 0x0073 14 5 2 2\n0x0061 0x0073 0x0073 14 4 2 2\n"
        "EXCEPTION\nLCID 0x404\n0x0062 2 0 0 0\n0x4e00 158 11 2 2\n"
        "JAMOSORT\n0x1100 3\n0x1100 1 0 0 0 3 2\n0x1100 1 1 20 27 5 1\n0x1101 1 1 20 27 6 0\n",
    ).encode(),
    "seed",
)
CASING = casing_file({ord("a"): ord("A")})
WEIGHTS_END = 16 + 4 * 0x10000


def sort_default():
    """One sort, with one page of exceptions and one contraction."""
    weights = bytearray(4 * 0x10000)
    for unit, weight in default_rows(SOURCE).items():
        weights[4 * ord(unit) : 4 * ord(unit) + 4] = cell(weight)
    weights += struct.pack("<256I", 0x10100, *range(256, 0x10000, 256)) + weights[:1024]
    cases = 16 + len(weights)
    tables = cases + len(CASING)
    return b"".join(
        [
            struct.pack("<4I", 16, cases, tables, tables) + weights + CASING + struct.pack("<I", 0x60305),
            counted("16s5I", [(uuid.UUID(DEFAULT_SORT_GUID).bytes_le, 0x10, 0, 0x10000, 0, 0)]),
            counted("2H", [(0x73, 0x73)]),
            counted("I2H8H", [(0, 0x61, 0x73, 1, *[0] * 7)]) + b"a\0s\0" + cell((14, 5, 2, 2)),
            counted("2B", []) + counted("8B", [(0,) * 8] * 357),
        ]
    )


OLD, NEW = xp_files(SOURCE) | {"l_intl.nls": CASING}, sort_default()
TABLES = struct.unpack_from("<I", NEW, 12)[0]
# The files, the one to damage, and the part of it that holds structure.
TARGETS = [
    (OLD, "sorttbls.nls", 0, 300),
    (OLD, "sorttbls.nls", len(OLD["sorttbls.nls"]) - 960, len(OLD["sorttbls.nls"]) - 928),
    (xp_files(SOURCE, versioned=True), "sorttbls.nls", 0, 320),
    (OLD, "sortkey.nls", 0, 1024),
    (OLD, "big5.nls", 0, 12),
    (OLD, "l_intl.nls", 0, 600),
    *(
        ({"sortdefault.nls": NEW}, "sortdefault.nls", start, start + size)
        for start, size in ((0, 16), (WEIGHTS_END, 2048), (TABLES, 110))
    ),
]


def compiled(files):
    return open_uncached({name: File(name, data) for name, data in files.items()}, "fuzz")


def fuzz(data):
    source = atheris.FuzzedDataProvider(data)
    files, name, first, last = source.PickValueInList(TARGETS)
    start, patch = source.ConsumeIntInRange(first, last), source.ConsumeBytes(source.ConsumeIntInRange(1, 6))
    rest = source.PickValueInList([start + len(patch)] * 6 + [start, len(files[name])])
    with suppress(TableError):
        compiled(files | {name: files[name][:start] + patch + files[name][rest:]})


if __name__ == "__main__":
    for whole, *_ in TARGETS:
        compiled(whole)
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
