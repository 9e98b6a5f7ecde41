import struct

import pytest

from nlscore import WindowsProfile, compare_ordinal, to_upper
from nlscore.collation import UpCase
from nlscore.errors import TableError

TEN = WindowsProfile("10")


def upcase(**changes):
    pairs = {ord(lower): ord(upper) for lower, upper in ({"a": "A"} | changes).items()}
    return struct.pack("<65536H", *(pairs.get(unit, unit) for unit in range(0x10000)))


def test_upper_casing_is_unit_by_unit():
    assert to_upper("straße ÿ \U00010428 \ud800 ı", TEN) == "STRAßE Ÿ \U00010428 \ud800 ı"


@pytest.mark.parametrize(("release", "pairs"), [("xp", 636), ("vista", 874), ("7", 973), ("11", 973)])
def test_each_eras_table_is_whole(release, pairs):
    units = "".join(map(chr, range(0x10000)))
    assert sum(a != b for a, b in zip(units, to_upper(units, release), strict=True)) == pairs


@pytest.mark.parametrize(
    ("a", "b", "plain", "ignoring_case"),
    [
        ("a", "B", 1, -1),
        ("a", "A", 1, 0),
        ("\U00010000", "\uffff", -1, -1),
        ("a\0", "a", 1, 1),
        ("😀", "\ud83d\ude00", 0, 0),
    ],
)
def test_ordinal_comparison(a, b, plain, ignoring_case):
    assert (compare_ordinal(a, b, TEN), compare_ordinal(a, b, TEN, ignore_case=True)) == (
        plain,
        ignoring_case,
    )


def test_a_volumes_own_table(tmp_path):
    (tmp_path / "$UpCase").write_bytes(upcase(b="Q"))
    for table in (UpCase(upcase(b="Q")), UpCase(tmp_path / "$UpCase")):
        assert to_upper("abc", table) == "AQc"
        assert compare_ordinal("b", "Q", table, ignore_case=True) == 0


@pytest.mark.parametrize(("data", "message"), [(b"short", "131,072 bytes"), (bytes(0x20000), "does not map")])
def test_a_wrong_upcase_file(data, message):
    with pytest.raises(TableError, match=message):
        UpCase(data)
