from pathlib import PurePosixPath, PureWindowsPath

import pytest

from nlscore import WindowsProfile, presets


def test_explorer_orders_numbers_by_value_and_breaks_ties_without_case():
    explorer = presets.explorer(WindowsProfile("10"))
    assert explorer.sorted(["File10", "file2", "file02"]) == ["file02", "file2", "File10"]
    assert (explorer.compare("a", "A"), explorer.compare("ss", "ß")) == (0, -1)


@pytest.mark.parametrize("kind", [str, PurePosixPath, PureWindowsPath])
def test_explorer_keeps_a_folders_content_together(kind):
    explorer = presets.explorer("10")
    paths = [kind(path) for path in ("a", "a/2", "a/10", "a b/1", "a-b", "b")]
    backwards = paths[::-1]
    assert explorer.sorted(backwards) == sorted(backwards, key=explorer.sort_key) == paths
    assert explorer.compare(paths[1], paths[2]) == -1


@pytest.mark.parametrize("release", ["xp", "vista"])
def test_explorer_is_refused_before_windows_7(release):
    with pytest.raises(ValueError, match="not available"):
        presets.explorer(release)
