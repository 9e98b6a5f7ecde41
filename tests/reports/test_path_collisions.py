import json

import pytest

from nlscore.errors import UnsupportedError
from nlscore.reports import duplicates
from support import ROOT, run

CASES = ROOT / "tests" / "files" / "cases"


def groups(paths, **options):
    report = duplicates(paths.split(), "ntfs", paths=True, **options)
    return [" ".join(f"{line}:{value}" for value, line in group) for group in report.groups]


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        ("Src/x/a src/x/b Src/c", ["1:Src/ 2:src/"]),
        ("Src/a src/a", ["1:Src/ 2:src/", "1:Src/a 2:src/a"]),
        ("A/x a/x/y", ["1:A/ 2:a/", "1:A/x 2:a/x/"]),
        (r"a\B ./a//b/c", [r"1:a\B 2:./a//b/"]),
        ("a/b b/B a/c", []),
        ("src src/a docs/a docs", []),
        ("Straße/a Strasse/a", []),
        ("a/b a/b", ["1:a/b 2:a/b"]),
    ],
)
def test_files_and_folders_that_collide(paths, expected):
    assert groups(paths) == expected


def test_repeats_can_be_left_out():
    assert groups("a/b a/b c C c", repeats=False) == ["3:c 4:C"]


def test_a_path_is_one_text_or_a_null():
    assert duplicates([None, "", None, ""], "ntfs", paths=True).groups == ()
    with pytest.raises(UnsupportedError, match="one column"):
        duplicates([("a", "b")], "ntfs", paths=True)


def test_the_escapes_of_git_are_pointed_out():
    (note,) = duplicates(["a", r'"\303\251"'], "ntfs", paths=True).notes
    assert "line 2" in note
    assert "core.quotepath=off" in note


@pytest.mark.parametrize(
    ("name", "options", "values"),
    [
        ("file-and-folder", ["--paths"], ["src/BUILD", "src/build/"]),
        ("file-and-folder", ["--paths", "-w", "ntfs"], ["src/BUILD", "src/build/"]),
        ("file-and-folder", ["-w", "ntfs"], []),
        ("ntfs-names", ["-w", "ntfs"], ["README.md", "readme.md"]),
    ],
)
def test_the_command(name, options, values):
    result = run("duplicates", *options, "--format", "json", CASES / f"{name}.txt")
    found = [member["value"] for group in json.loads(result.stdout)["groups"] for member in group]
    assert (found, result.returncode) == (values, bool(values))
