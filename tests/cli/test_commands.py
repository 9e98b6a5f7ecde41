import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from nlscore import Collator
from nlscore.cli.main import COMMANDS
from nlscore.cli.options import parse_flags
from support import heavy, run


def has_device(name):
    # Wine shows the host's /dev, but not as devices.
    return os.name == "posix" and Path("/dev", name).exists()


def output(*arguments, **options):
    return run(*arguments, **options).stdout.decode()


def test_the_version_names_the_engine():
    assert "engine: pure Python" in output("--version", env={"NLSCORE_PURE_PYTHON": "1"})


@pytest.mark.parametrize("command", COMMANDS)
@heavy
def test_every_help_has_examples(command):
    assert f"nlscore {command}" in output(command, "--help").partition("Example")[2]


def test_keys_of_arguments_lines_and_files(tmp_path):
    (tmp_path / "words").write_bytes("ch\r\n é\r\n".encode("utf-16"))
    expected = "".join(f"{key.hex()}\n" for key in Collator("10", "cs").sort_keys(["ch", " é"]))
    assert output("key", "-l", "cs", "ch", " é") == expected
    assert output("key", "-l", "cs", stdin="ch\n é\n") == expected
    assert output("key", "-l", "cs", "--file", tmp_path / "words") == expected


def test_a_key_as_json_says_what_made_it():
    data = json.loads(output("key", "-w", "xp", "-e", r"\ud800\\", "--format", "json"))
    assert data["keys"] == [{"text": "\ud800\\", "key": Collator("xp").sort_key("\ud800\\").hex()}]
    assert (data["version"], len(data["caveats"])) == (Collator("xp").version, 1)


@pytest.mark.parametrize(
    ("arguments", "result"),
    [
        (["a", "A"], -1),
        (["-i", "a", "A"], 0),
        (["--flags", "0x1", "a", "A"], 0),
        (["--explorer", "10", "9"], 1),
        (["--collation", "Latin1_General_100_CI_AS", "a ", "A"], 0),
        (["-w", "10:sv", "ä", "z"], 1),
        (["-w", "uca", "co-op", "coop"], -1),
    ],
)
def test_compare(arguments, result):
    done = run("compare", *arguments)
    assert (int(done.stdout), done.returncode) == (result, abs(result))


@pytest.mark.parametrize(
    "text", ["0x20001", "131073", "ignore-case,IGNORE_WIDTH", "NORM_IGNORECASE|NORM_IGNOREWIDTH"]
)
def test_spellings_of_flags(text):
    assert parse_flags(text) == 0x20001


def test_upper():
    assert output("upper", "-w", "xp", stdin="straße ș\n") == "STRAßE ș\n"


def test_explain_names_rule_level_and_character():
    shown = output("explain", "-l", "cs", "chá", "cha")
    assert "contraction  0e2e" in shown
    assert "diacritic level: U+00E1 LATIN SMALL LETTER A WITH ACUTE (character 3) against U+0061" in shown


def test_explain_in_columns_and_as_json():
    assert "(no weight)" in output("explain", "-w", "xp,10", "Ș").splitlines()[4]
    sides = json.loads(output("explain", "-w", "xp,10", "Șa", "a", "--format", "json"))["sides"]
    assert [(side["result"], side["difference"] and side["difference"]["level"]) for side in sides] == [
        (0, None),
        (1, "primary"),
    ]


def test_explain_says_when_keys_and_comparison_disagree():
    assert "Their keys disagree" in output("explain", "\ufe71", "\u0640\u064b")


def test_explain_prints_no_control_character():
    shown = output("explain", "-e", r"\u001b[31m\u202e", r"\u0000")
    assert "<U+001B>[31m<U+202E>" in shown
    assert not set(shown) & set("\x1b\u202e\0")


