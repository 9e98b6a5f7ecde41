"""Input past a limit is refused at once. The command runs under a cap on memory and processor time."""

import sys
import zipfile
from itertools import repeat

import pytest

from nlscore import limits
from nlscore.errors import LimitError
from nlscore.files import read_values
from nlscore.files.xlsx.areas import LAST_ROW
from support import heavy, run
from support.workbooks import build, parts, people, zipped

MIB = limits.MIB
SHEET, STRINGS = "xl/worksheet1.xml", "xl/sharedStrings1.xml"
ROW = b'<row r="%d"><c t="inlineStr"><is><t>name</t></is></c><c><v>1</v></c></row>'


def text(opening, piece, mebibytes):
    def write(path):
        with path.open("wb") as file:
            file.write(opening)
            file.writelines(repeat(piece * (MIB // len(piece)), mebibytes))

    return write


def sheet(pieces, string=b""):
    def write(path):
        members = parts(build(people(), parts=[("sharedStrings", "")]))
        members[STRINGS] = b"<sst><si><t>%s</t></si></sst>" % string
        del members[SHEET]
        path.write_bytes(zipped(members))
        with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:  # noqa: SIM117
            with archive.open(SHEET, "w", force_zip64=True) as part:
                part.write(b"<worksheet><sheetData>")
                part.writelines(pieces())
                part.write(b"</sheetData></worksheet>")

    return write


def numbered_rows():
    for start in range(1, LAST_ROW + 2, 4096):
        yield b"".join(ROW % number for number in range(start, min(start + 4096, LAST_ROW + 2)))


def parquet(path):
    pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    pq.write_table(pa.table({"name": ["x" * (limits.VALUE_LENGTH + 1)]}), path)


LINE, CSV_ROW = "past the limit of 16,777,216 characters a line", "line 2: a row is past the limit"
CASES = {
    "line.txt": (text(b"", b"x", 99), ["--input-format", "lines"], LINE),
    "line.jsonl": (text(b'"', b"x", 99), ["-k", 1], LINE),
    "row.dat": (text(b"", b"x\n", 99), ["--row-end", "|", "-k", 1], LINE),
    "cell.csv": (text(b'name\n"', b"x" * 99 + b"\n", 99), ["-k", "name"], "a cell is past the limit"),
    "long-row.csv": (text(b'name\n"', b"x" * 9999 + b'\n","', 99), ["-k", "name"], CSV_ROW),
    "many-lines.csv": (text(b'name\n"', b'ab\n","', 99), ["-k", "name"], CSV_ROW),
    "many-cells.csv": (text(b'name,n\n"', b'\n",' + b"ab," * 99_999 + b'"', 99), ["-k", "name"], CSV_ROW),
    "rows.xlsx": (sheet(numbered_rows), ["-k", "name"], "a sheet ends at row 1,048,576"),
    "bare-rows.xlsx": (
        sheet(lambda: repeat(b"<row><c><v>1</v></c></row>" * 4096, 257)),
        ["-k", 1],
        "ends at row",
    ),
    "unpacked.xlsx": (sheet(lambda: repeat(b" " * MIB, 1025)), ["-k", 1], "unpacks to more than"),
    "strings.xlsx": (
        sheet(lambda: repeat(b'<row><c t="s"><v>0</v></c></row>', 300), b"a" * 8 * MIB),
        ["-k", 1, "--no-header"],
        "unpacks to more than",
    ),
    "cells.xlsx": (sheet(lambda: [b"<row>", b"<c/>" * 2 * MIB, b"</row>"]), ["-k", 1], "elements"),
    "tag.xlsx": (sheet(lambda: [b'<row a="', *repeat(b"1" * MIB, 99)]), ["-k", 1], "a tag has more than"),
    "cell.xlsx": (
        sheet(lambda: [b'<row><c t="s"><v>0</v></c></row>'], b"a" * (limits.VALUE_LENGTH + 1)),
        ["-k", 1, "--no-header"],
        "a cell is past the limit",
    ),
    "cell.parquet": (parquet, [], "a cell is past the limit"),
}


def cap():
    import resource

    # Unlike the address space, this leaves out what libraries merely reserve.
    resource.setrlimit(resource.RLIMIT_DATA, (1024 * MIB, 1024 * MIB))
    resource.setrlimit(resource.RLIMIT_CPU, (15, 15))


@heavy
@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
@pytest.mark.parametrize("name", CASES)
def test_a_refusal_needs_little_memory_and_time(tmp_path, name):
    write, options, message = CASES[name]
    write(path := tmp_path / name)
    result = run("sort", path, *options, preexec_fn=cap)
    path.unlink()
    assert (result.returncode, result.stdout) == (2, b"")
    assert message in result.stderr.decode()


@pytest.mark.parametrize(("limit", "size"), [("ROW_LENGTH", 12), ("ROW_PIECES", 4)])
def test_a_csv_row_may_reach_its_limits_but_not_pass_them(save, monkeypatch, limit, size):
    path = save("a.csv", '"a","b"\n' + '"1\n2","3\n4"\n' * 2)
    monkeypatch.setattr(limits, limit, size)
    assert read_values(path, columns="a").texts == ["1\n2"] * 2
    monkeypatch.setattr(limits, limit, size - 1)
    with pytest.raises(LimitError, match=CSV_ROW):
        read_values(path, columns="a")


@pytest.mark.parametrize("row", [b"<row/>", b'<x:row r="1"/>', b"<row><c/></row>"])
def test_rows_are_counted_before_they_are_parsed(tmp_path, monkeypatch, row):
    monkeypatch.setattr("nlscore.files.xlsx.cells.LAST_ROW", 3)
    sheet(lambda: [b"<broken>&", row * 4])(tmp_path / "a.xlsx")
    with pytest.raises(LimitError, match="too many rows"):
        read_values(tmp_path / "a.xlsx")
    sheet(lambda: [ROW % 1, ROW % 2, ROW % 3, b"<from><row>7</row></from>"])(tmp_path / "a.xlsx")
    assert len(read_values(tmp_path / "a.xlsx", columns=1, header_row=0).texts) == 3
