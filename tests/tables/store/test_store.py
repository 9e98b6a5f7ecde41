import base64
import errno
import hashlib
import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from nlscore import Collator, WindowsProfile
from nlscore.errors import StorageError, TableError, TableWarning
from nlscore.installing import add_table, remove_table
from nlscore.tables.text.sort_weights import read_sort_table
from support import ROOT, heavy, run
from support.tables import BACKWARDS, table_text, write_table
from support.windows_files import xp_files

pytestmark = pytest.mark.usefixtures("home")

FIRST_COMPILED_FORM = """
TkxTQ09SRRoBAAAA7wAAACeb62t7ImtpbmQiOiJzb3J0IiwibWV0YSI6eyJsb2NhbGVzIjp7fSwib3JkZXJzIjpbXSwic2hhMjU2
IjoiZWZjZjhjZDMwYzA2YTdmOTdjYzkxNjQxYmJkMzVjN2U3NDNkZmNiMTVmYWYyMzc2NGVhNTg0MjBkYWUyYmI3NyJ9LCJzZWN0
aW9ucyI6eyJjb21wYXRpYmlsaXR5IjpbMjIsMCwwXSwiZGVmYXVsdCI6WzAsMjIsMTEwNTI0OTE3Ml0sImV4cGFuc2lvbnMiOlsy
MiwwLDBdLCJqYW1vIjpbMjIsMjYsMjkxMTQwMTI1NF19fQEAAABhAAMAAAAODg4eFAoCAgICAgIBAQAAAAARAQAAAAMCAQAAAAAR
ABEBARQbBQ==
"""


def order(release="7"):
    """In a new process, so that nothing is remembered."""
    return run("sort", "--windows", release, stdin="a\nb\nc\n").stdout.decode().replace("\n", "")


@pytest.fixture
def backwards(tmp_path, home):
    path = write_table(tmp_path, BACKWARDS, name="backwards.txt")
    add_table("7", path)
    return path


def test_add_list_and_remove(tmp_path):
    added = run("tables", "add", write_table(tmp_path, BACKWARDS), "--windows", "Windows 7")
    assert (added.returncode, added.stdout) == (0, b"")
    assert b"as custom: its hash is not Microsoft's" in added.stderr
    (row,) = json.loads(run("tables", "list", "-w", "7", "--format", "json").stdout)
    assert (row["fidelity"], row["installed_from"]) == ("custom", str(tmp_path / "table.txt"))
    assert run("sort", "-w", "7", "--exact", stdin="a\nb\n").stderr == b""
    assert (order(), order("2008r2")) == ("cba", "abc")
    assert [run("tables", "remove", "7").returncode for _ in range(2)] == [0, 2]
    assert order() == "abc"


def test_an_installed_table_replaces_the_corrections_too(tmp_path):
    before = Collator("11")
    add_table("11", write_table(tmp_path))
    assert Collator("11").sort_key("が") == Collator("11").sort_key("")
    assert Collator("11").version != before.version
    assert before.compare("が", "") == 1


@heavy
def test_microsofts_windows_10_file_is_exact_only_for_windows_10():
    file = ROOT / "data" / "sources" / "sort" / "windows-10.txt.xz"
    versions = {release: Collator(release).version for release in ("10", "2019")}
    assert [add_table(release, file).fidelity for release in ("10", "2019", "11")] == [
        "exact",
        "stand-in",
        "custom",
    ]
    assert {release: Collator(release).version for release in versions} == versions


def test_a_store_of_format_1_opens(home):
    # Spelt out by hand: users' stores look like this, whatever the code comes to write.
    original = table_text(BACKWARDS).encode()
    sha256 = hashlib.sha256(original).hexdigest()
    folder = home / "tables" / "v1" / "8.1"
    folder.mkdir(parents=True)
    (folder / f"{sha256}.txt").write_bytes(original)
    record = {"format": 1, "sha256": sha256, "origin": "mine.txt", "fetched": False}
    (folder / "installed.json").write_text(json.dumps(record))
    assert order("8.1") == "cba"


def test_a_store_of_format_2_opens(home):
    files = xp_files(read_sort_table(table_text(BACKWARDS).encode(), "table"), versioned=True)
    hashes = {name: hashlib.sha256(data).hexdigest() for name, data in sorted(files.items())}
    folder = home / "tables" / "v1" / "2003"
    folder.mkdir(parents=True)
    for name, data in files.items():
        (folder / f"{hashes[name]}.nls").write_bytes(data)
    listing = "".join(f"{sha256}  {name}\n" for name, sha256 in hashes.items())
    record = {
        "format": 2,
        "sha256": hashlib.sha256(listing.encode()).hexdigest(),
        "origin": "/mnt/disk",
        "fetched": False,
        "files": hashes,
        "layout": "sorttbls.nls with version lists",
        "sort_version": None,
    }
    (folder / "installed.json").write_text(json.dumps(record))
    assert (order("2003"), WindowsProfile("2003").table.fidelity) == ("cba", "unverified")


def test_a_whole_table_is_still_stored_in_format_1(home, backwards):
    sha256 = hashlib.sha256(backwards.read_bytes()).hexdigest()
    record = json.loads((home / "tables" / "v1" / "7" / "installed.json").read_text())
    assert record == {"format": 1, "sha256": sha256, "origin": str(backwards), "fetched": False}


