"""The files of Windows XP and Server 2003."""

import json
import pickle
import runpy
import shutil
import warnings

import pytest

from nlscore import Collator, WindowsProfile
from nlscore.errors import ApproximateTableError, ApproximateTableWarning, NlsError, TableError, TableWarning
from nlscore.installing import add_table, remove_table
from nlscore.tables.compiled.sort_table import load_order
from nlscore.tables.source import read_source
from nlscore.tables.text.sort_weights import read_sort_table
from nlscore.tables.weights import EXPANSION
from support import ROOT, TRUTH, heavy, run
from support.tables import BACKWARDS, table_text
from support.windows_files import casing_file, default_rows, merged, write_disk, xp_files

pytestmark = pytest.mark.usefixtures("home")

ROUGH_READERS = TRUTH.parent / "tools" / "nls_layouts.py"
SMALL = table_text(
    BACKWARDS + "0x0071 14 40 2 2\n0x4e00 158 9 2 2\n0x4e01 158 10 2 2\n",
    """REVERSEDIACRITICS
0x40c
EXPANSION
0x00e6 0x0061 0x0062
0x00fc 0x0062 0x0063
COMPRESSION
LCID 0x405
LCID 0x452
0x0061 0x0062 14 5 2 2
0x0061 0x0062 0x0063 14 4 2 2
EXCEPTION
LCID 0x10411
LCID 0x203b
0x0061 14 3 2 2
LCID 0x404
0x4e00 158 11 2 2
LCID 0x10407
0x0071 2 0 1 0
""",
)


@pytest.fixture(scope="module")
def small():
    files = xp_files(read_sort_table(SMALL.encode(), "small"), unannounced=[0x452], listed_twice=[0x203B])
    return files | {"l_intl.nls": casing_file({ord("a"): ord("A"), ord("ß"): ord("S")})}


@pytest.fixture
def disk(tmp_path, small):
    return write_disk(tmp_path / "disk", small)


@pytest.fixture(scope="module")
def stand_in():
    return read_sort_table(read_source(ROOT / "data/sources/sort/nt4-2003-stand-in.txt.xz"), "stand-in")


@pytest.fixture(scope="module")
def whole(stand_in):
    return xp_files(stand_in, versioned=True)


def primaries(profile, text, locale="en-US"):
    return Collator(profile, locale).sort_key(text).partition(b"\x01")[0].hex()


@heavy
def test_files_give_the_keys_of_the_table_that_they_were_written_from(tmp_path, stand_in, whole):
    profile = WindowsProfile(table=write_disk(tmp_path, whole))
    assert (profile.name, profile.table.fidelity) == ("2003", "unverified")
    tables = profile.table.layers(), WindowsProfile("2003").table.layers()[:1]
    for key in ("default", *stand_in.tailorings):
        read, written = (load_order(layers, (layers[0].order_index(key),), False) for layers in tables)
        assert read.contractions == {units: w for units, w in written.contractions.items() if len(units) <= 3}
        assert read.jamo.rows == written.jamo.rows
        assert read._replace(contractions=0, jamo=0) == written._replace(contractions=0, jamo=0), key
    text = "Ærø ch ddzs côté-ü ß 中丁가 \u1100\u1100\u1161\u11a8 カー"
    for locale in ("en-US", "da-DK", "hu-HU", "fr-FR", "ko-KR", "zh-TW", "de-DE_phoneb"):
        assert Collator(profile, locale).sort_key(text) == Collator("2003", locale).sort_key(text)


@pytest.mark.skipif(not ROUGH_READERS.exists(), reason="the independent readers are not at hand")
def test_independent_readers_find_the_same_rows(stand_in, whole, small):
    rough = runpy.run_path(str(ROUGH_READERS))
    cells, tables = rough["sortkey"](whole["sortkey.nls"]), rough["sorttbls"](whole["sorttbls.nls"])
    for unit, weight in default_rows(stand_in).items():
        assert cells[ord(unit)] == ((EXPANSION, weight[2], 0, 0) if weight[0] == EXPANSION else weight)
    for lcid, rows in tables["comp"]:
        expected = merged(stand_in.tailorings[hex(lcid)].contractions)
        found = {"".join(map(chr, units)): weight for units, weight in rows}
        assert found == {units: weight for units, weight in expected.items() if len(units) <= 3}
    assert (tables["left"], tables["reverse"][0], tables["nlsversion"]) == (928, 0x40C, [(1, 0)])
    assert len(tables["transitions"]) == 1 + sum(len(units) > 1 for units in stand_in.jamo)
    assert rough["ideographs"](small["big5.nls"]) == [(0x4E00, (158, 11))]
    assert [lcid for lcid, _ in rough["sorttbls"](small["sorttbls.nls"])["exc"]].count(0x203B) == 2
    assert rough["case_tables"](rough["words"](small["l_intl.nls"]))[0] == {0x61: 0x41, 0xDF: 0x53}


