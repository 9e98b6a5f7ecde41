"""The c_NNN.nls files of a Windows installation."""

import pickle
import random
import runpy
import struct
from functools import cache
from pathlib import Path

import pytest

from nlscore import CodePage, DecodeFlags, EncodeFlags, WindowsProfile, hooks
from nlscore.codepages.loading import read_table, release_table
from nlscore.errors import TableError
from nlscore.tables.compiled.code_page import LEAD, UNMAPPED
from nlscore.tables.windows_files.code_page import read_code_page
from support import TRUTH, heavy, plugins, run

WINE = Path("/usr/share/wine/nls")
OTHER_READER = TRUTH.parent / "tools" / "nls_layouts.py"
PLANE = "".join(map(chr, range(0x10000)))


def bundled(number):
    return release_table(WindowsProfile("10").rules, number)


def words(values):
    return struct.pack(f"<{len(values)}H", *values)


@cache
def windows_file(number):
    """A bundled page as Windows would hold it."""
    table = bundled(number)
    singles = [unit if unit < UNMAPPED else 0 for unit in table.singles]
    leads = [byte for byte, unit in enumerate(table.singles) if unit == LEAD]
    firsts, lasts = ([lead for lead in leads if lead + side not in leads] for side in (-1, 1))
    glyphs = [table.glyphs.get(byte, singles[byte]) for byte in range(256)] if table.glyphs else []
    body = [*singles, len(glyphs), *glyphs, len(firsts)]
    if leads:
        body += [256 * (1 + leads.index(byte)) if byte in leads else 0 for byte in range(256)]
        pairs = (unit for lead in leads for unit in table.pairs[lead << 8 : lead + 1 << 8])
        body += [table.default_unit if unit == UNMAPPED else unit for unit in pairs]
    body.append(4 if leads else 0)
    codes = [
        table.best_fits.get(unit, table.default_code) if code == UNMAPPED else code
        for unit, code in enumerate(table.exact)
    ]
    defaults = [
        table.default_code,
        table.default_unit,
        singles[table.default_code],
        codes[table.default_unit],
    ]
    ranges = bytes(byte for span in zip(firsts, lasts, strict=True) for byte in span).ljust(12, b"\0")
    head = words([13, number, 1 + bool(leads), *defaults]) + ranges
    return head + words([len(body), *body]) + (words(codes) if leads else bytes(codes))


def assert_alike(page, expected):
    assert page.number == expected.number
    assert page.encode(PLANE) == expected.encode(PLANE)
    assert page.encode(PLANE, EncodeFlags.NO_BEST_FIT_CHARS) == expected.encode(
        PLANE, EncodeFlags.NO_BEST_FIT_CHARS
    )
    codes = range(0x8001, 0x10000) if page.family == "double-byte" else ()
    data = b"".join(code.to_bytes(2, "big") + b" " for code in codes) + bytes(range(256))
    assert page.decode(data) == expected.decode(data)
    assert page.decode(bytes(range(128)), DecodeFlags.USE_GLYPH_CHARS) == expected.decode(
        bytes(range(128)), DecodeFlags.USE_GLYPH_CHARS
    )


@pytest.mark.parametrize("number", [37, 437, 932, 1252, 20127, 20269, 20932])
def test_a_written_file_is_the_page_that_it_was_written_from(number, save):
    page = CodePage.from_file("10", save("any name", windows_file(number)))
    assert_alike(pickle.loads(pickle.dumps(page)), CodePage("10", number))


@pytest.mark.skipif(not OTHER_READER.exists(), reason="the independent reader is not at hand")
@pytest.mark.parametrize("number", [437, 932])
def test_an_independent_reader_agrees(number, save):
    theirs = runpy.run_path(str(OTHER_READER))["codepage"](windows_file(number))
    page = CodePage.from_file("10", save(f"c_{number}.nls", windows_file(number)))

    def spelled(code):
        return code.to_bytes(1 + (code > 0xFF), "big")

    assert (theirs["cp"], theirs["left"]) == (number, 0)
    assert page.encode(PLANE) == b"".join(map(spelled, theirs["encode"]))
    units = {code: unit for code, unit in theirs["decode"].items() if code & 0xFF}
    assert page.decode(b"".join(map(spelled, units))) == "".join(map(chr, units.values()))


@pytest.mark.skipif(not WINE.is_dir(), reason="Debian's libwine is not installed")
@heavy
def test_wines_files_are_the_bundled_pages():
    # Wine's copies of these four are not Windows' own.
    differing = {10005, 10008, 20932, 20949}
    found = set()
    for path in WINE.glob("c_*.nls"):
        table = read_table(path)
        expected = bundled(table.number)
        fits = {unit: code for unit, code in expected.best_fits.items() if code != expected.default_code}
        if (table.singles, table.exact, table.best_fits) != (expected.singles, expected.exact, fits):
            found.add(table.number)
    assert found <= differing
    for number in (437, 932, 950):
        assert_alike(CodePage.from_file("10", WINE / f"c_{number}.nls"), CodePage("10", number))


def test_gaps_are_invalid_and_the_default_is_not(save):
    page = CodePage.from_file("10", save("C_932.NLS", windows_file(932)))
    assert page.decode(b"\0\x81\x45", strict=True) == "\0・"
    with pytest.raises(UnicodeDecodeError):
        page.decode(b"\x81\x7f", strict=True)
    assert [(loss.text, loss.kind.value) for loss in page.losses("?・¥한")] == [
        ("¥", "best fit"),
        ("한", "default"),
    ]


def test_a_plugin_and_the_command_take_one(save):
    path = save("c_437.nls", windows_file(437))

    class Lab:
        nlscore_releases = staticmethod(hooks.hookimpl(lambda: [hooks.Release("lab", "Lab", extends="10")]))
        nlscore_code_pages = staticmethod(hooks.hookimpl(lambda: {999: path}))

    with plugins(Lab):
        assert CodePage("lab", 999).decode(b"\x80") == "Ç"
    assert run("convert", "-f", path.name, stdin=b"\x80", cwd=path.parent).stdout.decode() == "Ç"


@pytest.mark.parametrize(
    ("word", "value", "message"),
    [
        (0, 10, "lacks the header of 13 words"),
        (2, 3, "claims 3 bytes"),
        (3, 0x41, "default character"),
        (7, 0x8081, "ranges of lead bytes"),
        (7, 0x9E81, "not those that have a table"),
        (13, 5, "where its header makes it"),
        (14 + 0x41, 0xFFFF, "U\\+FFFE or U\\+FFFF"),
        (14 + 256, 7, "claims 7 glyphs"),
        (14 + 258 + 0x81, 0xFF00, "runs into the encoding table"),
        (14 + 258 + 0x81, 0x101, "lead byte 81 is out of place"),
        (-0x10001, 0, "not where its header says"),
        (-2, 0x4141, "encodes to 4141"),
    ],
)
def test_a_corrupt_file(word, value, message, save):
    data = bytearray(windows_file(932))
    struct.pack_into("<H", data, 2 * word, value)
    with pytest.raises(TableError, match=rf"c_932\.nls: .*{message}"):
        CodePage.from_file("10", save("c_932.nls", bytes(data)))


def test_every_cut_is_one_clear_error():
    data = windows_file(437)
    for size in [*range(40), *random.Random(1).sample(range(len(data)), 100), len(data) - 1, len(data) + 1]:
        with pytest.raises(TableError, match=r"^x: not a sound Windows code page file"):
            read_code_page((data + b"\0")[:size], "x")
