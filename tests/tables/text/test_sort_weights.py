import lzma

import pytest

from nlscore import Collator, SortFlags, WindowsProfile, limits
from nlscore.errors import LimitError, StorageError, TableError, TableWarning
from nlscore.tables.text.sort_weights import read_sort_table
from nlscore.tables.weights import JamoRow, Weight
from support.tables import LETTERS, table_text, write_table

NEW_STYLE = """
RELEASE
NLSVERSION 0x00060305
REVERSEDIACRITICS
SORTGUID one
LOCALENAME fr-FR
EXPANSION 2
0x00e6 0x0061 0x0062 ; only here, so it expands
0x0063 0x0062 0x0062 ; in DEFAULT too, which wins
COMPATIBILITY 1
0x01e3 0x00e6
COMPRESSION 1
SORTGUID two
LOCALENAME tr-TR
SORTGUID three
LOCALENAME tlh-Latn
TWO 1
0x0061 0x0061 14 77 2 2
EXCEPTION 2
SORTGUID two 2
0x0063 14 1 2 2
0x0063 2 0 1 0
SORTGUID two 1 LINGUISTIC_CASING
0x0062 14 99 2 2
"""
OLD_STYLE = """
RELEASE 1
NLSVERSION 0x0 0x00040500
REVERSEDIACRITICS 1
0x0000040c
EXPANSION 9
0x00e6 0x0061 0x0062
0x0063 0x0062 0x0062
COMPATIBILITY 1
0x01E3 0x00E6
COMPRESSION 1
LCID 0x0000041f
LCID 0x0000042c
TWO 1
0x0061 0x0061 14 77 2 2
EXCEPTION 2
LCID 0x41f 1
0x0063 2 0 1 0
LCID 0x41f 1 LINGUISTIC_CASING
0x0062 14 99 2 2
"""


def read(text):
    return read_sort_table(text.encode(), "t.txt")


@pytest.mark.parametrize(
    ("sections", "sharer"), [(NEW_STYLE, "tlh-latn"), (OLD_STYLE, "az-Latn-AZ")], ids=["new", "old"]
)
def test_both_styles(tmp_path, sections, sharer):
    profile = WindowsProfile("10", table=write_table(tmp_path, LETTERS + "0x00e1 14 2 14 2\n", sections))

    def primaries(text, locale="en-US", flags=0):
        return list(Collator(profile, locale, flags).sort_key(text)[1:-5:2])

    assert primaries("æǣc") == [2, 9, 2, 9, 10]
    assert primaries("aac", "tr-TR") == [77, 9, 9]
    assert primaries("aac", sharer) == [77, 10]
    assert primaries("bc", "tr-TR", SortFlags.LINGUISTIC_CASING) == [99, 10]
    assert Collator(profile, "fr-FR").compare("áa", "aá") == -1 == -Collator(profile).compare("áa", "aá")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\n", "\r"])
def test_files_as_people_save_them(encoding, line_end):
    text = table_text(" 0x0061\t14  2 2 2;Café\x0c …\n\n") + "\x1a"
    source = read_sort_table(text.replace("\n", line_end).encode(encoding), "t.txt")
    assert source.default == {"a": Weight(14, 2, 2, 2)}


def test_a_jamo_block_is_a_tree():
    block = "JAMOSORT 4\n0x1172 4\n0x1172 0 0 0 0 1 3\n"
    block += "0x1161 1 0 0 0 2 1\n0x1175 1 0 0 0 3 0\n0x1169 1 0 0 0 0x10 0\n"
    jamo = read(table_text(sections=block)).jamo
    assert list(jamo) == ["\u1172", "\u1172\u1161", "\u1172\u1161\u1175", "\u1172\u1169"]
    assert jamo["\u1172\u1169"] == JamoRow(1, 0, 0, 0, 16)


