import os
import subprocess
import sys

import pytest

from support import ROOT

MODULES = {"sqlite": "sqlite3", "arrow": "pyarrow", "spark": "pyspark"}


@pytest.mark.parametrize("script", sorted((ROOT / "examples").glob("in_*.py")), ids=lambda path: path.stem)
def test_an_example_prints_windows_order(script, tmp_path):
    tool = script.stem.removeprefix("in_")
    if tool == "spark" and not os.environ.get("NLSCORE_TEST_SPARK"):
        pytest.skip("Spark needs Java and is slow to start; set NLSCORE_TEST_SPARK=1")
    pytest.importorskip(MODULES.get(tool, tool))
    environment = os.environ | {"SPARK_LOCAL_IP": "127.0.0.1"}
    printed = subprocess.check_output([sys.executable, script], text=True, cwd=tmp_path, env=environment)
    assert printed == "['coat', 'coop', 'co-op']\n"
