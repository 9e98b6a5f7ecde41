"""Commands warn only of the doubts that their values meet: once, with the line and the way to mend it."""

import json

import pytest

from support import heavy, run

DEFAULT = "SQL_Latin1_General_CP1_CI_AS"
SOUND = "Müller\nΝίκος\nСергей\n"
PERSIAN = f"{SOUND}کامران\nکامران\n"
WARNING = (
    f"nlscore: warning: Under {DEFAULT}, U+06A9 ARABIC LETTER KEHEH on line 4 may sort wrongly; "
    "`nlscore tables fetch 2003` installs Microsoft's table.\n"
)
ON_A_FILE = [
    ["sort", "-w", DEFAULT],
    pytest.param(["sort", "--check", "-w", DEFAULT], marks=heavy),
    pytest.param(["key", "-w", DEFAULT, "--file"], marks=heavy),
    ["duplicates", "-w", DEFAULT],
    ["diff", "-w", f"{DEFAULT},Latin1_General_100_CS_AS"],
    pytest.param(["diff", "-w", f"{DEFAULT},binary", "--like", "m%"], marks=heavy),
]


@pytest.mark.parametrize("command", ON_A_FILE, ids=" ".join)
def test_a_command_on_a_file(command, save):
    sound, persian = save("sound.txt", SOUND), save("persian.txt", PERSIAN)
    result = run(*command, sound)
    assert result.stderr == b""
    assert not any(word in result.stdout for word in (b"table", b"stand-in", b"NT4"))
    result = run(*command, persian)
    assert result.stderr.decode() == WARNING
    assert b"NT4" not in result.stdout
    result = run(*command, persian, "--exact-values")
    assert (result.returncode, result.stdout) == (2, b"")
    assert 'KEHEH in "کامران" on line 4' in result.stderr.decode()


@pytest.mark.parametrize("command", ["sort", "key"])
def test_the_line_is_named_with_several_sides_too(command):
    assert run(command, "-w", f"{DEFAULT},10", stdin=PERSIAN).stderr.decode() == WARNING


@pytest.mark.parametrize("command", ["key", "compare", "explain"])
def test_a_command_on_arguments(command):
    assert run(command, "-w", DEFAULT, "Müller", "Νίκος").stderr == b""
    assert run(command, "-w", DEFAULT, "ک", "aک").stderr.decode() == WARNING.replace(" on line 4", "")


def test_exact_is_still_a_flag_that_a_file_may_follow(save):
    file = save("values", SOUND)
    assert run("sort", "--exact", "values", cwd=file.parent).stdout.decode() == SOUND
    assert run("sort", "-w", DEFAULT, "--exact=values", file).stdout.decode() == SOUND
    refusal = run("sort", "-w", DEFAULT, "--exact", file)
    assert refusal.returncode == 2
    assert b"--exact-values" in refusal.stderr


def test_only_the_weighed_columns_count_and_one_of_several_files_is_named(save):
    first, second = save("a.csv", "name,note\nBo,ک\n"), save("b.csv", "name,note\nAl,x\nک,y\n")
    assert run("sort", "-w", DEFAULT, "-k", "name", first).stderr == b""
    assert f"on line 3 of {second}" in run("sort", "-w", DEFAULT, "-k", "name", first, second).stderr.decode()


def test_a_report_keeps_the_doubt_and_names_the_parent(save):
    child, parent = save("child.txt", SOUND), save("parent.txt", PERSIAN)
    result = run("diff", child, "--against", parent, "-w", f"{DEFAULT},10", "--format", "json")
    report = json.loads(result.stdout)
    (doubt,), none = (side["doubts"] for side in report["sides"])
    assert "on line 4 of the parent" in doubt
    assert none == []
    assert doubt in report["notes"]


def test_a_chart_warns_only_of_the_characters_that_it_shows(save):
    assert run("chart", "-w", DEFAULT).stderr == b""
    assert run("chart", "-w", DEFAULT, save("a.txt", PERSIAN)).stderr.count(b"U+06A9") == 1


@heavy
@pytest.mark.parametrize("command", [["map", "--katakana", "-w", "7"], ["upper", "--collation", DEFAULT]])
def test_a_command_that_weighs_nothing_does_not_warn(command):
    result = run(*command, "aک")
    assert (result.returncode, result.stderr) == (0, b"")
