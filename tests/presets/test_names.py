"""The presets for names: ordinal, NTFS and Active Directory."""

import pickle
import struct

import pytest
from hypothesis import given

from nlscore import compare_ordinal, presets, reports
from nlscore.collation import UpCase
from nlscore.protocol import first_difference, sign
from nlscore.sides import collator_for
from support.texts import texts

ORDERS = {"ordinal": ("10", False), "ntfs": ("10", True), "ntfs:xp": ("xp", True)}
COLLATORS = {side: collator_for(side) for side in ORDERS}


@pytest.mark.parametrize("side", ORDERS)
@given(texts, texts)
def test_the_order_is_compare_ordinals(side, a, b):
    collator, expected = COLLATORS[side], compare_ordinal(a, b, *ORDERS[side])
    assert collator.compare(a, b) == sign(*collator.sort_keys([a, b])) == expected
    assert (first_difference(collator.trace(a), collator.trace(b)) is None) == (expected == 0)


def test_names_that_collide_on_ntfs():
    names = ["README.md", "Straße", "Strasse", "readme.md", "ș", "Ș", "ı", "I"]
    found = [
        [[o.value for o in g] for g in reports.duplicates(names, side).groups] for side in ("ntfs:xp", "ntfs")
    ]
    assert found == [[["README.md", "readme.md"]], [["README.md", "readme.md"], ["ș", "Ș"]]]
    assert presets.ntfs().find("😀 ReadMe", "README") == (2, 8)
    assert presets.ntfs("xp").version != presets.ntfs("7").version == presets.ntfs("10").version


def test_a_volumes_own_table():
    units = (unit - 32 * (unit == ord("a")) for unit in range(0x10000))
    collator = pickle.loads(pickle.dumps(presets.ntfs(UpCase(struct.pack("<65536H", *units)))))
    assert (collator.compare("a", "A"), collator.compare("b", "B")) == (0, 1)


def test_active_directory():
    directory = collator_for("active-directory")
    pairs = [("José", "JOSE"), ("ｶ", "か"), ("Straße", "STRASSE"), ("a-b", "ab")]
    assert [directory.compare(*pair) == 0 for pair in pairs] == [True, True, True, False]


@pytest.mark.parametrize("side", [*ORDERS, "active-directory:2019"])
def test_each_pickles_and_shows_its_call(side):
    collator = collator_for(side)
    assert pickle.loads(pickle.dumps(collator)) == collator
    assert repr(collator).startswith(side.partition(":")[0].replace("-", "_") + "(")
