import gzip
import json
import os

import pytest

from nlscore import Collator, WindowsProfile
from nlscore.errors import InputError
from nlscore.recording.checking import Recording
from nlscore.recording.summary import tallies
from support import run

ORDER = {"locale": "en-US", "flags": 0}
KEY = {"op": "sort_key", **ORDER, "text": "a", "key": "0E020101010100", "releases": ["10"]}
ON_XP_ALONE = {"op": "compare", **ORDER, "a": "Ș", "b": "", "result": 0, "releases": ["xp"]}
SQL = {"via": {"sql_server": "Latin1_General_CI_AS", "type": "varchar"}}

# Each row holds, and stops holding with the change beside it.
SHAPES = [
    (KEY, {"key": "0e030101010100"}),
    (KEY | {"flags": 0x40, "key": None}, {"key": "00"}),
    (KEY | {"op": "sort_key_tail", "key": "0100"}, {"key": "0200"}),
    ({"op": "compare", **ORDER, "a": "a", "b": "A", "result": -1}, {"result": None}),
    ({"op": "compare_keys", **ORDER, "a": "b", "b": "A", "result": 1}, {"result": 0}),
    ({"op": "order", **ORDER, "sorted": ["a", "a", "b"]}, {"sorted": ["b", "a"]}),
    ({"op": "find", **ORDER, "text": "😀aa", "needle": "a", "start": 1, "end": 2}, {"end": 3}),
    ({"op": "rfind", **ORDER, "text": "aa", "needle": "a", "start": 1}, {"start": None}),
    ({"op": "find", **ORDER, "text": "a", "needle": "b", "start": None}, {"locale": "no-such"}),
    ({"op": "startswith", **ORDER, "text": "ab", "needle": "a", "result": True}, {"result": False}),
    ({"op": "endswith", **ORDER, "text": "ab", "needle": "a", "result": False}, {"result": True}),
    ({"op": "compare_ordinal", "a": "a", "b": "A", "ignore_case": True, "result": 0}, {"ignore_case": False}),
    ({"op": "upper", "text": "i", "locale": "tr-TR", "result": "İ"}, {"locale": None}),
    ({"op": "map", "flags": 0x800000, "text": "ｶﾞ", "result": "ガ"}, {"each": True}),
    ({"op": "map", "flags": 0x400000, "text": "é", "codepage": 932, "result": "e"}, {"codepage": None}),
    ({"op": "map", "flags": 0, "locale": None, "text": "a", "result": None}, {"flags": 0x100}),
    ({"op": "lower", "text": "É", "result": "é"}, {"result": "É"}),
    (
        {"op": "encode", "codepage": 1252, "flags": 0, "text": "中", "default": "2a", "bytes": "2a"},
        {"bytes": "3f"},
    ),
    ({"op": "decode", "codepage": 65001, "flags": 8, "bytes": "ff", "text": None}, {"flags": 0}),
    (
        {"op": "idn_to_ascii", "flags": 0, "text": "A", "result": "a", "ignore_case": True},
        {"ignore_case": False},
    ),
    ({"op": "idn_to_unicode", "flags": 0, "text": "xn--tda", "succeeds": True}, {"succeeds": False}),
    ({"op": "idn_to_nameprep", "flags": 0, "text": "", "succeeds": False}, {"succeeds": True}),
    ({"op": "equal", **SQL, "a": "a", "b": "A ", "result": True}, {"b": "b"}),
    ({"op": "index_order", **SQL, "sorted": ["a", "A"]}, {"op": "order"}),
    ({"op": "order_by", **SQL, "sorted": ["a", "B"]}, {"sorted": ["B", "a"]}),
    ({"op": "like", **SQL, "text": "%", "pattern": "!%", "escape": "!", "result": True}, {"escape": None}),
    ({"op": "find", **SQL, "text": "ab", "needle": "B", "start": 1}, {"start": 2}),
    (
        {"op": "replace", **SQL, "text": "ab", "needle": "B", "replacement": "", "result": "a"},
        {"result": "b"},
    ),
    ({"op": "order", "via": {"explorer": "10"}, "sorted": ["9", "10"]}, {"via": {"release": "10", **ORDER}}),
]


def lines(*rows):
    return "".join(json.dumps(row) + "\n" for row in rows)


def verify(path, *options):
    result = run("verify", path, *options, "--format", "json")
    return result.returncode, json.loads(result.stdout)


@pytest.mark.parametrize(("row", "change"), SHAPES, ids=[row["op"] for row, _ in SHAPES])
def test_every_shape_of_row(save, row, change):
    cases = Recording(save("rows", lines(row, row | change)), "10").cases
    found = tallies(cases, 1, lambda _: None)
    assert [line for tally in found for line, _ in tally.smallest] == [2]


