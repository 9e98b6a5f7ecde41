"""New releases, and corrections, that the user keeps in the store."""

import hashlib
import json
import pickle
import re
import shutil
import subprocess
import sys

import pytest

from nlscore import Collator, NlsError, WindowsProfile, to_upper
from nlscore.errors import PluginError, TableError, TableWarning, UnknownNameError, UnsupportedError
from nlscore.installing import add_table, remove_table
from nlscore.sides import collator_for
from nlscore.tables.text.sort_weights import read_sort_table
from support import heavy, plugins, run
from support.tables import BACKWARDS, release_plugin, table_text, write_table
from support.windows_files import write_disk, xp_files

pytestmark = pytest.mark.usefixtures("home")


@pytest.fixture
def late(tmp_path):
    """Write corrections that put a letter after `z`."""

    def write(letter, name=None):
        return write_table(
            tmp_path, f"{ord(letter):#06x} 14 {100 + ord(letter)} 2 2\n", name=name or f"{letter}.txt"
        )

    return write


def order(release):
    return "".join(Collator(release).sorted("abcz"))


def test_the_command_makes_a_release_and_ends_it(late):
    added = run("tables", "add", late("a"), "-w", "12", "--extends", "Windows 11", "--overlay")
    assert (added.returncode, added.stderr.decode().splitlines()) == (
        0,
        [
            "nlscore: Windows 12 has the rules of Windows 11",
            "nlscore: Windows 12 runs on the Windows 10 table, corrected by a.txt",
        ],
    )
    assert run("sort", "-w", "win12:en-GB", stdin="a\nb\n").stdout == b"b\na\n"
    row = json.loads(run("tables", "list", "--format", "json").stdout)[-1]
    assert [row[key] for key in ("release", "extends", "overlays")] == ["12", "11", [str(late("a"))]]
    assert run("tables", "remove", "Windows 12").stderr == b"nlscore: removed the release Windows 12\n"
    assert b"-w 12 --extends RELEASE" in run("tables", "add", late("a"), "-w", "12").stderr


def test_a_new_release_has_its_own_table_and_the_rules_of_the_one_that_it_extends(tmp_path):
    add_table("old", write_table(tmp_path, BACKWARDS + "0x002d 6 130 2 2\n"), extends="xp")
    collator = collator_for("OLD:de-DE")
    assert (collator.profile.table.fidelity, collator.sorted("abc"), order("xp")) == (
        "custom",
        list("cba"),
        "abcz",
    )
    assert collator.sort_key("-") == Collator("xp").sort_key("-") != Collator("10").sort_key("-")
    assert (to_upper("ș", "old"), WindowsProfile.names()[-1]) == ("ș", "old")
    assert pickle.loads(pickle.dumps(collator)) == collator


def test_a_name_may_be_used_again_for_other_rules(late):
    for parent, upper in (("xp", "ș"), ("10", "Ș")):
        add_table("mine", late("a"), extends=parent, overlay=True)
        assert to_upper("ș", "mine") == upper
        assert remove_table("mine")
        with pytest.raises(UnknownNameError):
            WindowsProfile("mine")


def test_a_disk_makes_a_release_and_still_tells_its_own(tmp_path):
    disk = write_disk(
        tmp_path, xp_files(read_sort_table(table_text(BACKWARDS).encode(), "table"), versioned=True)
    )
    told = WindowsProfile(table=disk).name
    assert add_table("theirs", disk, extends=told).fidelity == "unverified"
    assert (Collator("theirs").sorted("abc"), WindowsProfile(table=disk).name) == (list("cba"), told)
    with pytest.warns(TableWarning, match="looks like"):
        add_table("misfit", disk, extends="10")
    with pytest.raises(UnsupportedError, match="cannot be an overlay"):
        add_table(told, disk, overlay=True)


def test_an_unknown_sort_version_suggests_a_new_release_and_then_names_it(tmp_path):
    table = write_table(tmp_path, sections="NLSVERSION 0x00060601\n")
    with pytest.warns(TableWarning) as caught:
        add_table("11", table)
    assert "unknown sort version 00060601. `nlscore tables add PATH -w NAME --extends" in str(
        caught[-1].message
    )
    add_table("12", table, extends="11")
    assert (WindowsProfile("00060601").name, WindowsProfile("12").sort_version) == ("12", 0x60601)


@pytest.mark.parametrize(
    "name",
    ["11", "Windows XP", "10-1809", "11 Pro", "host", "00060601", "ALL", "ntfs", "Greek_CI_AS", "win12"],
)
def test_a_name_in_use_is_refused(late, name):
    add_table("12", late("a"), extends="10", overlay=True)
    with pytest.raises(UnsupportedError, match="is in use"):
        add_table(name, late("b"), extends="10", overlay=True)
    assert order("12") == "bcza"


@pytest.mark.parametrize("name", [None, "", "a:b", "a,b", "a@b", "..", "a/b", "x ", "Windows", "x" * 41])
def test_what_cannot_be_a_name_is_refused(late, home, name):
    with pytest.raises(UnsupportedError, match="name"):
        add_table(name, late("a"), extends="10")
    assert not home.exists()


def test_a_release_that_another_extends_cannot_be_removed(late):
    add_table("11", late("c"), overlay=True)
    add_table("12", late("a"), extends="11", overlay=True)
    add_table("13", late("b"), extends="win12", overlay=True)
    with plugins(release_plugin("x", extends="Windows 13")):
        assert order("x") == order("13") == "zabc"
        for name, heir in (("12", "13"), ("13", "x")):
            with pytest.raises(UnsupportedError, match=f"{name} is extended by {heir}"):
                remove_table(name)
    assert remove_table("11")
    assert order("13") == "czab"
    assert [remove_table("13"), remove_table("12")] == [True, True]


