import io
import json

import pytest

from nlscore import Collator, reports
from nlscore.errors import LimitError, UnknownNameError, UnsupportedError
from nlscore.reports.chart.layout import chart
from nlscore.sides import collator_for
from support import heavy, run
from support.browser import drive, needs_chromium


def texts(row):
    return row and " ".join(entry.text for entry in row.entries)


def written(report, format):
    reports.write(report, file := io.StringIO(), format)
    return file.getvalue()


def test_a_row_has_one_primary_weight_and_contractions_stand_in_their_place():
    rows = chart("10:cs-CZ", ["ičhc", None, "CÁáa-\u0301\0"]).rows()
    assert list(map(texts, rows)) == ["\0", "-", "\u0301", "a á Á", "c C", "č", "h", "ch Ch", "i"]
    assert [row.level for row in rows[:4]] == [None, "punctuation", "diacritic", "primary"]
    assert (rows[-2].primary.hex(), rows[-2].entries[0].key) == ("0e2e", Collator("10", "cs").sort_key("ch"))


def test_an_expansion_is_spelt_out():
    assert [row.spelling for row in chart("10", ["sßæa"]).rows()] == [(), (), (), ("s", "s")]


@pytest.mark.parametrize(
    ("sides", "scope", "member"),
    [
        ("uca", "code page 1252", "€"),
        ("10:ru-RU", "code page 1251", "ж"),
        ("Greek_BIN2", "code page 1253", "ω"),
        ("10:hi-IN,10:pl-PL", "code page 1250", "ł"),
        pytest.param("10:ja-JP", "code page 932", "亜", marks=heavy),
    ],
)
def test_the_sides_own_page_is_the_default(sides, scope, member):
    drawn = chart(sides)
    assert drawn.scope == scope
    assert any(member in texts(row) for row in drawn.rows())


def test_a_block_holds_its_assigned_characters():
    drawn = chart("binary", ["a"], blocks=["greek_and coptic"])
    assert drawn.scope == "the block Greek and Coptic and the given text"
    assert len(drawn.rows()) == 135 + 1


def test_rows_that_stay_stand_abreast():
    drawn = chart("10,10:sv-SE", ["aäbzüuy"])
    assert [tuple(map(texts, line)) for line in drawn.lines] == [
        ("a ä", "a"),
        ("b", "b"),
        ("u ü", "u"),
        ("y", "y ü"),
        ("z", "z"),
        (None, "ä"),
    ]
    assert (drawn.changes["ä"], len(drawn.changes)) == ("reorder", 2)


def test_a_letter_that_only_leaves_its_row_is_marked():
    assert chart("10,10:cs-CZ", ["cCčd"]).changes == {"č": "regroup"}


def test_a_change_of_weight_outranks_the_split_that_it_brings():
    assert chart("xp,10", ["\0Șs\u202e"]).changes == {"Ș": "gained-weight"}


@pytest.mark.parametrize("other", ["uca-shifted", "varchar:SQL_Latin1_General_CP1_CI_AS", "explorer", "ntfs"])
def test_each_side_shows_every_text_once_and_in_order(other):
    drawn = chart(["xp:da-DK", other], blocks=["Latin-1 Supplement"], texts=["aA z"])
    left, right = ([entry.text for row in drawn.rows(side) for entry in row.entries] for side in (0, 1))
    assert sorted(left) == sorted(right) == sorted(set(left))
    assert right == collator_for(other).sorted(sorted(right))


@pytest.mark.parametrize(
    ("sides", "options", "error", "message"),
    [
        ("xp,7,10", {}, UnsupportedError, "one side or two"),
        ("uniqueidentifier", {}, UnsupportedError, "whole values"),
        ("10:hi-IN", {}, UnsupportedError, "has no code page"),
        ("10", {"texts": [""]}, UnsupportedError, "no character"),
        ("10", {"code_pages": ["utf-8"]}, UnsupportedError, "name a block"),
        ("10", {"blocks": ["Cyrilic"]}, UnknownNameError, "did you mean Cyrillic"),
        ("10", {"texts": map(chr, range(0x10000, 0x10000 + 50_001))}, LimitError, "50,001"),
    ],
)
def test_what_has_no_chart(sides, options, error, message):
    with pytest.raises(error, match=message):
        chart(sides, **options)


def test_text_and_json():
    drawn = chart("xp,10", ["sSȘ\x1b\u202e"])
    assert written(drawn, "text").splitlines()[-5:] == [
        "  none         <U+202E>",
        "  punctuation  <U+001B>",
        "  0e91         s S  Ș",
        "",
        "Gained weight (1): Ș",
    ]
    data = json.loads(written(drawn, "json"))
    assert data["sides"][1]["rows"][-1]["entries"][0] == {"text": "s", "key": "0e910101010100"}
    with pytest.raises(UnsupportedError, match="not as csv"):
        written(drawn, "csv")


def test_the_command_writes_a_page_and_warns_of_its_characters(save, tmp_path):
    names = save("names.txt", "aک\n")
    done = run("chart", "-w", "xp,10", names, "--html", tmp_path / "chart.html")
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (0, b"", 1)
    page = (tmp_path / "chart.html").read_text(encoding="utf-8")
    assert "2 characters of the given text" in page
    assert "nlscore tables fetch xp" in page
    assert b"would overwrite" in run("chart", names, "--html", names).stderr


SCRIPT = """
  const search = page.getElementById("search");
  const rows = () => [...page.querySelectorAll(".sheet .line")].filter((line) => line.offsetHeight).length;
  seen.all = rows();
  for (const text of ["s", "comma", "u+003c", "absent", ""]) {
    search.value = text;
    search.dispatchEvent(new Event("input", { bubbles: true }));
    seen[text] = [rows(), page.querySelectorAll("[data-found]").length];
  }
  page.getElementById("moved").click();
  seen.moved = page.getElementById("status").value;
  page.querySelector("button.gained-weight").click();
  seen.detail = [...page.querySelectorAll("#detail :is(b, p, dd)")].map((part) => part.textContent);
  seen.twins = page.querySelectorAll("[aria-current]").length;
  seen.overflows = page.documentElement.scrollWidth > frames[0].innerWidth;
"""


@heavy
@needs_chromium
def test_the_page_in_a_browser(tmp_path):
    assert drive(written(chart("xp,10", ['sȘt<"&\ud800']), "html"), SCRIPT, tmp_path) == {
        "all": 7,
        "s": [1, 2],
        "comma": [2, 2],
        "u+003c": [1, 2],
        "absent": [0, 0],
        "": [7, 0],
        "moved": "2 of 7 rows",
        "detail": [
            "LATIN CAPITAL LETTER S WITH COMMA BELOW",
            "U+0218 counts on the second side only",
            "0101010100",
            "0e91015b0112010100",
        ],
        "twins": 2,
        "overflows": False,
    }
