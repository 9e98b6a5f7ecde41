"""Fuzzes the decoders, encoders, kernel and table readers with atheris.

Usage: python fuzz/code_pages.py -max_total_time=60
"""

import sys
from array import array
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["nlscore.codepages", "nlscore.tables"]):
    from nlscore import CodePage
    from nlscore.codepages.loading import release_table
    from nlscore.codepages.schemes import lookups, tabular
    from nlscore.codepages.stateful import replay, shifting
    from nlscore.errors import TableError
    from nlscore.tables.compiled.code_page import UNMAPPED, unpack_code_page
    from nlscore.tables.text.code_page import read_code_page
    from nlscore.tables.text.code_set import read_code_sets
    from nlscore.tables.windows_files import code_page as windows_file

NUMBERS = (37, 874, 932, 1200, 12001, 20261, 50220, 50222, 50225, 50229, 52936, 54936, 57002, 65000, 65001)
PAGES = [CodePage(release, number) for release in ("xp", "10") for number in NUMBERS]
HEADS = (
    b"",
    b"CODEPAGE 1\nCPINFO 2 63 63\nMBTABLE 1\n63 63\nWCTABLE 1\n63 63\nDBCSRANGE 1\n",
    b"codepage,unit,bytes\n",
)


def check_conversion(page, data, split):
    text = page.decode(data)
    decoder = page.codec_info().incrementaldecoder("windows")
    assert decoder.decode(data[:split]) + decoder.decode(data[split:], True) == text
    if not page.losses(text) and page.family != "ISCII":
        assert page.decode(page.encode(text)) == text


def check_kernel(table, data):
    for default in (UNMAPPED, table.default_unit):
        arguments = table.singles, table.pairs, default, data
        assert tabular.lookups.decode(*arguments) == lookups.decode(*arguments)
    text = data.decode("utf-8", "replace")
    assert tabular.lookups.encode(table.exact, b"ab", text) == lookups.encode(table.exact, b"ab", text)


def check_replay(page, data):
    memos, text = page._scheme._memos, page.decode(data)[:1000]
    for name, memo, given in (
        ("replay_reading", memos.reading, data[:1000]),
        ("replay_writing", memos.writing, text),
    ):
        arguments = memo.entries, given, 0, memo.root(0)
        assert getattr(shifting.replay, name)(*arguments) == getattr(replay, name)(*arguments)
        if shifting.replay is not replay and len(data) >= 8:
            # The kernel must stay within any entries, not only sound ones.
            getattr(shifting.replay, name)(array("Q", (data * 512)[:4096]), given, 0, 1)


def sound_windows_file(width):
    """The header and decoding tables of a c_NNN.nls. With two bytes, 81 is the lead byte."""
    tables = [*range(256), 0, width - 1]
    if width == 2:
        tables += [256 * (lead == 0x81) for lead in range(256)] + list(range(0x100, 0x200))
    header = [13, 999, width, 63, 63, 63, 63, 0x8181 * (width - 1), 0, 0, 0, 0, 0, len(tables) + 1]
    return array("H", [*header, *tables, 4 * (width - 1)]).tobytes() + b"?\0"[:width] * 0x10000


WINDOWS_FILES = [sound_windows_file(1), sound_windows_file(2)]


def check_windows_file(sound, data):
    """Each three bytes of `data` overwrite one byte near the start."""
    damaged = bytearray(sound)
    for high, low, byte in zip(data[::3], data[1::3], data[2::3], strict=False):
        damaged[(high << 8 | low) % 2048] = byte
    with suppress(TableError):
        check_kernel(windows_file.read_code_page(bytes(damaged), "fuzz"), data)


def fuzz(data):
    if len(data) < 2:
        return
    page, split, data = PAGES[data[0] % len(PAGES)], data[1], data[2:]
    check_conversion(page, data, split)
    if page.family.endswith("byte"):
        check_kernel(release_table(page.profile.rules, page.number), data)
    elif isinstance(page._scheme, shifting.Shifting):
        check_replay(page, data)
    elif page.number == 1200:
        check_windows_file(WINDOWS_FILES[split % 2], data[:12])
    for read in (read_code_page, read_code_sets, unpack_code_page, windows_file.read_code_page):
        with suppress(TableError):
            read(HEADS[split % len(HEADS)] + data, "fuzz")


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
