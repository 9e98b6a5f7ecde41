"""Imports run one way, and the core knows no release."""

import ast
import graphlib
import subprocess
import sys
from collections import Counter
from functools import cache
from pathlib import Path

import nlscore
from support import heavy

PACKAGE = Path(nlscore.__file__).parent

# A part may import only from those below its own line.
LAYERS = [
    "__init__ __main__",
    "cli integrations",
    "reports recording",
    "tailoring",
    "databases",
    "sides files",
    "presets",
    "sqlserver targets mapping",
    "collation uca codepages idn installing",
    "profile locales",
    "table_choice added_releases",
    "hooks",
    "tables",
    "limits _support",
    "errors flags protocol",
]
# A released import path, which only forwards.
FORWARDERS = {"uca.icu"}
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer.split()}


def module_name(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


FILES = {module_name(path): path for path in PACKAGE.rglob("*.py")}


@cache
def trees():
    return {module: ast.parse(path.read_text(encoding="utf-8")) for module, path in FILES.items()}


def imported_by(tree):
    """Every import, those inside functions too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def own_modules(tree):
    for name in imported_by(tree):
        if name.startswith("nlscore."):
            name = name.removeprefix("nlscore.")
            owner = name.rpartition(".")[0]
            candidates = (name, f"{name}.__init__", owner, f"{owner}.__init__".lstrip("."))
            if not name.endswith("_kernel") and not owner.endswith("_kernel"):
                yield next(candidate for candidate in candidates if candidate in FILES)


@cache
def graph():
    return {module: set(own_modules(tree)) for module, tree in trees().items()}


def test_imports_run_one_way():
    parts = {
        (module.split(".")[0], other.split(".")[0])
        for module in set(graph()) - FORWARDERS
        for other in graph()[module]
    }
    assert {(part, other) for part, other in parts if part != other and DEPTH[part] >= DEPTH[other]} == set()


def test_no_folder_passes_a_dozen_modules():
    counts = Counter(module.rpartition(".")[0] for module in FILES if not module.endswith("__"))
    assert {folder: count for folder, count in counts.items() if count > 12} == {}


def test_there_is_no_import_cycle():
    assert len(list(graphlib.TopologicalSorter(graph()).static_order())) == len(FILES)


@heavy
def test_the_core_imports_no_plugin_and_never_compares_with_a_release():
    releases = set(nlscore.WindowsProfile.names())
    for module, tree in trees().items():
        assert not [name for name in imported_by(tree) if name.startswith("nlscore_")], module
        compared = [
            part for node in ast.walk(tree) if isinstance(node, ast.Compare) for part in ast.walk(node)
        ]
        assert not releases & {part.value for part in compared if isinstance(part, ast.Constant)}, module


def test_a_first_key_imports_nothing_heavy():
    script = "import sys, nlscore; nlscore.Collator('10').sort_key('a'); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    unwanted = {
        "click",
        "rich",
        "jinja2",
        "openpyxl",
        "filelock",
        "urllib.request",
        "nlscore.tables.text.sort_weights",
    }
    assert loaded & {*unwanted, "nlscore.codepages", "nlscore.uca"} == set()