@pytest.mark.parametrize(
    ("rows", "release", "expected"),
    [
        ([KEY, ON_XP_ALONE], None, [("10", True), ("xp", True)]),
        ([KEY, ON_XP_ALONE], "Windows 10", [("10", True)]),
        ([ON_XP_ALONE], "10", [("10", False)]),
    ],
)
def test_which_rows_are_checked_on_which_release(save, rows, release, expected):
    outcomes = [case.check() for case in Recording(save("rows", lines(*rows)), release).cases]
    assert [(outcome.release, outcome.holds) for outcome in outcomes] == expected


def test_the_release_of_the_machine_serves_rows_that_name_none():
    header = {"op": "recording", "build": 2600, "sort_version": "00000001", "release": "xp"}
    row = {name: value for name, value in ON_XP_ALONE.items() if name != "releases"}
    assert run("verify", "-", stdin=lines(header, row)).returncode == 0


@pytest.mark.parametrize("labelled", [True, False])
def test_the_order_goes_by_the_sort_version_and_domain_names_by_the_build(save, labelled):
    header = {
        "op": "recording",
        "build": 19045,
        "sort_version": "00060101",
        "release": "10" if labelled else None,
    }
    rows = [
        KEY | {"text": "₹", "key": Collator(WindowsProfile("7")).sort_key("₹").hex()},
        {"op": "idn_to_ascii", "flags": 0, "text": "ẞ", "result": "ss", "releases": ["10"]},
    ]
    if not labelled:
        rows = [{name: value for name, value in row.items() if name != "releases"} for row in rows]
    path = save("rows", lines(header, *rows))
    holding = [[case.check().holds for case in Recording(path, on).cases] for on in (None, "10", "7")]
    assert holding == [[True, True], [False, True], [True, False]]


def test_an_open_result_is_counted_and_fails_nothing(save):
    rows = lines(ON_XP_ALONE | {"open": ["10"]}, {"op": "order", **SQL, "sorted": ["b", "a"], "open": True})
    status, report = verify(save("rows.gz", gzip.compress(rows.encode())))
    assert (status, report["agree"], report["differ"], report["open"]) == (0, 1, 0, 2)


def test_the_smallest_failure_is_shown_with_both_values(save):
    wrong = [KEY | {"text": text, "key": "00", "rule": "\x1b[31m"} for text in ("aaa", "a", "aa")]
    result = run("verify", save("rows", "\ufeff" + lines(KEY, *wrong).replace("\n", "\r\n")), "--show", 1)
    shown = " ".join(result.stdout.decode().split())
    assert result.returncode == 1
    assert "keys <U+001B>[31m 0 3 keys letter 1 0" in shown
    assert 'line 3: sort_key on 10, locale "en-US", flags 0x0, text "a" recorded "00" nlscore "0e02' in shown
    assert "line 2" not in shown
    assert "nlscore tables add C:\\Windows --windows 10" in shown


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (b"{", "not JSON"),
        (b"\xff", "not UTF-8"),
        (b"[]", "JSON object"),
        pytest.param(b"[" * 100_000, "", id="deep"),
        (b'{"op": []}', "`op` must be"),
        (KEY | {"op": "sortkey"}, "did you mean sort_key"),
        ({"op": "sort_key"}, "`text` is missing"),
        (KEY | {"key": "0g"}, "in hex"),
        (KEY | {"flags": True}, "whole number"),
        (KEY | {"releases": "10"}, "list of strings"),
        (KEY | {"releases": ["vsta"]}, "did you mean vista"),
        (KEY | {"releases": []}, "--windows"),
        (KEY | {"via": {}}, "`via` must be"),
        (KEY | {"op": "like", "pattern": "a", "result": True}, "sql_server"),
    ],
)
def test_a_malformed_row_is_an_error_with_its_line(save, line, message):
    line = line if isinstance(line, bytes) else json.dumps(line).encode()
    with pytest.raises(InputError, match=f"rows, line 3: .*{message}"):
        Recording(save("rows", lines(KEY).encode() + b"\n" + line))


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", b"no results"), (gzip.compress(lines(KEY).encode())[:-9], b"cannot unpack")],
    ids=["empty", "cut short"],
)
def test_a_file_without_whole_results_is_no_success(save, content, message):
    result = run("verify", save("rows", content))
    assert (result.returncode, message in result.stderr) == (2, True)


@pytest.mark.skipif(os.name == "nt", reason="this is Windows")
def test_elsewhere_recording_says_that_it_needs_windows(tmp_path):
    for result in (run("record", "-o", tmp_path / "rows"), run("verify")):
        assert (result.returncode, b"needs Windows" in result.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == []
