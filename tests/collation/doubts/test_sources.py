"""Which values are in doubt under which order: never fewer than the evidence leaves, and no more."""

import csv
import gzip
import json
import re
from functools import cache

import pytest

from nlscore import Collator, WindowsProfile, hooks, presets
from nlscore.errors import TableError
from nlscore.hooks.doubts import unit_ranges
from nlscore.sides import collator_for
from nlscore.tables.weights import NONSPACE_MARK
from support import TRUTH, heavy, needs_truth, plugins
from support.tables import release_plugin, write_table

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"
NAMES = ["Müller", "Straße", "O'Neil-Smith", "Сергей Ёлкин", "Νίκος Ψαρράς", "中村", "かな"]
EVERY_UNIT = [chr(unit) for unit in range(0x10000)]
side = cache(collator_for)


@pytest.mark.parametrize("name", [DEFAULT, "Latin1_General_CS_AS", "Japanese_90_CI_AS", "xp", "2003:de-DE"])
def test_common_names_are_known_to_be_right_and_a_persian_one_is_not(name):
    assert side(name).doubts(NAMES) == []
    (doubt,) = side(name).doubts([*NAMES, "کامران"])
    assert "U+06A9 ARABIC LETTER KEHEH" in doubt
    assert side(name).label in doubt
    assert "`nlscore tables fetch " in doubt
    assert "NT4" not in doubt


@pytest.mark.parametrize(
    "name",
    [
        *["10", "10:cs-CZ", "2008", "2008:de-DE", "11", "11:", "2025", "explorer:11", "ntfs:xp", "uca"],
        *["Latin1_General_100_CI_AS", "Latin1_General_BIN2", f"varchar:{DEFAULT}"],
    ],
)
def test_orders_with_no_doubt(name):
    assert side(name).doubts(EVERY_UNIT) == []


@pytest.mark.parametrize(
    ("name", "why"),
    [
        *((release, "stand-in") for release in ("nt4", "2000", "vista", "7", "8.1", "2019")),
        ("Japanese_XJIS_140_CI_AS", "stand-in"),
        ("nt4:kk-KZ", "the order for kk-KZ is missing"),
        ("xp:x-IV_mathan", "the order for x-IV_mathan is missing"),
        ("2008:zh-CN_phoneb", "the order for zh-CN_phoneb is missing"),
        ("11:sv-SE", "the order for sv-SE has not been measured"),
        ("2022:cs-CZ", "the order for cs-CZ has not been measured"),
        ("Welsh_100_CI_AS", "the order for cy-GB has not been measured"),
        ("Vietnamese_CI_AS", "Access"),
        ("10:lv-LV", "capitals in lv-LV"),
    ],
)
def test_orders_that_are_doubtful_as_a_whole(name, why):
    (doubt,) = side(name).doubts(["a", "b", "ک"])
    assert "any value" in doubt
    assert why in doubt
    assert side(name).doubts(["", None]) == []


@pytest.mark.parametrize(
    ("name", "doubtful", "sound"),
    [
        ("2003", "\u06a9\u06aa\U00010000", "\u06a8\u06ab\u0370\U00010400"),
        ("xp", "\u0370", "\u0373"),
        ("2003:kk-KZ", "е\u06a9", "аc"),
        ("2003:cy", "cd", "ab"),
        ("2003:ps-PK", "\u0647", "a"),  # It has no LCID, and takes its language's row.
        ("2003:zh-CN", "中", "a"),
        ("2003:ja-JP", "\u337b", "中か"),
        ("2022", "かｶ\u1100\ue000😀\u0280", "aЯ中한\uf900"),
        (DEFAULT, "\uffff\u02bb\u04d2\u0e47\u32d0", "Çç😀"),
        ("Lithuanian_CI_AS", "Çş", "čš"),
        ("SQL_Latin1_General_CP1254_CI_AS", "Iİı", "iJ"),
        ("Turkish_CI_AS", "\u3390", "Iİıi"),
        # The column stores another character, or a question mark.
        ("varchar:Arabic_CI_AS", "\u06a9", "\u04d8\u0645"),
        ("varchar:Latin1_General_CI_AS", "", "\u06a9\U00010000\uffff"),
        ("varchar:Ukrainian_CI_AS", "ь", "\u06a9"),
        ("varchar:Japanese_90_CI_AS_SC_UTF8", "\u06a9\U00010000", "a😀"),
    ],
)
def test_doubtful_characters(name, doubtful, sound):
    assert [c for c in doubtful + sound if side(name).doubts([f"0{c}"])] == list(doubtful)


