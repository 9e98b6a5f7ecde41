"""What `--output` keeps, and what it leaves behind."""

import os
import signal
import stat
import subprocess
import sys
import time
from unittest import mock

import pytest

from nlscore._support.atomic import atomic_write
from support import heavy, run

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
root = pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can give a file away")
windows = pytest.mark.skipif(os.name != "nt", reason="needs Windows")


@root
def test_sorting_in_place_keeps_the_owner_and_the_mode(save):
    path = save("names.txt", "b\na\n")
    os.chown(path, 1234, 5678)
    path.chmod(0o2750)
    assert run("sort", path, "-o", path).stderr == b""
    after = path.stat()
    assert (after.st_uid, after.st_gid, stat.S_IMODE(after.st_mode)) == (1234, 5678, 0o2750)
    assert path.read_bytes() == b"a\nb\n"


@root
def test_an_owner_that_cannot_be_kept_gets_a_warning(save):
    path = save("names.txt", "old")
    os.chown(path, 1234, 5678)
    with (
        mock.patch("os.fchown", side_effect=PermissionError),
        pytest.warns(UserWarning, match="cannot keep its owner"),
        atomic_write(path) as stream,
    ):
        stream.write(b"new")


def test_parting_a_hard_link_gets_a_warning(save, tmp_path):
    path = save("names.txt", "b\na\n")
    os.link(path, tmp_path / "twin.txt")
    result = run("sort", path, "-o", path)
    assert (result.returncode, b"warning" in result.stderr, b"hard link" in result.stderr) == (0, True, True)
    assert (path.read_bytes(), (tmp_path / "twin.txt").read_bytes()) == (b"a\nb\n", b"b\na\n")


def converting_into(folder, *wrapper):
    """A command that has made its draft, and waits for more input."""
    command = [*wrapper, sys.executable, "-m", "nlscore", "convert", "--from", "1252", "--to", "utf-8"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    process = subprocess.Popen([*command, "-o", folder / "out.txt"], **pipes)
    process.stdin.write(b"a" * 200_000)
    process.stdin.flush()
    while process.poll() is None and not any(folder.iterdir()):
        time.sleep(0.01)
    return process


@posix
@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM"])
@heavy
def test_a_signal_leaves_no_draft(tmp_path, name):
    number = getattr(signal, name)
    # The tests may themselves run under nohup.
    before = signal.signal(number, signal.SIG_DFL)
    with converting_into(tmp_path) as process:
        signal.signal(number, before)
        process.send_signal(number)
        assert process.wait() == 128 + number
    assert list(tmp_path.iterdir()) == []


@posix
@heavy
def test_nohup_still_protects(tmp_path):
    with converting_into(tmp_path, "nohup") as process:
        process.send_signal(signal.SIGHUP)
        process.communicate()
    assert (process.returncode, (tmp_path / "out.txt").stat().st_size) == (0, 200_000)


@windows
@pytest.mark.parametrize("device", ["CON", "con", "NUL", "CONOUT$", r"\\.\NUL"])
def test_a_device_is_written_directly(tmp_path, device):
    result = run(
        "sort", "-o", device, stdin="b\na\n", cwd=tmp_path, creationflags=subprocess.CREATE_NO_WINDOW
    )
    assert (result.returncode, result.stderr, list(tmp_path.iterdir())) == (0, b"", [])


@windows
def test_a_file_that_is_open_elsewhere_stays_whole(save, tmp_path):
    path = save("names.txt", "b\na\n")
    with path.open("rb"):
        result = run("sort", path, "-o", path)
    assert (result.returncode, b"cannot write" in result.stderr) == (2, True)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"b\na\n")
