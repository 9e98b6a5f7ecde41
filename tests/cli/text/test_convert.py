"""`nlscore convert` and `nlscore codepages`."""

import json
import os
import subprocess
import sys
import tracemalloc

import pytest

from nlscore import CodePage
from nlscore.cli.text.convert import PIECE_BYTES
from nlscore.codepages.streaming.marks import announced_pages
from nlscore.codepages.streaming.transcoding import Transcoder
from support import heavy, run

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="a stream is closed after the fork")


def test_a_character_split_between_pieces():
    text = "a" + "日" * PIECE_BYTES
    result = run("convert", "--from", "932", "--to", "iso-2022-jp", stdin=text.encode("cp932"))
    assert (result.returncode, result.stdout, result.stderr) == (0, text.encode("iso2022_jp"), b"")


def test_a_loss_is_never_silent():
    result = run("convert", "-f", "utf-8", "-t", "932", stdin="¥é")
    assert (result.returncode, result.stdout) == (0, b"\\e")
    assert b"best fit: 1, best fit to ASCII punctuation: 1" in result.stderr


def test_what_utf7_drops_is_reported():
    result = run("convert", "-f", "utf-7", "--report", stdin="1+1 = 2")
    assert (result.stdout, result.stderr) == (b"1 = 2", b"byte offset 2: invalid bytes 31, dropped\n")


def test_no_best_fit_and_a_default():
    assert (
        run("convert", "-f", "utf-8", "-t", "37", "--no-best-fit", "--default", "_", stdin="Ł").stdout
        == b"\x6d"
    )
    assert run("convert", "-f", "utf-8", "-t", "50220", "--no-best-fit", stdin="ｱ").stdout == b"?"
    result = run("convert", "-f", "utf-8", "-t", "932", "--default", "é", stdin="a")
    assert (result.returncode, result.stdout) == (2, b"")


def test_the_report_counts_from_the_start_of_the_input():
    data = b"a\n" * PIECE_BYTES + "é¥".encode() + b"\xff"
    result = run("convert", "-f", "utf-8", "-t", "932", "--report", "--format", "json", stdin=data)
    problems = [json.loads(line) for line in result.stderr.splitlines()]
    assert [problem["offset"] for problem in problems if "offset" in problem] == [len(data) - 1]
    (yen,) = (problem for problem in problems if problem.get("yields_punctuation"))
    assert (yen["index"], yen["line"], yen["column"]) == (2 * PIECE_BYTES + 1, PIECE_BYTES + 1, 2)


def test_a_failure_leaves_the_output_file_alone(tmp_path):
    path = tmp_path / "out"
    path.write_bytes(b"precious")
    result = run("convert", "-f", "932", "--strict", "-o", path, stdin=b"a" * 3 * PIECE_BYTES + b"\x81")
    assert result.returncode == 2
    assert f"byte offset {3 * PIECE_BYTES}: 81 is not valid".encode() in result.stderr
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"precious"]


def test_in_place_with_a_locale(tmp_path):
    path = tmp_path / "listing"
    path.write_bytes("я\r\n".encode("cp866"))
    assert run("convert", "-f", "oem", "-t", "ansi", "-l", "ru-RU", path, "-o", path).returncode == 0
    assert path.read_bytes() == b"\xff\r\n"


@needs_fork
@heavy
def test_the_report_never_lands_in_the_data():
    result = run("convert", "-f", "utf-8", "-t", "932", "--report", stdin="¥", preexec_fn=lambda: os.close(2))
    assert result.stdout == b"\\"


@needs_fork
@heavy
def test_closed_standard_input_matters_only_when_it_is_read(tmp_path):
    path = tmp_path / "text"
    path.write_bytes(b"a")
    assert run("convert", "-f", "1252", path, preexec_fn=lambda: os.close(0)).stdout == b"a"
    result = run("convert", "-f", "1252", preexec_fn=lambda: os.close(0))
    assert (result.returncode, result.stdout) == (2, b"")
    assert b"cannot read standard input: it is closed" in result.stderr


def test_unreadable_input_is_named_and_nothing_is_written(tmp_path):
    result = run("convert", "-f", "1252", "missing.txt", "-o", "out", cwd=tmp_path)
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])
    assert b"cannot read missing.txt" in result.stderr


def test_symbol_fails_without_strict():
    result = run("convert", "-f", "utf-8", "-t", "symbol", stdin="a")
    assert result.returncode == 2
    assert b"line 1, column 1" in result.stderr


