"""What Microsoft's tools write, through the command."""

import json
import re
from pathlib import Path

import pytest

from support import heavy, run

CASES = Path(__file__).with_name("cases")


def groups(*arguments):
    """The spellings in each group that `duplicates -i` finds, and how many values it saw."""
    result = run("duplicates", "-i", "--format", "json", *arguments)
    assert result.stderr == b""
    report = json.loads(result.stdout)
    return [[member["value"] for member in group] for group in report["groups"]], report["values"]


def test_a_null_in_the_first_row_makes_no_header():
    path = CASES / "ssms-null-first-row.csv"
    result = run("duplicates", "-i", "-k", 2, path)
    assert result.returncode == 2
    assert b"line 1 looks like data" in result.stderr
    assert groups("-k", 2, "--no-header", path) == ([["Zoe", "zoe"]], 4)


def test_the_row_count_and_the_completion_time_stay_last():
    path = CASES / "ssms-completion-time.rpt"
    result = run("sort", "-k", "name", path)
    unsorted, ordered = b"Zoe\r\nAnna Berg\r\nanna berg\r\n", b"anna berg\r\nAnna Berg\r\nZoe\r\n"
    assert (result.stdout, result.stderr) == (path.read_bytes().replace(unsorted, ordered), b"")


def test_the_dashes_of_a_report_give_its_columns():
    assert groups("-k", "name", CASES / "ssms-fixed-width.rpt") == ([["Anna Berg", "anna berg"]], 3)


def test_a_null_equals_no_text():
    found, _ = groups("-k", "email", "--null", "NULL", CASES / "ssms-null.csv")
    assert not any("null" in group for group in found)


def test_the_type_line_of_powershell_is_a_title():
    result = run("sort", CASES / "powershell-one-column.csv")
    assert result.stderr == b""
    assert result.stdout.split(b"\r\n") == [
        b"#TYPE Selected.System.IO.FileInfo",
        *(b'"Name"', b'"alpha.txt"', b'"Alpha.txt"', b'"zeta.txt"', b""),
    ]


def test_stray_quotes_are_pointed_out():
    path = CASES / "stray-quotes.csv"
    assert b"--no-quotes" in run("duplicates", "-i", "-k", "name", path).stderr
    assert groups("-k", "name", "--no-quotes", path) == ([["Anna", "anna"]], 5)


def test_the_locale_picks_the_page_of_dir():
    result = run("sort", "--encoding", "oem", "-l", "de-DE", CASES / "dir-b-850.txt")
    assert result.stdout.decode("cp850").split() == ["Ärger.doc", "file10.txt", "file2.txt", "Zoë.txt"]


@pytest.mark.parametrize(
    "command",
    [
        ["duplicates", "--collation", "Latin1_General_100_CI_AS"],
        ["diff", "-w", "10,11"],
        ["key", "--file"],
        ["upper", "--file"],
    ],
    ids=lambda command: command[0],
)
def test_every_command_heeds_the_locale(command):
    arguments = (*command, CASES / "dir-b-850.txt", "--format", "json")
    result = run(*arguments, "--encoding", "oem", "--locale", "de-DE")
    assert result.returncode == 0
    if "--file" in command:
        assert rb"\u00c4rger" in result.stdout


@pytest.mark.parametrize(
    ("locales", "message"), [([], b"--locale en-US"), (["-l", "de-DE,ru-RU"], b"--encoding 850 or 866")]
)
def test_a_page_that_the_locales_do_not_settle(locales, message):
    result = run("diff", "-w", "10,11", "--encoding", "OEM", *locales, CASES / "dir-b-850.txt")
    assert result.returncode == 2
    assert message in result.stderr


def test_numbers_in_a_workbook_get_a_warning_that_names_the_option():
    def quantities(*options):
        result = run(
            "sort", "-k", "qty", "--format", "json", *options, CASES.parent / "xlsx/cases/numbers.xlsx"
        )
        rows = ({key.lower(): cell for key, cell in row.items()} for row in json.loads(result.stdout))
        return [float(row["qty"]) for row in rows], result.stderr

    as_text, warning = quantities()
    assert as_text != sorted(as_text)
    assert b"--numeric qty sorts it by value" in warning
    assert quantities("--numeric", "qty") == (sorted(as_text), b"")


@pytest.mark.parametrize("command", ["key", "upper", "lower"])
def test_a_null_keeps_its_line(command):
    arguments = (command, "-k", "email", "--null", "NULL", "--file", CASES / "ssms-null.csv")
    lines = run(*arguments).stdout.split()
    assert (len(lines), lines[0], lines[2]) == (4, b"NULL", b"NULL")
    assert run(*arguments, "--format", "json").stdout.count(b": null") == 4


def test_the_kanji_of_outlook_are_named_and_survive_a_sort(tmp_path):
    path = CASES / "outlook-iso2022jp.txt"
    result = run("convert", "--from", "iso-2022-jp", "--report", path, "-o", tmp_path / "a.txt")
    assert re.findall('in mail it means "(.)"', (result.stdout + result.stderr).decode()) == ["髙", "﨑"]
    assert b"--encoding 50220" in run("sort", path).stderr
    assert run("sort", "--encoding", 50220, path).stdout == path.read_bytes()


def test_a_byte_order_mark_is_no_part_of_the_text():
    result = run("convert", "--from", "utf-8", "--to", 1252, CASES / "utf8-bom.txt")
    assert (result.stdout, result.stderr) == (b"Zo\xeb\r\n", b"")


def test_commas_that_ssms_does_not_quote_are_pointed_out():
    result = run("duplicates", "--no-header", "-k", 2, CASES / "ssms-commas.csv")
    assert b"line 3: fewer cells than the 4 of most rows; the rows differ in width" in result.stderr


@pytest.mark.parametrize("setting", ["ignore", "error"])
@heavy
def test_what_the_command_says_does_not_depend_on_pythonwarnings(setting):
    arguments = "sort", "-k", "name", CASES / "stray-quotes.csv"
    usual, result = run(*arguments), run(*arguments, env={"PYTHONWARNINGS": setting})
    assert b"--no-quotes" in usual.stderr
    assert (result.returncode, result.stdout, result.stderr) == (0, usual.stdout, usual.stderr)
