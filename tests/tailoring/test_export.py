"""`nlscore export`, and the SQL as text."""

import subprocess
import sys
from importlib.util import find_spec

import pytest

from nlscore.errors import UnsupportedError
from nlscore.tailoring import create_collation, icu_rules, sql
from support import heavy, run

SIDE = "varchar:SQL_Latin1_General_CP1_CI_AS"


def test_the_rules_go_to_standard_output_and_the_check_to_standard_error(save):
    people = save("people.csv", "id,name\n1,Ā\n2,Ā \n")
    result = run("export", "-w", SIDE, "--as", "icu", "--characters", people, "-k", "name")
    assert (result.returncode, result.stdout.decode()) == (0, icu_rules(SIDE, "Ā"))
    assert b"cover 257 characters: code page 1252 and 1 more for the data." in result.stderr
    assert ('in the data, "Ā" = "Ā "' if find_spec("icu") else "not checked") in result.stderr.decode()


def test_without_icu_the_sql_is_the_same_and_unchecked():
    script = "import sys, runpy; sys.modules['icu'] = None; runpy.run_module('nlscore', run_name='__main__')"
    arguments = ["export", "-w", SIDE, "--as", "postgresql", "--name", "legacy"]
    result = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, check=True)
    assert result.stdout.decode("ascii") == create_collation(SIDE, "legacy")
    assert b"-- The rules cover 256 characters: code page 1252. Any other" in result.stdout
    assert b"were not checked" in result.stderr


@heavy
def test_a_doubt_about_the_exported_characters_is_told_or_refused():
    arguments = "export", "-w", "7", "--as", "icu"
    assert b"warning" in run(*arguments).stderr
    assert run(*arguments, "--exact-values").returncode == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--as", "postgresql"], "needs --name"),
        (["--as", "icu", "--name", "x"], "--name is for"),
        (["--as", "icu", "-k", "1"], "need --characters"),
        (["--as", "postgresql", "--name", ""], "cannot be empty"),
    ],
)
def test_a_wrong_request_writes_nothing(arguments, message):
    result = run("export", "-w", SIDE, *arguments)
    assert (result.returncode, result.stdout) == (2, b"")
    assert message in result.stderr.decode()


def test_a_name_must_fit_postgresql():
    assert "CREATE COLLATION" in create_collation(SIDE, "é" * 31 + "x")
    for name in ("é" * 32, "a\0", "\ud800"):
        with pytest.raises(UnsupportedError, match="a name in PostgreSQL"):
            create_collation(SIDE, name)


def test_only_a_binary_order_is_deterministic():
    assert "deterministic = false" in create_collation("varchar:Latin1_General_CS_AS", "x")
    assert "deterministic = true" in create_collation("varchar:Latin1_General_BIN2", "x")


def test_quoting_leaves_only_printable_ascii():
    assert sql.literal("'\\\n\ré😀") == r"E'''\\\n\u000D\u00E9\U0001F600'"
    assert sql.identifier('a"\\', "é\\\n") == r'"a""\".U&"\+0000E9\+00005C\+00000A"'
    assert sql.comment("a\nb\rc") == "-- a\\nb\\u000Dc\n"
