"""The docs' examples run as written, their links lead somewhere, and the reference has its sources."""

import doctest
import locale
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import click
import pytest

from nlscore.cli.main import COMMANDS
from nlscore.hooks import specs
from support import ROOT, run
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
    utf8 = {} if locale.getpreferredencoding().lower() == "utf-8" else {"PYTHONUTF8": "1"}
    result = run("-o", "ELLIPSIS", "examples.txt", module="doctest", env=utf8)
    assert (result.returncode, result.stdout.decode()) == (0, "")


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


def printed_by(command):
    shell = ["bash", "-c", for_a_shell(command)]
    return subprocess.run(shell, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout.decode()


@pages_with("console")
@pytest.mark.usefixtures("scratch")
@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for bash")
def test_command_examples(page):
    for block in blocks(page, "console"):
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            printed = printed_by(command)
            assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), (
                f"$ {command}\n{printed}"
            )


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", read(page), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        if file.endswith("reference/command.md"):  # docs/generate.py makes it, and MkDocs checks its links
            continue
        assert target.exists(), file
        if anchor and target.parent.name != "reference":
            headings = re.findall(r"^#+ (.*)", read(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


@each_page
def test_no_example_hides_standard_error(page):
    assert re.findall(r".*(?:2>|&>).*", read(page)) == []


def test_every_hook_has_a_sentence_for_the_reference():
    hooks = {name: hook for name, hook in vars(specs).items() if name.startswith("nlscore_")}
    assert hooks
    assert [name for name, hook in hooks.items() if not hook.__doc__] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option_has_help_for_the_reference(name):
    group = import_module(COMMANDS[name]).command
    for command in (group, *getattr(group, "commands", {}).values()):
        options = [option for option in command.params if isinstance(option, click.Option)]
        records = filter(None, (option.get_help_record(click.Context(command)) for option in options))
        assert command.help
        assert [spelling for spelling, text in records if not text] == []