@pytest.mark.parametrize("part", ["", "WINDOWS", "WINDOWS/system32", "WINDOWS/system32/Sortkey.Nls"])
def test_any_part_of_the_path_will_do(disk, part):
    profile = WindowsProfile(table=disk / part, exact=True)
    assert (profile.name, primaries(profile, "一", "zh-TW")) == ("xp", "9e0b")
    assert pickle.loads(pickle.dumps(profile)) == profile


@pytest.mark.parametrize(
    ("locale", "text", "expected"),
    [
        ("en-US", "æ", "0e1e0e14"),
        ("de-DE_phoneb", "q", "0e140e0a"),
        ("cs-CZ", "abcab", "0e040e05"),
        ("cy-GB", "ab", "0e1e0e14"),  # no bits announce its contractions
        (0x10411, "a", "0e03"),
        ("0x20C04", "一", "9e0b"),
    ],
)
def test_the_traps(disk, locale, text, expected):
    assert primaries(WindowsProfile(table=disk), text, locale) == expected


def test_a_listed_lcid_is_a_locale_like_any_other(disk):
    collator = Collator(WindowsProfile(table=disk), 0x10411)
    assert pickle.loads(pickle.dumps(collator)).sort_key("a") == collator.sort_key("a")
    with pytest.raises(NlsError, match="unknown LCID"):
        Collator("10", 0x10411)


@pytest.mark.parametrize(
    ("locale", "cause"), [("zh-CN", "prcp.nls was not found"), (0x203B, "lists it twice")]
)
def test_an_order_that_the_files_do_not_settle_is_approximate(disk, locale, cause):
    with pytest.warns(ApproximateTableWarning, match=cause):
        Collator(WindowsProfile(table=disk), locale)
    with pytest.raises(ApproximateTableError, match=cause):
        Collator(WindowsProfile(table=disk, exact=True), locale)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert Collator(WindowsProfile(table=disk, exact=True), "zh-TW").caveats == ()


def test_a_release_that_contradicts_the_files_gets_a_warning(disk):
    with pytest.warns(TableWarning, match="looks like Windows XP .*, not Windows 10"):
        assert WindowsProfile("10", table=disk).table.fidelity == "custom"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert WindowsProfile("2000", table=disk).table.fidelity == "unverified"


def test_the_case_tables_come_along(disk):
    assert WindowsProfile(table=disk).table.casing() == ({0x61: 0x41, 0xDF: 0x53}, {0x41: 0x61, 0x53: 0xDF})
    assert WindowsProfile("xp").table.casing() is None


def test_the_store_keeps_the_originals_and_the_disk_is_only_read(disk, home, small):
    def listing():
        return {path: path.stat().st_mtime_ns for path in disk.rglob("*")}

    before = listing()
    added = run("tables", "add", disk).stderr.decode()
    assert "installed for Windows XP as unverified" in added
    assert "zh-CN is approximate: prcp.nls" in added
    assert listing() == before
    assert {path.read_bytes() for path in home.glob("tables/v1/xp/*.nls")} == set(small.values())
    shutil.rmtree(disk)
    shutil.rmtree(home / "cache")
    assert run("sort", "-w", "xp", "--exact", stdin="a\nb\nc\n").stdout.split() == [b"c", b"b", b"a"]
    assert remove_table("xp")
    assert not list(home.rglob("*.nls"))


def test_the_command_takes_the_release_from_the_files(disk):
    described = json.loads(run("key", "--table", disk, "--format", "json", "a").stdout)
    assert "Windows XP" in json.dumps(described)


@pytest.mark.parametrize("name", ["sortkey.nls", "sorttbls.nls", "big5.nls", "l_intl.nls"])
def test_a_cut_file_is_one_error_and_the_earlier_table_stays(tmp_path, disk, small, name):
    earlier = add_table(None, disk)
    end = len(small[name]) - 928 * (name == "sorttbls.nls")
    for size in (0, 5, end // 2, end - 1):
        cut = write_disk(tmp_path / str(size), small | {name: small[name][:size]})
        with pytest.raises(TableError, match=f"(?i){name}: cut short"):
            add_table("xp", cut)
    assert WindowsProfile("xp").table == earlier


def test_what_is_not_one_installation_is_refused(tmp_path, disk, small):
    with pytest.raises(TableError, match="holds neither"):
        WindowsProfile(table=tmp_path)
    with pytest.raises(TableError, match="several installations"):
        WindowsProfile(table=write_disk(disk, small, "WINNT"))
    (disk / "WINNT/system32/Sorttbls.Nls").unlink()
    with pytest.raises(TableError, match=r"needs sorttbls\.nls"):
        WindowsProfile(table=disk / "WINNT")