def test_a_wrong_order_is_named_beside_its_character():
    (doubt,) = presets.sql_server("Kazakh_90_CI_AS").doubts(["Ерлан", "Әсел"])
    assert "U+04D8" in doubt
    assert "the order for kk-KZ is missing" in doubt


@pytest.mark.parametrize("name", [DEFAULT, "Japanese_90_CI_AS"])
def test_a_mark_is_doubtful_on_the_server_only_without_a_letter(name):
    scripts = side(name)._order.settings.order.weights[::4]
    marks = [chr(unit) for unit, script in enumerate(scripts) if script == NONSPACE_MARK]
    assert [mark for mark in marks[::7] if not side(name).doubts([mark])] == []
    assert side(name).doubts(["e\u0301"]) == []
    assert side(name).doubts(["e\u0301", "\u0301e"]) != []


@heavy
def test_every_listed_unit_is_doubtful_in_its_locales_and_no_other_is():
    rows = list(csv.DictReader(hooks.bundled("sort/nt4-doubtful-units.csv").read_text().splitlines()))
    common = {row["release"]: row["units"] for row in rows if row["lcids"] == "*"}
    for row in rows:
        listed = {u for units in unit_ranges(f"{common[row['release']]} {row['units']}") for u in units}
        for lcid in row["lcids"].replace("*", "409").split():
            marks = Collator(row["release"], int(lcid, 16))._concerns.marks
            assert {found.start() for found in re.finditer(b"\1", marks)} == listed, lcid


@needs_truth
@heavy
@pytest.mark.parametrize("file", ["access-general-legacy", "access-locale-orders"])
def test_the_unversioned_collations_doubt_whatever_access_sorts_otherwise(file):
    names = {"en-US": "Latin1_General", "lt-LT": "Lithuanian", "vi-VN": "Vietnamese", "tr-TR": "Turkish"}
    with gzip.open(TRUTH / f"sort/{file}.jsonl.gz", "rt", encoding="utf-8") as lines:
        rows = [row for row in map(json.loads, lines) if row["op"] == "compare" and row["locale"] in names]
    assert rows
    for row in rows:
        collator, pair = side(f"{names[row['locale']]}_CI_AS"), (row["a"], row["b"])
        # The server pads with spaces, and Access does not.
        assert " " in pair or collator.compare(*pair) == row["result"] or collator.doubts(pair), row


def with_table(tmp_path, **stated):
    source = hooks.SortTableSource(write_table(tmp_path), stand_in="it is a sketch", **stated)
    return plugins(release_plugin("sketch", sort_table=source))


def test_a_plugin_that_states_no_doubts_is_doubtful_as_a_whole(tmp_path):
    with with_table(tmp_path):
        assert "any value" in Collator("sketch").doubts(["a"])[0]
    with with_table(tmp_path, doubts=()):
        assert Collator("sketch").doubts(["a"]) == []


def test_a_plugin_states_its_doubts(tmp_path):
    doubts = (
        hooks.Doubt("0062", "nobody looked", remedy="look"),
        hooks.Doubt([range(0x63, 0x64)], locales=("DE",)),
    )
    with with_table(tmp_path, doubts=doubts):
        assert Collator("sketch").doubts(["ac", "ab"]) == [
            "Under Release sketch, U+0062 LATIN SMALL LETTER B may sort wrongly because nobody looked; look."
        ]
        assert "U+0063" in Collator("sketch", "de-AT").doubts(["ac"])[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("other,*,0061", "lists no doubtful units for 'mine'"),
        ("mine,*,0062-0061", "line 2: '0062-0061' is neither"),
        ("mine,zz,0061", "line 2"),
        ("mine,0061", "line 2"),
    ],
)
def test_a_faulty_list_vouches_for_nothing(tmp_path, save, rows, message):
    listed = hooks.DoubtList(save("doubts.csv", f"release,lcids,units\n{rows}\n"), "mine")
    with with_table(tmp_path, doubts=(listed,)), pytest.raises(TableError, match=message):
        Collator("sketch").doubts(["a"])


def test_a_given_table_ends_the_doubts_of_the_stand_in_and_an_overlay_does_not(tmp_path):
    table = write_table(tmp_path, "0x06a9 18 2 2 2\n")
    assert Collator(WindowsProfile("xp", table=table)).doubts(["ک"]) == []
    assert Collator(WindowsProfile("xp", overlays=[table])).doubts(["ک"]) != []