@pytest.mark.usefixtures("backwards")
def test_a_sound_cache_file_of_another_table_is_passed_over(tmp_path, home):
    (cached,) = (home / "cache").iterdir()
    add_table("8", write_table(tmp_path))
    (other,) = set((home / "cache").iterdir()) - {cached}
    cached.write_bytes(other.read_bytes())
    assert order() == "cba"


def test_a_cached_table_needs_no_original(home, backwards):
    next(home.rglob("*.txt")).unlink()
    assert order() == "cba"


def test_the_original_is_kept_and_the_cache_is_disposable(home, backwards):
    assert [path.read_bytes() for path in home.rglob("*.txt")] == [backwards.read_bytes()]
    backwards.unlink()
    (cached,) = (home / "cache").iterdir()
    cached.write_bytes(cached.read_bytes()[:-3])
    assert order() == "cba"
    shutil.rmtree(home / "cache")
    (home / "cache").write_text("a file, so that no cache can be written")
    assert order() == "cba"


@pytest.mark.usefixtures("backwards")
@pytest.mark.parametrize("text", [table_text()[:-10], "junk", ""])
def test_a_bad_file_leaves_the_earlier_table(tmp_path, text):
    (tmp_path / "bad.txt").write_text(text)
    with pytest.raises(TableError, match=r"bad\.txt, line"):
        add_table("7", tmp_path / "bad.txt")
    assert order() == "cba"


@pytest.mark.usefixtures("backwards")
@pytest.mark.parametrize("writes", [1, 2, 3])
@heavy
def test_a_kill_midway_leaves_the_earlier_table(tmp_path, writes):
    script = f"""
import os, sys
from nlscore.installing import add_table
count = iter(range(1, 9))
os.fsync = lambda descriptor: next(count) == {writes} and os._exit(9)
add_table("7", sys.argv[1])
"""
    assert subprocess.run([sys.executable, "-c", script, write_table(tmp_path)], check=False).returncode == 9
    assert order() == "cba"


@pytest.mark.usefixtures("backwards")
def test_a_full_disk_leaves_the_earlier_table(tmp_path, home, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = write_table(tmp_path)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(StorageError, match="No space left"):
        add_table("7", path)
    assert order() == "cba"
    assert list(home.rglob("*.tmp")) == []


@heavy
def test_processes_at_once_leave_one_whole_table(tmp_path, home):
    paths = [write_table(tmp_path, f"{BACKWARDS}0x0064 14 {n} 2 2\n", name=f"{n}.txt") for n in range(4)]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda path: run("tables", "add", path, "-w", "7"), paths))
    assert [result.returncode for result in results] == [0] * 4
    shutil.rmtree(home / "cache")
    assert (order(), len(list(home.rglob("*.txt")))) == ("cba", 1)


def test_a_home_that_cannot_be_written(tmp_path, home):
    home.write_text("not a folder")
    result = run("tables", "add", write_table(tmp_path), "-w", "7")
    assert (result.returncode, b"NLSCORE_HOME moves the store" in result.stderr) == (2, True)
    assert order() == "abc"


@pytest.mark.usefixtures("backwards")
@pytest.mark.parametrize("pattern", ["*.json", "*.txt"])
def test_a_damaged_store_says_how_to_mend_it(home, pattern):
    shutil.rmtree(home / "cache")
    next(home.rglob(pattern)).write_text("damaged")
    assert b"nlscore tables remove 7" in run("key", "-w", "7", "a").stderr
    assert order("10") == "abc"
    assert remove_table("7")
    assert order() == "abc"


def test_a_table_given_directly_touches_no_store(tmp_path, home):
    path = write_table(tmp_path, BACKWARDS)
    assert Collator(WindowsProfile("7", table=path, exact=True)).sorted("abc") == list("cba")
    assert run("sort", "--table", path, stdin="a\nb\n").stdout == b"b\na\n"
    assert not home.exists()


@pytest.mark.usefixtures("backwards")
def test_a_profile_whose_table_was_removed_says_so():
    profile = WindowsProfile("7")
    remove_table("7")
    with pytest.raises(TableError, match="replaced or removed"):
        Collator(profile)


def test_every_add_gives_the_files_warnings(tmp_path):
    path = write_table(tmp_path, sections="EXCEPTIONS\n")
    for release in ("7", "8"):
        with pytest.warns(TableWarning, match="EXCEPTIONS"):
            add_table(release, path)


def test_a_store_that_the_first_release_wrote_still_opens(home):
    """Its cache holds the compiled form of that time, with no GUIDs and no sort version."""
    jamo = "JAMOSORT\n0x1100 2\n0x1100 1 0 0 0 3 1\n0x1100 1 1 20 27 5 0\n"
    text = table_text(BACKWARDS, jamo).encode()
    sha256, folder = hashlib.sha256(text).hexdigest(), home / "tables" / "v1" / "7"
    folder.mkdir(parents=True)
    (folder / f"{sha256}.txt").write_bytes(text)
    record = {"format": 1, "sha256": sha256, "origin": "old.txt", "fetched": False}
    (folder / "installed.json").write_text(json.dumps(record), encoding="utf-8")
    (home / "cache").mkdir()
    compiled = home / "cache" / f"{sha256}-0.1.0-1.nls"
    compiled.write_bytes(base64.b64decode(FIRST_COMPILED_FORM))
    assert order() == "cba"
    for profile in (WindowsProfile("7"), WindowsProfile("7", table=compiled)):
        assert Collator(profile).sorted("abc") == ["c", "b", "a"]
        assert dict(profile.table.layers()[0].jamo())["\u1100\u1100"] == bytes([1, 1, 20, 27, 5])
