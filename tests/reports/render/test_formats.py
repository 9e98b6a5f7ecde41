"""Users' text stays text in every format."""

import csv
import io
import json
import re
from html.parser import HTMLParser

import pytest

from nlscore import NlsError, reports
from support import heavy

AWKWARD = [
    "=1+1",
    "+1",
    "-1",
    "@A1",
    " =1",
    "＝1",
    "'a",
    "\t=1",
    "\x1b[31m",
    "\u202eabc",
    "a\r\nb",
    "\0a\x7f",
    "\ud800a",
    "a;=1+1",
    'a,;"=1";; -1',
    "a;'b",
    "<null>",
]
AWKWARD += [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "{{ 7 * 7 }}",
    "&amp;",
    "\x9b1",
    "ک",
]
VALUES = [*AWKWARD, *(f"{value}Ș" for value in AWKWARD)]
UNSAFE = re.compile("[\0-\t\v-\x1f\x7f-\x9f\u202e\ud800-\udfff]")
FORMATS = ["text", "json", "csv"]


def written(report, format, **options):
    stream = io.StringIO()
    reports.write(report, stream, format, **options)
    return stream.getvalue()


@pytest.fixture(scope="module")
def diff():
    return reports.diff(VALUES, "xp,10,2019")


@pytest.fixture(
    scope="module", params=["diff", "duplicates", "identify", "rows", "duplicate rows", "join", "like"]
)
def report(request, diff):
    if request.param == "identify":
        return reports.identify("\x1b\u202e=1", b"\0", ["xp", "2003"])
    rows, sides = [(value, cell) for value in VALUES for cell in (None, "-")], "Latin1_General_CI_AS,binary"
    return {
        "diff": lambda: diff,
        "duplicates": lambda: reports.duplicates(VALUES, "xp"),
        "rows": lambda: reports.diff(rows, sides),
        "duplicate rows": lambda: reports.duplicates(rows, "xp"),
        "join": lambda: reports.diff_join(VALUES, AWKWARD, sides),
        "like": lambda: reports.diff_like(VALUES, "%[;=1\x1b]%", sides),
    }[request.param]()


@pytest.mark.parametrize("format", FORMATS)
def test_no_control_or_bidi_character_is_written(report, format):
    assert not UNSAFE.search(written(report, format, examples=None))


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_carries_the_notes(report, format):
    output = " ".join(written(report, format).split())
    assert report.notes
    assert all(note in output for note in report.notes)


def test_no_csv_cell_is_a_formula(report):
    rows = list(csv.reader(io.StringIO(written(report, "csv"))))
    assert len(set(map(len, rows))) == 1
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@＝"))]


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_NONE])
def test_no_csv_cell_is_a_formula_where_semicolons_part_them(report, quoting):
    rows = csv.reader(io.StringIO(written(report, "csv")), delimiter=";", quoting=quoting)
    assert not [cell for row in rows for cell in row if cell.lstrip(' "').startswith(tuple("=+-@＝"))]


def test_taking_the_apostrophes_off_gives_each_text_back():
    values = ["a;=1+1", "a;'b", "';'", "a;b", 'a,;"=1";; -1', "O'Neil", "<null>", None]
    output = written(reports.duplicates(values * 2, "binary"), "csv")
    cells = [row["value"] for row in csv.DictReader(io.StringIO(output)) if row["kind"] == "first"]
    assert [None if cell == "<null>" else re.sub("(^|;)'", r"\1", cell) for cell in cells] == values
    assert '"a;\'=1+1"' in output
    assert '"a;b"' in output


def test_a_row_is_spelt_out_in_each_format():
    report = reports.diff([("a,b", None), ("A,b", None)], "Latin1_General_CI_AS,binary")
    assert '("a,b", <null>) = ("A,b", <null>)' in written(report, "text")
    assert "&lt;null&gt;" in written(report, "html")
    assert '"value": ["A,b", null]' in written(report, "json")
    *_, row = csv.DictReader(io.StringIO(written(report, "csv")))
    assert [row[name] for name in ("value_1", "value_2", "other_1")] == ["A,b", "<null>", "a,b"]


def test_the_page_shows_joins_and_patterns():
    sides = "Latin1_General_CI_AS,binary"
    assert "1, parent 2" in written(reports.diff_join(["a"], ["b", "A"], sides), "html")
    assert "<b>not like</b> <bdi>&#34;&lt;%&#34;" in written(reports.diff_like(["＜"], "<%", sides), "html")


def test_csv_has_a_row_for_every_finding(diff):
    rows = [row for row in csv.DictReader(io.StringIO(written(diff, "csv"))) if row["kind"] != "note"]
    assert [(row["kind"], int(row["line"])) for row in rows] == [
        (f.change.value, f.line) for f in diff.findings
    ]
    assert {"'=1+1", "''a", "<U+001B>[31m"} <= {row["other"] for row in rows}


def test_json_has_every_finding_exactly(diff):
    groups = [group for each in json.loads(written(diff, "json"))["comparisons"] for group in each["groups"]]
    assert [(f["value"], f["other"]) for group in groups for f in group["findings"]] == [
        (finding.value, finding.other) for finding in diff.findings
    ]
    assert sum(group["count"] for group in groups) == len(diff.findings)


def test_the_page_shows_markup_as_text_and_loads_nothing(diff):
    tags, text = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = text.append
    parser.feed(page := written(diff, "html"))

    assert [tag for tag, _ in tags if tag in ("script", "img", "link")] == ["script"]
    assert not [
        name for _, attributes in tags for name in attributes if name.startswith(("on", "src", "href"))
    ]
    assert all(value in "".join(text) for value in ("<script>alert(1)</script>", "{{ 7 * 7 }}", "&amp;"))
    assert "share a stand-in" in page
    assert not UNSAFE.search(page)


@heavy
def test_the_page_stays_small_and_says_what_it_leaves_out():
    values = [f"{prefix}{number}" for number in range(8000) for prefix in ("", "Ș")]
    report = reports.diff(values, "xp,10")
    page = written(report, "html")
    assert f"holds 6,000 of the {len(report.findings):,} findings" in page
    assert len(page) < 3_000_000


def test_text_counts_the_causes_that_it_leaves_out():
    letters = "ȘѐӒሀᎠᚠកᠠⴰⰀꔀᥐᨀᬅߊ"
    report = reports.diff(["a", *(f"a{letter}" for letter in letters)], "xp,10")
    assert "3  from 3 more causes" in written(report, "text")
    assert written(report, "text", examples=None).count("has no weight") == len(letters)


def test_long_values_are_cut_around_their_difference():
    text = written(reports.diff(["a" * 5000 + middle + "z" * 5000 for middle in ("Ș", "")], "xp,10"), "text")
    assert "aaȘzz" in text
    assert len(text) < 2000


def test_colour_is_only_on_request(diff):
    assert re.sub(r"\x1b\[[\d;]+m", "", coloured := written(diff, "text", colour=True)) == written(
        diff, "text"
    )
    assert "\x1b[" in coloured


def test_unknown_formats_are_refused(diff):
    with pytest.raises(NlsError, match="unknown format 'jsn'"):
        written(diff, "jsn")
    with pytest.raises(NlsError, match="only a diff"):
        written(reports.duplicates([], "10"), "html")
