"""The code page and UCA kernels in an isolated sub-interpreter."""

import subprocess
import sys

import pytest

from nlscore._support.engine import has_kernel

WORK = """
from nlscore import CodePage
from nlscore._support.engine import has_kernel
from nlscore.uca import UcaCollator

assert has_kernel("codepages") and has_kernel("uca")
for number in (932, 50220):
    assert CodePage("10", number).decode(CodePage("10", number).encode("a日本" * 3)) == "a日本" * 3
assert UcaCollator().sort_key("a") < UcaCollator().sort_key("B")
"""
PROGRAM = f"""
import os, sys
try:
    import _interpreters as interpreters
except ImportError:
    import _xxsubinterpreters as interpreters
isolated = interpreters.create()
assert (failure := interpreters.run_string(isolated, {WORK!a})) is None, failure
# Early Pythons of 3.12 crash at exit once an isolated interpreter has used zlib or hashlib.
if sys.version_info < (3, 13):
    os._exit(0)
interpreters.destroy(isolated)
"""


@pytest.mark.skipif(sys.version_info < (3, 12), reason="interpreters are isolated from Python 3.12")
@pytest.mark.skipif(not (has_kernel("codepages") and has_kernel("uca")), reason="the C kernels are off")
def test_the_kernels_work_in_isolated_interpreters():
    result = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, check=False)
    assert result.returncode == 0, result.stderr.decode()