def test_overlays_add_up_until_a_table_replaces_them(tmp_path, home, late):
    add_table("10", late("a"), overlay=True)
    add_table("10", late("b", "second.txt"), overlay=True)
    assert order("10") == "czab"
    add_table("10", late("c", "second.txt"), overlay=True)
    shutil.rmtree(home / "cache")
    assert (order("10"), len(list(home.rglob("*.txt")))) == ("bzac", 2)
    with pytest.warns(TableWarning) as caught:
        add_table("10", write_table(tmp_path, BACKWARDS))
    assert re.search(r"replaces the corrections from \S+a\.txt, \S+second\.txt", str(caught[-1].message))
    assert order("10") == "zcba"
    add_table("10", late("c"), overlay=True)
    assert order("10") == "zbac"
    assert remove_table("10")
    assert (order("10"), list(home.rglob("*.txt"))) == ("abcz", [])


def test_corrections_are_no_more_exact_than_what_lies_beneath(late):
    assert add_table("10", late("a"), overlay=True).fidelity == "custom"
    for release, options in (("7", {}), ("mine", {"extends": "vista"})):
        assert add_table(release, late("a"), overlay=True, **options).fidelity == "stand-in"
        assert Collator(release).doubts(["a"])
        with pytest.raises(NlsError, match="exact results"):
            WindowsProfile(release, exact=True)


def test_corrections_change_the_version_only_of_the_orders_that_they_change(tmp_path):
    rows = "EXCEPTION\nLCID 0x405\n0x0061 14 200 2 2\n"
    add_table("12", write_table(tmp_path, "0x0061 14 2 2 2\n", rows), extends="10", overlay=True)
    same = [
        Collator("12", locale).version == Collator("10", locale).version for locale in ("en-US", "sv", "cs")
    ]
    assert same == [True, True, False]


def test_an_overlay_with_an_endless_expansion_is_refused(tmp_path):
    with pytest.raises(TableError, match="U\\+0061, an expansion has no end"):
        add_table("10", write_table(tmp_path, "", "EXPANSION\n0x0061 0x0061 0x0062\n"), overlay=True)
    assert order("10") == "abcz"


def test_a_partial_table_is_accepted_with_a_warning_and_doubts_what_it_lacks(tmp_path):
    table = write_table(tmp_path)
    added = run("tables", "add", table, "-w", "12", "--extends", "11")
    assert (added.returncode, b"add it again with --overlay" in added.stderr) == (0, True)
    assert b"U+0042" in run("compare", "-w", "12", "Bob", "Eve").stderr
    for profile in (WindowsProfile("12", exact=True), WindowsProfile("10", table=table)):
        collator = Collator(profile)
        assert collator.doubts(["abc", "a\u00adb"]) == []
        assert "U+0064" in collator.doubts(["abcd"])[0]
    with pytest.raises(NlsError, match=r"U\+0064"):
        Collator(WindowsProfile("12", exact="values")).sort_key("d")


@heavy
@pytest.mark.parametrize("spare", [0, 1])
def test_a_table_is_partial_if_it_lacks_more_than_half(tmp_path, spare):
    whole = Collator("2003")._order.settings.order.weights[::4]
    units = [unit for unit, script in enumerate(whole) if script]
    kept = units[: (len(units) + 1) // 2 - spare]
    table = write_table(tmp_path, "".join(f"{unit:#06x} 14 2 2 2\n" for unit in kept))
    assert bool(WindowsProfile("2003", table=table).table.doubts) == bool(spare)


@pytest.mark.parametrize("writes", [2, 3])
@heavy
def test_a_kill_midway_leaves_no_release_or_a_whole_one(late, writes):
    script = f"""
import os, sys
from nlscore.installing import add_table
count = iter(range(1, 9))
os.fsync = lambda descriptor: next(count) == {writes} and os._exit(9)
add_table("12", sys.argv[1], extends="10", overlay=True)
"""
    assert subprocess.run([sys.executable, "-c", script, late("a")], check=False).returncode == 9
    assert "12" not in WindowsProfile.names()
    add_table("12", late("b"), extends="10", overlay=True)
    assert order("12") == "aczb"


def test_a_damaged_release_spoils_no_other_and_can_be_removed(home, late):
    add_table("12", late("a"), extends="10", overlay=True)
    next(home.rglob("installed.json")).write_text("damaged")
    with pytest.raises(NlsError, match="nlscore tables remove 12"):
        WindowsProfile("12")
    assert collator_for("10").sorted("ba") == ["a", "b"]
    assert remove_table("12")


def test_a_plugin_that_takes_the_name_later_does_not_run_on_the_users_table(late):
    add_table("12", late("a"), extends="10", overlay=True)
    with plugins(release_plugin("12")):
        with pytest.raises(PluginError, match="nlscore tables remove 12"):
            WindowsProfile("12")
        assert remove_table("12")
        assert order("12") == "abcz"


def test_a_store_of_format_3_opens(home):
    # Spelt out by hand: users' stores look like this, whatever the code comes to write.
    folder = home / "tables" / "added" / "my%2012"
    folder.mkdir(parents=True)
    parts = []
    for text in (table_text(BACKWARDS), table_text("0x0063 14 99 2 2\n")):
        sha256 = hashlib.sha256(text.encode()).hexdigest()
        (folder / f"{sha256}.txt").write_bytes(text.encode())
        parts.append({"format": 1, "sha256": sha256, "origin": "mine.txt", "fetched": False})
    record = {"format": 3, "extends": "11", "table": parts[0], "overlays": parts[1:]}
    (folder / "installed.json").write_text(json.dumps(record))
    assert order("my 12") == "zbac"
