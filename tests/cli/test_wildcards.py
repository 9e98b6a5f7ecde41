import os
from pathlib import Path

import pytest

from nlscore.cli import wildcards
from nlscore.errors import StorageError, UnsupportedError
from support import run

NAMES = ["n2.txt", "n1.txt", "n[1].txt", ".n.txt", "plain"]
on_windows = pytest.mark.skipif(os.name != "nt", reason="elsewhere the shell expands wildcards")


@pytest.fixture(autouse=True)
def folder(tmp_path, save, monkeypatch):
    for name in NAMES:
        save(name, f"{name}\n")
    (tmp_path / "nested.txt").mkdir()
    save("nested.txt/n3.txt", "n3\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(wildcards, "SHELL_EXPANDS", False)


@pytest.mark.parametrize(
    ("argument", "expected"),
    [
        ("n*.txt", ["n1.txt", "n2.txt", "n[1].txt"]),
        ("n?.txt", ["n1.txt", "n2.txt"]),
        ("n[1]*", ["n[1].txt"]),
        ("*.*", sorted(NAMES)),
        ("**", sorted(NAMES)),
        ("*/n?.txt", [str(Path("nested.txt/n3.txt"))]),
        ("absent.txt", ["absent.txt"]),
        ("-", ["-"]),
    ],
)
def test_wildcards_mean_what_they_do_on_windows(argument, expected):
    assert wildcards.files([argument]) == expected


def test_a_full_path(tmp_path):
    assert wildcards.one_file(str(tmp_path / "p*")) == str(tmp_path / "plain")


def test_no_match_or_too_many():
    with pytest.raises(StorageError, match=r"no file matches x\*"):
        wildcards.files(["n1.txt", "x*"])
    with pytest.raises(UnsupportedError, match=r"matches 2 files \(n1.txt, n2.txt\)"):
        wildcards.one_file("n?.txt")


@pytest.mark.skipif(os.name == "nt", reason="Windows leaves wildcards to the program")
def test_what_a_shell_has_left_alone_is_a_name():
    assert b"cannot read n*.txt" in run("sort", "n*.txt").stderr


@on_windows
def test_the_commands_expand_files_and_never_texts():
    assert run("sort", "N?.TXT").stdout.split() == [b"n1.txt", b"n2.txt"]
    assert run("upper", "--file", "p*").stdout.split() == [b"PLAIN"]
    assert run("upper", "p*").stdout.split() == [b"P*"]