def test_memory_does_not_grow_with_the_input():
    transcoder = Transcoder(CodePage("10", 65001), CodePage("10", 65000), print)
    piece = "é".encode() * 10_000
    tracemalloc.start()
    written = sum(len(transcoder.convert(piece, final=False)) for _ in range(200))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < written / 10


@pytest.mark.parametrize(
    ("source", "target", "data", "written"),
    [
        ("utf-8", "1252", "Zoë\r\n".encode("utf-8-sig"), b"Zo\xeb\r\n"),
        ("utf-8-sig", "utf-8", "\ufeffa".encode("utf-8-sig"), "\ufeffa".encode()),
        ("utf-8", "UTF_8_SIG", "a".encode("utf-8-sig"), "a".encode("utf-8-sig")),
        ("1252", "utf-16", b"a", b"\xff\xfea\0"),
        ("utf-16", "utf-32", b"\xfe\xff\0a", b"\xff\xfe\0\0a\0\0\0"),
        ("utf-16", "utf-16be", b"a\0", b"\0a"),
        ("utf-16le", "utf-8", b"\xff\xfe\0\0", b"\0"),
        ("gb18030", "932", "\ufeffa".encode("gb18030"), b"a"),
    ],
)
def test_byte_order_marks(source, target, data, written):
    result = run("convert", "-f", source, "-t", target, "--strict", stdin=data)
    assert (result.returncode, result.stdout, result.stderr) == (0, written, b"")


def test_a_mark_that_contradicts_the_page():
    result = run("convert", "-f", "utf-16le", stdin=b"\xfe\xff\0a")
    assert (result.returncode, result.stdout) == (2, b"")
    assert b"use --from utf-16be" in result.stderr
    result = run("convert", "-f", "1252", stdin="a".encode("utf-8-sig"))
    assert result.stdout.decode() == "ï»¿a"
    assert b"warning: standard input starts with the byte-order mark of UTF-8" in result.stderr


def test_a_mark_may_come_a_byte_at_a_time():
    announced, pieces = announced_pages([b"\xef", b"\xbb", b"\xbf", b"a"])
    assert (announced, list(pieces)) == ([65001], [b"\xef\xbb\xbf", b"a"])


def test_private_use_results_are_pointed_out():
    mail = b"To:\r\n\x1b$B|b66;3yu\x1b(B\r\n"
    result = run("convert", "-f", "iso-2022-jp", "--strict", "--report", stdin=mail)
    assert result.stdout.decode() == CodePage("10", 50220).decode(mail)
    assert result.stderr.decode().splitlines() == [
        'line 2, column 1: U+E2D3 is a private-use character; in mail it means "髙" (U+9AD9)',
        'line 2, column 4: U+E1CC is a private-use character; in mail it means "﨑" (U+FA11)',
    ]
    assert b"private-use characters (2)" in run("convert", "-f", "50221", stdin=mail).stderr
    result = run("convert", "-f", "932", "--format", "json", stdin=b"\xff\xf0\x40")
    assert [json.loads(line)["kind"] for line in result.stderr.splitlines()] == [
        "invalid bytes",
        "private use",
    ]
    assert run("convert", "-f", "utf-8", "--report", stdin="\ue000").stderr == b""


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a POSIX terminal")
@pytest.mark.parametrize("target", ["utf-8", "utf-16", "iso-2022-jp"])
@heavy
def test_a_terminal_gets_utf8_without_control_characters(target):
    screen, device = os.openpty()
    command = [sys.executable, "-m", "nlscore", "convert", "-f", "932", "-t", target]
    subprocess.run(command, input="日\x1b[2J\ta\rb\r\n\r".encode("cp932"), stdout=device, check=True)
    os.write(device, b"|")
    shown = b""
    while not shown.endswith(b"|"):
        shown += os.read(screen, 100)
    os.close(screen)
    os.close(device)
    assert shown.decode() == "日<U+001B>[2J\ta<U+000D>b\r\n<U+000D>|"


def test_listing():
    pages = {page["number"]: page for page in json.loads(run("codepages", "--format", "json").stdout)}
    assert len(pages) == 140
    assert (pages[932]["family"], pages[932]["names"]) == ("double-byte", ["shift_jis"])
    assert [line.split()[0] for line in run("codepages", "-l", "ru-RU").stdout.splitlines()[2:]] == [
        b"1251",
        b"866",
    ]


def test_listing_best_fits():
    fits = json.loads(run("codepages", "932", "--best-fits", "--format", "json").stdout)
    assert {"number": 932, "text": "¥", "bytes": "5c", "becomes": "\\", "yields_punctuation": True} in fits
