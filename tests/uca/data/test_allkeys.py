"""A user's own allkeys file."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore.errors import StorageError, TableError, TableWarning
from nlscore.tables.text.allkeys import read_allkeys
from nlscore.uca import UcaCollator
from support import ROOT, heavy

SMALL = """\ufeff@version 6.1.0 % an old table, with four weights\r
@implicitweights 17000..18AFF; 0100
0062 ; [.0200.0020.0002.0062]
0061 ; [.0201.0020.0002.0061] [.0000.0021.0040.0061]  # á
0063 0068 ; [*0202.0020.0002.0000]
"""


def test_a_table_replaces_the_bundled_one(allkeys):
    collator = UcaCollator(allkeys=allkeys(SMALL))
    assert collator.sorted(["c", "ch", "a", "b", "\U00017000"]) == ["\U00017000", "b", "a", "ch", "c"]
    assert collator.version != UcaCollator().version
    assert "for Unicode 6.1.0" in collator.caveats[0]


@heavy
def test_the_source_of_the_bundled_table_gives_the_same_collator():
    assert UcaCollator(allkeys=ROOT / "data/sources/uca/allkeys-17.0.0.txt.xz") == UcaCollator()


def test_a_pickle_holds_the_path_and_notices_a_change(allkeys):
    path = allkeys(SMALL)
    pickled = pickle.dumps(UcaCollator(allkeys=path))
    assert pickle.loads(pickled).compare("b", "a") == -1
    path.write_text("0061 ; [.0001.0020.0002]")
    with pytest.raises(TableError, match="has changed"):
        pickle.loads(pickled)


def test_an_entry_that_can_never_match_is_reported(allkeys):
    with pytest.warns(TableWarning, match=r"line 6: .*U\+00E5 has no effect.*U\+0061 U\+030A"):
        UcaCollator(allkeys=allkeys(SMALL + "00E5 ; [.0300.0020.0002]"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("0064 [.0200.0020.0002]", "expected code points"),
        ("; [.0200.0020.0002]", "expected code points"),
        ("0064 ;", "expected the like of"),
        ("0064 ; [.0200.0020.0002][.02", "expected the like of"),
        ("0064 ; [.0200.0020]", "expected the like of"),
        ("0064 ; [.10000.0020.0002]", "above FFFF"),
        ("0064 ; [*0000.0020.0002]", "no primary weight"),
        ("110000 ; [.0200.0020.0002]", "not a code point"),
        ("0x64 ; [.0200.0020.0002]", "not a code point"),
        ("0062 ; [.0200.0020.0002]", "already has an entry, on line 3"),
        ("0064 " * 33 + "; [.0200.0020.0002]", "at most 32"),
        ("0064 ; " + "[.0200.0020.0002]" * 256, "at most 255"),
        ("@version", "expected the like of"),
        ("@backwards 2", "unknown directive"),
        ("@implicitweights 20..10; FB00", "rising range"),
        ("@implicitweights 20..30; 0100", "span more than"),
    ],
    ids=lambda value: value[:30],
)
def test_a_malformed_line_is_named(allkeys, line, cause):
    with pytest.raises(TableError, match=rf"allkeys\.txt, line 6: .*{cause}"):
        UcaCollator(allkeys=allkeys(SMALL + line))


def test_a_file_that_is_empty_or_missing(allkeys, tmp_path):
    with pytest.raises(TableError, match="no collation elements"):
        UcaCollator(allkeys=allkeys("# nothing"))
    with pytest.raises(StorageError, match="cannot read"):
        UcaCollator(allkeys=tmp_path / "absent.txt")


@given(st.integers(0, len(SMALL)), st.integers(0, 5), st.binary(max_size=4))
def test_damage_gives_a_table_or_a_table_error(start, length, noise):
    data = SMALL.encode()
    try:
        outcome = read_allkeys(data[:start] + noise + data[start + length :], "damaged").entries
    except TableError as error:
        outcome = str(error).startswith("damaged")
    assert outcome
