"""The page's own script, run by a real browser on a local file."""

import html
import io
import json
import os
import re
import shutil
import subprocess

import pytest

from nlscore import reports

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]

# The page's policy admits no other script, so it is driven from a frame around it.
DRIVER = """<!doctype html><meta charset="utf-8"><pre></pre><iframe src="report.html"></iframe><script>
onload = () => {
  const page = frames[0].document, search = page.getElementById("search"), seen = {};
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
  document.querySelector("pre").textContent = JSON.stringify(seen);
};
</script>"""


@pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on PATH")
def test_the_findings_fold_and_filter(tmp_path):
    values = [f"name{number}{suffix}" for number in range(5) for suffix in ("", "Ș")]
    report = reports.diff([*values, "<img src=x>", "<img src=x>Ӓ"], "10,xp")
    assert report.comparisons[0].counts == {"merge": 6}
    page = io.StringIO()
    reports.write(report, page, "html")
    (tmp_path / "report.html").write_text(page.getvalue(), encoding="utf-8")
    (tmp_path / "driver.html").write_text(DRIVER, encoding="utf-8")

    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    options = [
        *OFFLINE,
        *as_root,
        f"--user-data-dir={tmp_path / 'profile'}",
        "--allow-file-access-from-files",
    ]
    command = [CHROMIUM, *options, "--dump-dom", (tmp_path / "driver.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()

    assert json.loads(html.unescape(re.search("<pre>(.*)</pre>", dom)[1])) == {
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
