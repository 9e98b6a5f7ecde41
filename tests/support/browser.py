"""Pages run by a real browser, on local files."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_OFFLINE = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]

# A page's policy admits no other script, so it is driven from a frame around it.
_FRAME = """<!doctype html><meta charset="utf-8"><pre></pre>
<iframe src="page.html" width="1100" height="700"></iframe><script>
onload = () => {
  const page = frames[0].document, seen = {};
  %s
  document.querySelector("pre").textContent = JSON.stringify(seen);
};
</script>"""

needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on PATH")


def drive(page, script, folder):
    """What `script` puts into its object `seen`. To the script, `page` is the page's document."""
    (folder / "page.html").write_text(page, encoding="utf-8")
    (folder / "driver.html").write_text(_FRAME % script, encoding="utf-8")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    options = [*_OFFLINE, *as_root, f"--user-data-dir={folder / 'profile'}", "--allow-file-access-from-files"]
    command = [CHROMIUM, *options, "--dump-dom", (folder / "driver.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()
    return json.loads(html.unescape(re.search("<pre>(.*)</pre>", dom)[1]))
