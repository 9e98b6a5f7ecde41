import json
import os
import random
import select
import signal
import subprocess
import sys

import pytest

from support import heavy, run

COMMAND = [sys.executable, "-m", "nlscore", "sort"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals, limits and terminals")


def sort(*arguments, **options):
    result = run("sort", *arguments, **options)
    assert (result.returncode, result.stderr) == (0, b"")
    return result.stdout


@pytest.fixture
def words(save):
    chance = random.Random(1)
    return save("words.txt", "".join("".join(chance.choices("abcAé-", k=8)) + "\n" for _ in range(20_000)))


def test_lines_in_windows_order():
    assert sort(stdin="co-op\nCoop\ncop\n\ncoop") == b"\ncoop\nco-op\nCoop\ncop\n"
    assert sort("-r", "-u", "-i", stdin="a\nB\nA\nb\n") == b"B\na\n"
    assert sort() == b""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_the_encoding_and_line_ends_are_kept(encoding, mark):
    assert sort(stdin=f"{mark}z\r\né".encode(encoding)) == f"{mark}é\r\nz\r\n".encode(encoding)


@pytest.mark.parametrize("buffer", ["1K", "1G"])
def test_bytes_that_share_a_character_come_back_as_they_were(buffer):
    # Both are U+2252 in code page 932.
    twins = b"\x87\x90\n\x81\xe0\n" * 20
    assert sort("--encoding", "932", "-S", buffer, stdin=b"z\n" + twins) == twins + b"z\n"


@pytest.mark.parametrize(("page", "codec"), [("037", "cp037"), ("50220", "iso2022_jp")])
def test_pages_unlike_ascii(page, codec):
    assert sort("--encoding", page, stdin="±\nb\na\n".encode(codec)) == "±\na\nb\n".encode(codec)


def test_a_table_keeps_its_titles_header_and_quoting():
    top = 'sep=;\r\nStaff\r\n\r\n"Name";City\r\n'
    given = top + 'b;"x\ny"\r\n;\r\n"a";z\r\na;"q""";\r\n'
    expected = top + 'a;"q""";\r\n"a";z\r\nb;"x\ny"\r\n;\r\n'
    assert sort("--column", "name", "--column", "city", stdin=given).decode() == expected


def test_a_footer_stays_last():
    given = "name,n\nz,1\nb,2\n\nTotal,3\n"
    assert sort("-k", "name", "--footer-rows", 1, stdin=given) == b"name,n\nb,2\nz,1\n\nTotal,3\n"


def test_several_files_share_the_first_header_and_may_be_the_output(save):
    empty, first = save("empty.csv", ""), save("a.csv", "name,n\nc,1")
    second = save("b.csv", "NAME,n\r\na,2\r\n".encode("utf-16"))
    assert sort("-k", "name", empty, first, "-", second, "-o", first, stdin="name,n\nb,3\n") == b""
    assert first.read_bytes() == b"name,n\na,2\nb,3\nc,1\n"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("b.csv", "n,name\n1,a\n", b"headers differ"),
        ("b.csv", "name;n\na;1\n", b"delimiters"),
        ("b.jsonl", '{"name": "a"}\n', b"JSON Lines"),
    ],
)
def test_unlike_files_are_not_mixed(save, name, text, message):
    result = run("sort", "-k", "name", save("a.csv", "name,n\nc,1\n"), save(name, text))
    assert (result.returncode, result.stdout) == (2, b"")
    assert message in result.stderr


@pytest.mark.parametrize(
    ("arguments", "text", "expected"),
    [
        ([], "é\x1b\na\n", ["a", "é\x1b"]),
        ([], "", []),
        (
            ["-k", "a"],
            "a,b,b\ny,1,\nx,2,3\n",
            [{"a": "x", "b": "2", "b#3": "3"}, {"a": "y", "b": "1", "b#3": ""}],
        ),
        (["-k", "2", "--no-header"], "1,y\n2,x\n", [["2", "x"], ["1", "y"]]),
        (["-k", "a"], '{"a": "é𝒳", "n": [1]}\n{"a": "b"}\n', [{"a": "b"}, {"a": "é𝒳", "n": [1]}]),
    ],
)
def test_json(arguments, text, expected):
    assert json.loads(sort("--format", "json", *arguments, stdin=text).decode("ascii")) == expected


@pytest.mark.parametrize("buffer", ["1K", "1G"])
def test_nulls_come_before_every_text(buffer):
    assert sort("--null", "z", "-S", buffer, stdin="a\nz\n\nZ\nz\n") == b"z\nz\n\na\nZ\n"


@pytest.mark.parametrize("buffer", ["1K", "1G"])
def test_a_preference_for_upper_case_decides_only_where_every_column_ties(buffer):
    arguments = ("-w", "varchar:SQL_Latin1_General_Pref_CP1_CI_AS", "-k", "n", "-k", "m", "-S", buffer)
    given = "n,m\nab,2\nAB,3\nab,1\nAb,2\n"
    assert sort(*arguments, stdin=given) == b"n,m\nab,1\nAb,2\nab,2\nAB,3\n"
    assert sort(*arguments, "--unique", stdin=given) == b"n,m\nab,1\nab,2\nAB,3\n"


