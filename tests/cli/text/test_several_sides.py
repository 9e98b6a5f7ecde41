import json

import pytest

from support import run

NAMES = "Ștefan\nRadu\nȚiriac\n"


def lines(*arguments, **options):
    return run(*arguments, **options).stdout.decode().splitlines()


def groups(*arguments, **options):
    found = json.loads(run(*arguments, "--format", "json", **options).stdout)["groups"]
    return [(group["sides"], group["result"]) for group in found]


def test_every_release_fits_on_three_lines():
    done = run("compare", "-w", "all", "Ștefan", "tefan")
    assert done.stdout.decode().splitlines() == [
        'nt4 to 2003     0  "Ștefan" = "tefan"',
        'vista to 2025  -1  "Ștefan" < "tefan"',
    ]
    (warning,) = done.stderr.splitlines()
    assert (len(warning) < 160, done.returncode) == (True, 1)


def test_texts_that_are_equal_on_every_side_exit_0_and_refusals_are_shown():
    done = run("compare", "-w", "all", "--linguistic-ignore-case", "a", "A")
    assert done.returncode == 0
    assert done.stdout.endswith(b"No answer from nt4 to 2003: the release has no LINGUISTIC_IGNORE_CASE\n")


def test_sides_keep_their_names_and_come_from_first_to_last():
    named = [
        "--to",
        "7",
        "--collation",
        "Greek_CS_AS",
        "--side",
        "uca",
        "-w",
        "Win10, XP",
        "--from",
        "binary",
    ]
    assert groups("compare", "a", "b", *named) == [(["binary", "Win10", "XP", "uca", "Greek_CS_AS", "7"], -1)]


@pytest.mark.parametrize("option", ["--side", "--from", "--to"])
def test_a_name_may_hold_a_comma(option):
    assert b"side 'xp,10'" in run("compare", option, "xp,10", "a", "b").stderr


def test_keys_are_grouped_for_each_text():
    assert lines("key", "-w", "xp,10,2003", "--null", "-", stdin="a\nȘ\n-\n") == [
        "a  xp, 2003, 10  0e020101010100",
        "Ș  xp, 2003      0101010100",
        "Ș  10            0e91015b0112010100",
        "-  xp, 2003, 10  -",
    ]
    assert groups("key", "-w", "xp,2003", "Ș") == [(["xp", "2003"], ["0101010100"])]


def test_cases_on_several_sides_and_on_one():
    assert lines("upper", "-w", "all", "-e", r"ș\u001b") == [
        "nt4 to 2003    ș<U+001B>",
        "vista to 2025  Ș<U+001B>",
    ]
    assert groups("lower", "-w", "ntfs:xp,ntfs:7", "Ș") == [(["ntfs:xp"], ["Ș"]), (["ntfs:7"], ["ș"])]
    done = run("upper", "--collation", "Turkish_CI_AS", "iک")
    assert (done.stdout.decode(), done.stderr) == ("İک\n", b"")


def test_sort_shows_each_order_once_with_its_header():
    shown = lines(
        "sort", "-w", "xp,10,2003", "-k", "name", stdin=f"name,n\n{NAMES.replace(chr(10), ',1' + chr(10))}"
    )
    assert shown == [
        *("xp, 2003:", "  name,n", "  Țiriac,1", "  Radu,1", "  Ștefan,1", ""),
        *("10:", "  name,n", "  Radu,1", "  Ștefan,1", "  Țiriac,1"),
    ]
    assert groups("sort", "-u", "-w", "xp,10", stdin="tefan\nȘtefan\n") == [
        (["xp"], ["tefan"]),
        (["10"], ["Ștefan", "tefan"]),
    ]


def test_a_check_fails_if_any_side_does_and_names_the_file(save):
    first, second = save("a.txt", "Radu\nȚiriac\n"), save("b.txt", "Zoe\n")
    done = run("sort", "--check", "-w", "xp,10", first, second)
    assert done.stdout.decode().splitlines() == [
        f'xp  {first}, line 2: "Țiriac" belongs before "Radu"',
        "10  sorted",
    ]
    assert (done.returncode, run("sort", "--check", "-w", "7,10", first).returncode) == (1, 0)


def test_explain_has_a_column_for_each_way_to_weigh():
    shown = lines("explain", "-w", "xp,2003,10", "Șa", "a")
    assert shown[2].split() == ["Text", "Character", "xp,", "2003", "Windows", "10"]
    assert "Key on xp, 2003, 10: 0e020101010100" in shown
    assert shown[-2] == 'xp, 2003: "Șa" equals "a".'
    found = groups("explain", "-w", "xp,2003,10", "Șa", "a")
    assert [(sides, result["result"]) for sides, result in found] == [(["xp", "2003"], 0), (["10"], 1)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sort", "-w", "xp,10", "-o", "sorted.txt"], "do not go with --output"),
        (["upper", "-w", "xp,10", "--upcase", "table", "a"], "each name the case table"),
        (["upper", "-w", "ntfs:xp", "-l", "tr", "a"], "--locale would have no effect"),
        (["compare", "--collation", "10", "a", "b"], "collation '10'"),
        (["convert", "-f", "932", "--hex", "82a"], "odd number"),
        (["convert", "-f", "932", "--hex", "legacy.txt"], "is not hex"),
        (["convert", "-f", "932", "82", "a0"], "Give one FILE"),
    ],
)
def test_what_cannot_be_done_is_refused(arguments, message):
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, b"")
    assert message in done.stderr.decode()


@pytest.mark.parametrize("given", [["82", "a0", "30"], ["0x82A030"], [r"\x82\xa0\x30"], ["82-A0-30"], []])
def test_convert_takes_hex(given):
    assert run("convert", "--from", "932", "--hex", *given, stdin="82a0\r\n30\n").stdout.decode() == "あ0"


def test_convert_writes_hex_with_the_mark():
    assert lines("convert", "--from", "utf-8", "--to", "utf-16", "--to-hex", stdin="あ") == ["ff fe 42 30"]
