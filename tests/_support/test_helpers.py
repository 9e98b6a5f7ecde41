import os
import stat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlscore._support.atomic import atomic_write
from nlscore._support.display import visible
from nlscore._support.matching import occurrences
from nlscore._support.utf16 import python_span, to_units
from nlscore.errors import StorageError


@given(st.text("ab", max_size=12), st.text("ab", max_size=4))
def test_occurrences(text, pattern):
    assert list(occurrences(text, pattern)) == [
        at for at in range(len(text) + 1) if text.startswith(pattern, at)
    ]


@given(st.text("a😀", max_size=6), st.integers(0, 6), st.integers(0, 6))
def test_a_span_of_units_maps_back(text, start, end):
    start, end = sorted(min(index, len(text)) for index in (start, end))
    assert python_span(text, len(to_units(text[:start])), len(to_units(text[:end]))) == (start, end)


def test_nothing_invisible_stays_so():
    assert visible("é \x1b[0m\u202e\u3164\ud800") == "é <U+001B>[0m<U+202E><U+3164><U+D800>"


def test_a_failed_write_leaves_the_file(tmp_path):
    (tmp_path / "file").write_text("old")

    def fail():
        with atomic_write(tmp_path / "file") as stream:
            stream.write(b"new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("file", "old")]


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_write_follows_links_and_keeps_the_mode(tmp_path):
    (tmp_path / "file").touch(0o600)
    (tmp_path / "link").symlink_to("file")
    with atomic_write(tmp_path / "link") as stream:
        stream.write(b"new")
    assert (tmp_path / "file").read_text() == "new"
    assert stat.S_IMODE((tmp_path / "file").stat().st_mode) == 0o600


def test_a_missing_folder_is_named(tmp_path):
    with (
        pytest.raises(StorageError, match=r"cannot write .*absent"),
        atomic_write(tmp_path / "absent" / "file"),
    ):
        pass