def test_releases_and_locales():
    releases = {row["name"]: row["fidelity"] for row in json.loads(output("releases", "--format", "json"))}
    assert (releases["10"], releases["7"]) == ("exact", "stand-in")
    (row,) = json.loads(output("locales", "fa-IR", "-w", "xp", "--format", "json"))
    assert (row["lcid"], row["order"], row["order_missing"], row["ansi_codepage"]) == (
        0x429,
        "default",
        True,
        1256,
    )


@pytest.mark.parametrize("choice", [["-w", "xp", "-l", "fa"], ["--collation", "Thai_CI_AS"]])
def test_a_stand_in_warns_in_one_line(choice):
    (line,) = run("key", *choice, "کก").stderr.decode().splitlines()
    assert line.startswith("nlscore: warning: ")
    assert "nlscore tables fetch" in line


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["srot"], "did you mean sort"),
        (["key", "-w", "vsta", "a"], "did you mean vista"),
        (["key", "-l", "de-DX", "a"], "did you mean de-DE"),
        (["key", "--flags", "IGNORE_CAS", "a"], "did you mean IGNORE_CASE"),
        (["key", "-w", "xp", "-n", "a"], "Windows XP has no DIGITS_AS_NUMBERS"),
        (["key", "-w", "7", "--exact", "a"], "nlscore tables fetch 7"),
        (["duplicates", "-w", "10,uca"], "takes one release"),
        (["key", "--collation", "Greek_BIN", "-i", "a"], "flag options would have no effect on Greek_BIN"),
        (["key", "-w", "Greek_BIN", "-i", "a"], "flag options would have no effect"),
        (["key", "-w", "uca", "-l", "sv", "a"], "--locale would have no effect on uca"),
        (["key", "-w", "10:de", "-l", "sv", "a"], "--locale would have no effect"),
        (["key", "-w", "uca", "--table", "absent.txt", "a"], "--table would have no effect"),
        (["key", "-l", "0409", "a"], "did you mean 0x0409"),
        (["key", "--ignore-cas", "a"], "nlscore key --help"),
        (["key", "--table", "absent.txt", "a"], "cannot read absent.txt"),
        (["key", "-e", r"\x"], "backslash"),
        (["key", "\udcff"], "not valid in the terminal's encoding"),
        (["upper", "--upcase", __file__, "a"], "131,072 bytes"),
    ],
)
def test_bad_input_is_one_line_and_status_2(arguments, message):
    result = run(*arguments)
    (line,) = result.stderr.decode().splitlines()
    assert (result.returncode, result.stdout) == (2, b"")
    assert message in line


@heavy
def test_a_closed_pipe_is_silent():
    command = [sys.executable, "-m", "nlscore", "locales"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.skipif(not has_device("full"), reason="needs /dev/full")
def test_a_full_disk_is_one_line():
    with Path("/dev/full").open("wb") as full:
        command = [sys.executable, "-m", "nlscore", "key", "a"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, check=False)
    assert (result.returncode, result.stderr) == (
        2,
        b"nlscore: error: standard input or output: No space left on device\n",
    )


@pytest.mark.skipif(not has_device("full"), reason="needs /dev/full")
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
@heavy
def test_a_warning_that_cannot_be_shown_changes_nothing(redirection):
    command = ["sh", "-c", f'"$0" -m nlscore key -w xp a {redirection}', sys.executable]
    assert subprocess.check_output(command) == b"0e020101010100\n"


@pytest.mark.skipif(not has_device("stdout"), reason="needs /dev/stdout")
def test_output_to_dev_stdout_keeps_the_file_behind_it(tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    with (tmp_path / "log").open("ab") as log:
        command = [sys.executable, "-m", "nlscore", "sort", "--output", "/dev/stdout"]
        subprocess.run(command, input=b"b\na\n", stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "earlier\na\nb\n"


@pytest.mark.parametrize("command", [["key"], ["compare"], ["explain"], ["explain", "--to", "10"]])
def test_json_has_the_doubts_that_the_values_meet(command):
    data = json.loads(output(*command, "-w", "xp", "a", "ک", "--format", "json"))
    assert data.get("sides", [data])[0]["doubts"] == Collator("xp").doubts(["ک"]) != []