def test_an_unknown_section_is_skipped_with_a_warning():
    with pytest.warns(
        TableWarning, match=r"t\.txt, line 8: skipped the unknown section IDEOGRAPH_LCID_EXCEPTION"
    ):
        source = read(
            table_text(sections="IDEOGRAPH_LCID_EXCEPTION 1\n0x411 xjis\nEXPANSION\n0x00e6 0x0061 0x0062\n")
        )
    assert source.expansions == ["æab"]


def test_the_old_style_may_have_weights_above_255():
    with pytest.warns(TableWarning, match="line 3: weights above 255"):
        assert read("SORTKEY\nDEFAULT 1\n0x0061 14 258 2 2\nENDSORTKEY\n").default["a"].primary == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: there are no DEFAULT rows"),
        ("<html>\n", "line 1: this is outside any section"),
        ("Not Found\n", "line 1: 'Not' is neither a row nor a label"),
        (table_text("0x0061 14 2 2\n"), "line 3: expected a code unit and four weights"),
        (table_text("0x61 14 2 2 2\n"), "line 3: '0x61' is not a code unit"),
        (table_text("0x0061 14 -2 2 2\n"), "line 3: '-2' is not a number"),
        (table_text("0x0061 14 256 2 2\n"), "line 3: a weight is above 255"),
        (table_text("0x0061 2 0 5 0\n"), "line 3: there is no expansion number 5"),
        (table_text(LETTERS + "OOPS\n" + LETTERS), "line 6: 'OOPS' is neither"),
        (table_text(sections="EXCEPTION\n0x0061 14 2 2 2\n"), "line 9: a row here must follow"),
        (table_text(sections="COMPRESSION\nLCID 1\n0x0061 14 2 2 2\n"), "line 10: expected two to eight"),
        (table_text(sections="COMPRESSION\nLOCALENAME x\n"), "line 9: LOCALENAME must follow"),
        (table_text()[:40], "line 4: expected a code unit"),
        (table_text().removesuffix("ENDSORTTABLES\n"), "line 7: the file ends before ENDSORTTABLES"),
    ],
)
def test_a_malformed_table_names_file_and_line(text, message):
    with pytest.raises(TableError, match=rf"t\.txt, {message}"):
        read(text)


def test_an_expansion_without_end_is_refused(tmp_path):
    path = write_table(tmp_path, sections="EXPANSION\n0x00e6 0x0061 0x00e6\n")
    with pytest.raises(TableError, match=r"table\.txt: at U\+00E6, an expansion has no end"):
        WindowsProfile("10", table=path)


def test_an_overlay_changes_only_its_rows(tmp_path):
    overlay = write_table(
        tmp_path, "0x8c48 14 250 2 2\n", "EXCEPTION\nSORTGUID g\nLOCALENAME cs-CZ\n0x0061 14 251 2 2\n"
    )
    profile = WindowsProfile("10", overlays=[overlay])
    assert Collator(profile, "cs-CZ").sorted(["a", "\uf900", "ch", "h"]) == ["h", "ch", "\uf900", "a"]
    assert Collator(profile).sort_key("a") == Collator("10").sort_key("a")
    assert profile.table.fidelity == "custom"


def test_a_missing_or_damaged_file(tmp_path):
    with pytest.raises(StorageError, match=r"cannot read .*absent"):
        WindowsProfile("10", table=tmp_path / "absent")
    (tmp_path / "cut.xz").write_bytes(lzma.compress(table_text().encode())[:-9])
    with pytest.raises(TableError, match="cannot unpack"):
        WindowsProfile("10", table=tmp_path / "cut.xz")


@pytest.mark.parametrize("pack", [bytes, lzma.compress])
def test_a_table_past_the_limit(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "TABLE_FILE_BYTES", limits.MIB)
    (tmp_path / "big").write_bytes(pack(b"\n" * (limits.MIB + 1)))
    with pytest.raises(LimitError, match="at most 1 MiB"):
        WindowsProfile("10", table=tmp_path / "big")
