"""Microsoft's file format, and the hooks through which releases differ."""

import pickle
import random
from contextlib import suppress

import pytest

from nlscore import CodePage, EncodeFlags, hooks
from nlscore.errors import TableError, UnknownNameError, UnsupportedError
from nlscore.tables.compiled.code_page import pack_code_page, unpack_code_page
from nlscore.tables.text.code_page import read_code_page
from support import heavy, plugins, run

PAGE = """CODEPAGE 999 ; Tiny
CPINFO 2 0x3f 0x30fb
MBTABLE 2
0x3f 0x003f
0x41 0x0041 ; caf\xe9
DBCSRANGE 2
0x81 0x81
DBCSTABLE 1
0x40 0x3042
0x90 0x91
DBCSTABLE 0
DBCSTABLE 1
0x40 0x3044
WCTABLE 5
0x003f 0x003f
0x0041 0x0041
0x00c0 0x0041
0x3042 0x8140
0x3044 0x9140
ENDCODEPAGE
\x1a"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "999.txt").write_text(PAGE, "latin-1")
    return tmp_path / "999.txt"


def lab(**answers):
    """A plugin with one release, `lab`, which differs from Windows 10 by these answers."""
    answers["releases"] = [hooks.Release("lab", "Lab", extends="10")]

    def hook(answer):
        return hooks.hookimpl(lambda: answer)

    return type(
        "Lab", (), {f"nlscore_{name}": staticmethod(hook(answer)) for name, answer in answers.items()}
    )


def test_a_users_page(path):
    page = pickle.loads(pickle.dumps(CodePage.from_file("10", path)))
    assert (page.number, page.title, page.family) == (999, "Tiny", "double-byte")
    assert page.encode("AÀあいB") == b"AA\x81\x40\x91\x40?"
    assert page.decode(b"A\x81\x40\x90\x40\x91\x40B") == "Aあ・い・"
    assert run("convert", "--from", path, stdin=b"\x91\x40").stdout.decode() == "い"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0x41 0x0041", "0x141 0x0041", "line 5: 0x141 is above 0xff"),
        ("0x41 0x0041", "0x41 A", "line 5: 'A' is not a number"),
        ("0x41 0x0041", "0x41", "line 5: expected 2 numbers"),
        ("MBTABLE 2", "MBTABLE 3", "line 6: MBTABLE lacks 1"),
        ("MBTABLE", "MBTABEL", "line 3: unknown tag"),
        ("0x90 0x91", "0x90 0x90", "line 12: this DBCSTABLE has no lead byte"),
        ("0x90 0x91", "0x80 0x91", "line 10: ranges of lead bytes must rise"),
        ("0x3044 0x9140\nENDCODEPAGE", "", "WCTABLE lacks 1"),
        ("CPINFO 2 0x3f 0x30fb", "", "needs CODEPAGE, CPINFO"),
    ],
)
def test_a_malformed_file(old, new, message):
    with pytest.raises(TableError, match=f"^x.txt.*{message}"):
        read_code_page(PAGE.replace(old, new).encode("latin-1"), "x.txt")


@heavy
def test_damage_gives_a_table_error_or_a_working_page(path):
    chance, text = random.Random(1), path.read_bytes()
    compiled = pack_code_page(read_code_page(text, "x"), {})
    assert unpack_code_page(compiled, "x").best_fits == {0xC0: 0x41}
    for data in [text, compiled] * 150:
        cut = chance.randrange(len(data))
        path.write_bytes(
            data[:cut] + bytes([chance.choice(b"0189fx \n")]) + data[cut + chance.randrange(3) :]
        )
        with suppress(TableError):
            page = CodePage.from_file("10", path)
            assert page.decode(page.encode("Aあ中") + bytes(range(256)))


def test_a_plugin_adds_and_replaces_pages(path):
    with plugins(lab(code_pages={999: path, 1252: path})):
        assert CodePage("lab", 999).encode("あ") == CodePage("lab", 1252).encode("あ") == b"\x81\x40"
        assert CodePage("10", 1252).encode("あ") == b"?"
        with pytest.raises(UnknownNameError):
            CodePage("10", 999)


def test_best_fits_came_with_server_2022():
    assert [CodePage(release, 437).encode("\u2012") for release in ("10", "2022", "11")] == [b"?", b"-", b"-"]
    assert CodePage("2022", 437).encode("\u2012", EncodeFlags.NO_BEST_FIT_CHARS) == b"?"


def test_a_plugin_gives_best_fits_as_text(tmp_path):
    good, bad = tmp_path / "good.csv", tmp_path / "bad.csv"
    good.write_text("codepage,unit,bytes\n1252,4E2D,23\n1252,0041,42\n")
    bad.write_text("codepage,unit,bytes\n1252,4E2D\n")
    with plugins(lab(best_fit_additions=[good])):
        assert CodePage("lab", 1252).encode("中A") == b"#A"
    with plugins(lab(best_fit_additions=[bad])), pytest.raises(TableError, match=r"bad\.csv, line 2"):
        CodePage("lab", 1252)


def test_utf8_changed_with_vista():
    old, new = CodePage("2003", 65001), CodePage("vista", 65001)
    assert (old.encode("\ud800"), new.encode("\ud800")) == (b"\xed\xa0\x80", b"\xef\xbf\xbd")
    assert (old.decode(b"a\xff\xed\xa0\x80"), new.decode(b"a\xff\xed\xa0\x80")) == (
        "a\ud800",
        "a" + "\ufffd" * 3,
    )
    with pytest.raises(UnsupportedError, match="ERR_INVALID_CHARS on Windows Server 2003"):
        old.encode("a", EncodeFlags.ERR_INVALID_CHARS)


def test_a_lone_lead_byte_changed_with_vista():
    assert CodePage("2003", 932).decode(b"\x81\0a\x81") == "\0a\0"
    assert CodePage("vista", 932).decode(b"\x81\0a\x81") == "・\0a・"
