"""Fuzzes the decoders, encoders, kernel and table readers with atheris.

Usage: python fuzz/code_pages.py -max_total_time=60
"""

import sys
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["nlscore.codepages", "nlscore.tables"]):
    from nlscore import CodePage
    from nlscore.codepages.loading import release_table
    from nlscore.codepages.schemes import lookups, tabular
    from nlscore.errors import TableError
    from nlscore.tables.compiled.code_page import UNMAPPED, unpack_code_page
    from nlscore.tables.text.code_page import read_code_page
    from nlscore.tables.text.code_set import read_code_sets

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


def fuzz(data):
    if len(data) < 2:
        return
    page, split, data = PAGES[data[0] % len(PAGES)], data[1], data[2:]
    check_conversion(page, data, split)
    if page.family.endswith("byte"):
        check_kernel(release_table(page.profile.rules, page.number), data)
    for read in (read_code_page, read_code_sets, unpack_code_page):
        with suppress(TableError):
            read(HEADS[split % len(HEADS)] + data, "fuzz")


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
