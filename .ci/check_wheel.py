"""Check that an installed wheel has every C kernel, and does the main job."""

import subprocess
import sys


def nlscore(*arguments, stdin=""):
    command = [sys.executable, "-m", "nlscore", *arguments]
    return subprocess.check_output(command, input=stdin, encoding="utf-8")


version = nlscore("--version").strip()
assert version.endswith("engine: C kernel"), version
assert nlscore("sort", stdin="cork\nco-op\ncoop\n").split() == ["coop", "co-op", "cork"]
print(version)
