"""The page's own script, run by a real browser on a local file."""

import io

from nlscore import reports
from support import heavy
from support.browser import drive, needs_chromium

SCRIPT = """
  const search = page.getElementById("search");
  const look = (name) => {
    const rows = [...page.querySelectorAll("tbody tr:not(.cause)")].filter((row) => row.offsetHeight);
    seen[name] = [rows.length, page.getElementById("status").value];
  };
  const type = (text) => {
    search.value = text;
    search.dispatchEvent(new Event("input", { bubbles: true }));
    look(text);
  };
  look("at first");
  page.querySelector("button:enabled").click();
  look("unfolded");
  ["u+04d2", "NAME3Ș", "<img", "absent", ""].forEach(type);
  page.querySelector("input[value=merge]").click();
  look("without merges");
  seen.images = page.images.length;
  seen.styled = frames[0].getComputedStyle(page.querySelector("dl")).display;
"""


@needs_chromium
@heavy
def test_the_findings_fold_and_filter(tmp_path):
    values = [f"name{number}{suffix}" for number in range(5) for suffix in ("", "Ș")]
    report = reports.diff([*values, "<img src=x>", "<img src=x>Ӓ"], "10,xp")
    assert report.comparisons[0].counts == {"merge": 6}
    page = io.StringIO()
    reports.write(report, page, "html")
    assert drive(page.getvalue(), SCRIPT, tmp_path) == {
        "at first": [4, "6 of 6"],
        "unfolded": [6, "6 of 6"],
        "u+04d2": [1, "1 of 6"],
        "NAME3Ș": [1, "1 of 6"],
        "<img": [1, "1 of 6"],
        "absent": [0, "0 of 6"],
        "": [6, "6 of 6"],
        "without merges": [0, "0 of 6"],
        "images": 0,
        "styled": "grid",
    }
