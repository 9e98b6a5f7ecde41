"""What the store refuses, what it clears away, and how it says that it cannot write."""

import errno

import pytest

from nlscore import Collator, WindowsProfile
from nlscore.errors import StorageError, TableError
from nlscore.installing import add_table, remove_table
from support.tables import write_table

pytestmark = pytest.mark.usefixtures("home")


def test_a_whole_table_with_an_endless_expansion_is_refused_before_any_text_meets_it(tmp_path):
    path = write_table(tmp_path, sections="EXPANSION 1\n0x00e6 0x0061 0x00e6\n")
    with pytest.raises(TableError, match=r"table\.txt: at U\+00E6"):
        add_table("7", path)
    with pytest.raises(TableError, match=r"table\.txt: at U\+00E6"):
        Collator(WindowsProfile("7", table=path))


def test_removing_clears_the_cache_even_if_part_of_it_has_gone(tmp_path, home):
    add_table("7", write_table(tmp_path))
    (of_the_table,) = (home / "cache").iterdir()
    add_table("7", write_table(tmp_path, "0x0061 14 99 2 2\n", name="late.txt"), overlay=True)
    of_the_table.unlink()
    assert remove_table("7")
    assert list((home / "cache").iterdir()) == []


def test_a_failed_write_gives_the_systems_reason_in_words(tmp_path, monkeypatch):
    def refuse(*_arguments, **_options):
        raise OSError(errno.EROFS, "Read-only file system")

    path = write_table(tmp_path)
    monkeypatch.setattr("pathlib.Path.mkdir", refuse)
    with pytest.raises(StorageError, match="tables: Read-only file system; NLSCORE_HOME"):
        add_table("7", path)
