import json
from io import BytesIO
from pathlib import Path

import pytest

from nlscore.errors import InputError, UnsupportedError
from nlscore.files import InputWarning, read_values
from nlscore.files.delimited.reader import Delimited
from nlscore.files.document import Settings
from nlscore.files.source import Source
from nlscore.files.text.lines import TextFile
from support import run

CASES = Path(__file__).parents[1] / "cases"


def test_long_terminators_are_pointed_out_and_then_read():
    arguments = ("duplicates", "--no-header", "-k", 2, "--collation", "Latin1_General_CI_AS")
    arguments += (CASES / "bcp-plus-pipe.csv", "--format", "json")
    assert rb"--delimiter '+|' --row-end '&|\n'" in run(*arguments).stderr
    report = json.loads(run(*arguments, "-t", "+|", "--row-end", r"&|\n").stdout)
    assert [[member["value"] for member in group] for group in report["groups"]] == [["ann", "Ann "]]


@pytest.mark.parametrize(
    ("text", "options", "advice"),
    [
        ("1|~|a|~|x\n2|~|b|~|y\n", {}, r"--delimiter '\|~\|'$"),
        ("1||a\n2||b\n", {}, r"--delimiter '\|\|'$"),
        ("1+|a&|\n2+|b&|\n", {"delimiter": "+|"}, r"pass --row-end '&\|\\n'$"),
    ],
)
def test_the_advice_names_the_terminators(save, text, options, advice):
    with pytest.warns(InputWarning, match=advice):
        read_values(save("a.csv", text), columns=1, header_row=0, **options)


@pytest.mark.parametrize("text", ["1,+47\n2,+49\n", "1||a|x\n2||b|y\n", "1|a|\n2|b|\n", "C#,1\nGo,2\n"])
def test_marks_in_values_are_no_terminators(save, text):
    assert len(read_values(save("a.csv", text), columns=1, header_row=0).texts) == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize(("given", "end"), [(r"&|\n", "&|\r\n"), (r"&|\n", "&|\n"), ("~~", "~~")])
def test_sort_keeps_the_terminators_and_what_values_hold(encoding, given, end):
    rows = [f'2+|"Zoë"\r\n|x{end}', f"1+|a,b{end}"]
    options = "--bcp", "-t", "+|", "--row-end", given, "--encoding", encoding
    result = run("sort", "-k", 1, *options, stdin="".join(rows).encode(encoding))
    assert (result.stdout, result.stderr) == ("".join(rows[::-1]).encode(encoding), b"")


@pytest.mark.parametrize("chunk_bytes", range(1, 8))
def test_a_chunk_may_end_within_a_terminator(chunk_bytes):
    file = TextFile(Source("a", BytesIO(b"1+|a\nb&|\r\n2+|c&|\r\n"), chunk_bytes, None), None)
    document = Delimited(file, Settings(columns=(2,), delimiter="+|", row_end=r"&|\n", bcp=True), None)
    assert [batch.columns for batch in document.values()] == [[["a\nb", "c"]]]


@pytest.mark.parametrize("row_end", [r"\r\n", "0x0D0a"])
def test_a_stated_crlf_does_not_end_a_row_at_a_line_feed(save, row_end):
    path = save("a.dat", "1\ta\nb\r\n2\tc\r\n")
    assert read_values(path, columns=2, bcp=True, row_end=row_end).texts == ["a\nb", "c"]


def test_nul_is_the_empty_string_and_nothing_is_a_null():
    path = CASES / "bcp-empty-nul.txt"
    assert b"--bcp" in run("duplicates", "--no-header", "-k", 2, path).stderr
    assert read_values(path, columns=2, bcp=True).texts == ["", None, " "]
    assert run("sort", "--bcp", "-k", 2, path).stdout == b"2\t\r\n1\t\0\r\n3\t \r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le"])
def test_a_row_of_nulls_is_a_row(save, encoding):
    path = save("a.dat", "a\t\0\r\n\t\r\n(1 row)\t\r\n".encode(encoding))
    assert read_values(path, columns=[1, 2], bcp=True).rows == [("a", ""), (None, None), ("(1 row)", None)]


@pytest.mark.parametrize("text", ["1\t\0\n", "100\tAnna\n20\t\0\n" * 99])
def test_a_nul_is_never_read_in_silence(save, text):
    assert b"--bcp" in run("duplicates", "--no-header", "-k", 2, save("a.dat", text)).stderr


def test_a_row_end_that_does_not_fit_is_pointed_out(save):
    with pytest.warns(InputWarning, match="line 3: the last row lacks the row end"):
        read_values(save("a.dat", "a&|\nb&|\n"), bcp=True, row_end="&|")


def test_terminators_that_cannot_work(save):
    with pytest.raises(UnsupportedError, match="cannot be empty"):
        read_values(save("a.dat", "a"), row_end="")
    with pytest.raises(UnsupportedError, match="--row-end does not apply"):
        read_values(save("a.jsonl", "1"), row_end="|")
    with pytest.raises(InputError, match="line 2: byte FF is not UTF-8"):
        read_values(save("a.dat", b"a\n\xff\n"), bcp=True)