def test_nulls_in_json_and_in_a_check():
    arguments = ("-k", "a", "--null", "NULL")
    rows = json.loads(sort(*arguments, "--format", "json", stdin="a,b\nx,NULL\nNULL,y\n"))
    assert rows == [{"a": None, "b": "y"}, {"a": "x", "b": None}]
    assert b'null belongs before "A"' in run("sort", "-c", *arguments, stdin="a\nA\nNULL\n").stderr


def test_a_column_by_value():
    given = "a;n\nx;10\nx;-2,5\nw;99\nx;\nx;9\n"
    expected = b"a;n\nw;99\nx;\nx;-2,5\nx;9\nx;10\n"
    assert sort("-k", "a", "-k", "n", "--numeric", "N", "--decimal-comma", stdin=given) == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--numeric", "n"], b"line 2: '1,5' is not a number; pass --decimal-comma"),
        (["--numeric", "a"], b"line 2: 'x' is not a number"),
        (["-k", "a", "--numeric", "n"], b"needs --column n too"),
        (["-k", "a", "--decimal-comma"], b"no effect"),
    ],
)
def test_what_cannot_be_sorted_by_value(arguments, message):
    result = run("sort", *arguments, stdin="a;n\nx;1,5\n")
    assert (result.returncode, result.stdout) == (2, b"")
    assert message in result.stderr


def test_stored_numbers_that_sort_as_text_are_pointed_out():
    given = '{"n": 10}\n{"n": 9}\n'
    assert b"--numeric n sorts it by value" in run("sort", "-k", "n", stdin=given).stderr
    assert sort("-k", "n", "--digits-as-numbers", stdin=given) == b'{"n": 9}\n{"n": 10}\n'


def test_check(save):
    assert sort("--check", stdin="a\na\nB\n") == b""
    result = run("sort", "--check", save("a.txt", "b\n"), save("b.txt", "a\u202e\n"))
    assert (result.returncode, result.stdout) == (1, b"")
    assert result.stderr.endswith(b'b.txt, line 1: "a<U+202E>" belongs before "b"\n')
    report = json.loads(run("sort", "-c", "-u", "-i", "--format", "json", stdin="a\nA\n").stdout)
    assert (report["sorted"], report["line"], report["equal"]) == (False, 2, True)


@pytest.mark.parametrize(
    "arguments",
    [["-S", "lots"], ["-S", "5"], ["-c", "-o", "x"], ["-", "-"], ["--no-header", "--header-row", "1"]],
)
def test_options_that_make_no_sense(arguments):
    assert run("sort", *arguments).returncode == 2


def test_runs_on_disk_give_the_same_file(words):
    assert sort(words, "-i", "--buffer-size", "64K") == sort(words, "-i")


@posix_only
@pytest.mark.parametrize(("buffer", "message"), [("1G", b"cannot write"), ("1M", b"TMPDIR")])
@heavy
def test_a_full_disk_loses_nothing(words, buffer, message):
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    before = words.read_bytes()
    quiet = {"PYTHONDONTWRITEBYTECODE": "1"}
    result = run("sort", words, "-o", words, "-S", buffer, preexec_fn=small_disk, env=quiet)
    assert result.returncode == 2
    assert message in result.stderr
    assert (words.read_bytes(), list(words.parent.iterdir())) == (before, [words])


@posix_only
@heavy
def test_a_closed_pipe_is_silent(words):
    with subprocess.Popen([*COMMAND, words], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@posix_only
@heavy
def test_ctrl_c_leaves_no_file_behind(words, tmp_path):
    with subprocess.Popen(
        [*COMMAND, "-S", "64K", "-o", tmp_path / "out.txt"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        # More than a pipe holds, so the command is at work once this returns.
        process.stdin.write(words.read_bytes())
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", 130)
    assert list(tmp_path.iterdir()) == [words]


@pytest.fixture
def terminal():
    screen, device = os.openpty()
    yield screen, device
    os.close(screen)
    os.close(device)


@posix_only
@heavy
def test_a_terminal_gets_utf8_without_control_characters(terminal):
    screen, device = terminal
    subprocess.run(COMMAND, input="é\x1b[2J\tx\n".encode("utf-16"), stdout=device, check=True)
    assert os.read(screen, 100).decode() == "é<U+001B>[2J\tx\r\n"


@posix_only
@heavy
def test_long_work_shows_progress_on_a_terminal(terminal):
    screen, device = terminal
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": device}
    with subprocess.Popen(COMMAND, env=os.environ | {"TERM": "xterm"}, **streams) as process:
        shown = b""
        while b"Sorting" not in shown and select.select([screen], [], [], 30)[0]:
            shown += os.read(screen, 1000)
        assert process.communicate(b"b\na\n")[0] == b"a\nb\n"
    assert b"Sorting" in shown
