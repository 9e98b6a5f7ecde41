"""`nlscore audit`, and its formats."""

import csv
import io
import json
from decimal import Decimal

import pytest

from nlscore import reports
from support import heavy, run
from support.browser import drive, needs_chromium
from support.databases import SHOP, Column, Key, Table, rewritten, write

SAME = "SQL_Latin1_General_CP1_CI_AS"
HOSTILE = "=<img src=x>\x1b[2J"


@pytest.fixture
def shop(tmp_path):
    return write(tmp_path / "shop.bacpac", SHOP)


@pytest.fixture
def hostile(tmp_path):
    columns = [Column("id", "decimal(5,2)"), Column("raw", "binary(1)"), Column("=<b>", "nvarchar(max)")]
    rows = [(Decimal(f"{n}.50"), b"\xab", f"{HOSTILE}{'x' * 99}\ud800") for n in range(30)]
    table = Table("=<img src=x>\u202e", columns, rows)
    table.keys = [Key("k", ["id", "raw"], "primary")]
    return reports.audit(write(tmp_path / "hostile.bacpac", [table, *SHOP]), "postgresql:C")


def written(report, output_format, **options):
    reports.write(report, file := io.StringIO(), output_format, **options)
    return file.getvalue()


def test_json_and_a_page(shop, tmp_path):
    result = run("audit", shop, "--to", "postgresql:C", "--format", "json", "--html", tmp_path / "a.html")
    document = json.loads(result.stdout)
    assert (result.returncode, document["unique_keys"], document["foreign_keys"]) == (1, 4, 2)
    assert [document["findings"][0][key] for key in ("table", "name", "change", "breaks", "rows")] == [
        *("dbo.Orders", "FK_Orders_Customers", "lost-match", True, 2)
    ]
    assert [each["name"] for each in document["skipped"]] == ["Greeting"]
    assert "1 thing breaks, in 2 rows." in (tmp_path / "a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("to", "fail_on", "status"),
    [
        ("postgresql:C", "breaks", 0),
        ("postgresql:C", "merge,skipped", 0),
        ("postgresql:C", "merge,split", 1),
        ("postgresql:C", "changes", 1),
        (SAME, "any", 0),
        (SAME, "splits", 2),
    ],
)
def test_fail_on(tmp_path, to, fail_on, status):
    path = write(tmp_path / "a.bacpac", SHOP[:1])
    assert run("audit", path, "--to", to, "--fail-on", fail_on).returncode == status


def test_a_schema_alone_never_says_that_nothing_breaks(tmp_path):
    path = write(tmp_path / "shop.dacpac", SHOP, with_rows=False)
    result = run("audit", path, "--to", "binary", "--fail-on", "skipped")
    assert result.returncode == 1
    assert b"cannot tell whether they will load" in result.stdout
    assert b"a row will find no parent from which it differs in case" in result.stdout


def test_an_error_loses_nothing(shop, tmp_path):
    cut = rewritten(shop, "Data/dbo.Orders/TableData-000-00000.BCP", lambda data: data[:-1])
    result = run("audit", cut, "--to", "binary", "--html", tmp_path / "a.html")
    assert (result.returncode, result.stdout, (tmp_path / "a.html").exists()) == (2, b"", False)
    assert b"the table dbo.Orders" in result.stderr
    assert b"would overwrite" in run("audit", shop, "--to", "binary", "--html", shop).stderr
    both = run("audit", shop, "--to", "binary", "--html", "a", "--keep", "./a", cwd=tmp_path)
    assert b"--keep would overwrite the file of --html" in both.stderr


def test_doubts_are_about_the_values_in_hand(tmp_path):
    def audit(value, *options):
        path = write(tmp_path / "a.bacpac", [Table("T", [Column("v", "nvarchar(9)")], [("a",), (value,)])])
        return run("audit", path, "--to", "binary", *options)

    assert audit("b", "--exact-values").stderr == b""
    warned, refused = audit("\ud800"), audit("\ud800", "--exact-values")
    assert (warned.returncode, refused.returncode, refused.stdout) == (0, 2, b"")
    assert all(b"row 2 of dbo.T.v" in each.stderr for each in (warned, refused))


def test_the_verdict_says_no_more_than_was_checked(shop, tmp_path):
    def verdict(path):
        return written(reports.audit(path, "binary"), "text").splitlines()[1]

    assert verdict(write(tmp_path / "a", SHOP[:1])) == "Nothing breaks. 1 thing changes."
    cut = verdict(rewritten(shop, "Data/dbo.Orders/TableData-000-00000.BCP", None))
    assert cut.startswith("Nothing breaks in what was checked. The source disagrees with itself")


def test_text_stays_text(hostile):
    text, page = written(hostile, "text"), written(hostile, "html")
    assert not {"\x1b", "\u202e", "\ud800"} & {*text, *page}
    assert "<img" not in page
    assert "xxx<U+D800>   id=0.50, raw=0xAB\n" in text
    assert "and 27 more" in text
    assert "id=29.50" in written(hostile, "text", examples=None)
    rows = list(csv.DictReader(io.StringIO(written(hostile, "csv"))))
    assert not [cell for row in rows for cell in row.values() if cell.startswith("=")]
    assert [row["kind"] for row in rows[:32]] == ["finding", *["row"] * 30, "finding"]
    assert (rows[32]["key"], rows[32]["other"], rows[-1]["kind"]) == ("Id=1002", "ZOE@EXAMPLE.COM", "note")
    row = json.loads(written(hostile, "json"))["findings"][0]["examples"][0]["row"]
    assert (row["key"], row["values"][0][-1]) == ({"id": "0.50", "raw": "0xAB"}, "\ud800")


@heavy
@needs_chromium
def test_the_page_filters(hostile, tmp_path):
    script = """
    const search = page.getElementById("search");
    for (const text of ["", "ORDERS", "gießen", "absent"]) {
      search.value = text;
      search.dispatchEvent(new Event("input"));
      seen[text] = [...page.querySelectorAll("summary, h3")].filter((each) => each.offsetHeight).length;
    }
    seen.images = page.images.length;
    seen.styled = frames[0].getComputedStyle(page.querySelector(".verdict")).borderLeftWidth;
    """
    seen = drive(written(hostile, "html"), script, tmp_path)
    assert seen == {"": 15, "ORDERS": 2, "gießen": 2, "absent": 0, "images": 0, "styled": "4px"}
