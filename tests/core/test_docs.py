"""The docs' examples run as written, and their links and lists are whole."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from nlscore.cli.main import COMMANDS
from nlscore.hooks import specs
from support import ROOT
from support.commands import for_a_shell

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- needs: (\w+) -->\n)?```(pycon|console)\n(.*?)```", re.DOTALL)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)


def read(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    """Those that can run here. One that needs the `server` has a test of its own."""
    found = BLOCK.findall(read(page))
    return [
        text
        for needs, kind, text in found
        if kind == language and (not needs or (needs != "server" and find_spec(needs)))
    ]


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda path: path.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NLSCORE_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


def run_python(examples):
    # In a process of their own, since some register codecs.
    Path("examples.txt").write_text("\n".join(examples), encoding="utf-8")
    command = [sys.executable, "-X", "utf8", "-m", "doctest", "-o", "ELLIPSIS", "examples.txt"]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert (result.returncode, result.stdout) == (0, "")


@pages_with("pycon")
@pytest.mark.usefixtures("scratch")
def test_python_examples(page):
    run_python(blocks(page, "pycon"))


@pytest.mark.usefixtures("scratch")
def test_the_examples_that_need_postgresql(cluster, monkeypatch):
    with cluster.connect() as connection:
        connection.execute("CREATE DATABASE docs")
    for name, value in {"PGHOST": str(cluster.folder), "PGUSER": "nlscore", "PGDATABASE": "docs"}.items():
        monkeypatch.setenv(name, value)
    examples = [text for page in PAGES for needs, _, text in BLOCK.findall(read(page)) if needs == "server"]
    assert examples
    run_python(examples)


@pages_with("console")
@pytest.mark.usefixtures("scratch")
@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for bash")
def test_command_examples(page):
    for block in blocks(page, "console"):
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            result = subprocess.run(
                ["bash", "-c", for_a_shell(command)],
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                check=False,
            )
            printed = result.stdout.decode()
            assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), (
                f"$ {command}\n{printed}"
            )


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", read(page), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_the_readme_lists_every_page():
    assert [
        page.name for page in PAGES[2:] if f"({page.relative_to(ROOT).as_posix()})" not in read(PAGES[0])
    ] == []


def test_every_hook_has_a_sentence_and_a_row_in_the_docs():
    hooks = {name: hook for name, hook in vars(specs).items() if name.startswith("nlscore_")}
    assert all(hook.__doc__ for hook in hooks.values())
    assert set(
        re.findall(r"^\| `(nlscore_\w+)`", read(ROOT / "docs/topics/plugins.md"), re.MULTILINE)
    ) == set(hooks)


def test_every_command_has_a_row_in_the_docs():
    assert [name for name in COMMANDS if f"| `{name}`" not in read(ROOT / "docs/topics/command.md")] == []
