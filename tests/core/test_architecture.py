"""Imports run one way, and the core knows no release."""

import ast
import graphlib
import subprocess
import sys
from collections import Counter
from pathlib import Path

import nlscore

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


TREES = {module_name(path): ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py")}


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
                yield next(candidate for candidate in candidates if candidate in TREES)


GRAPH = {module: set(own_modules(tree)) for module, tree in TREES.items()}


def test_imports_run_one_way():
    parts = {
        (module.split(".")[0], other.split(".")[0])
        for module in set(GRAPH) - FORWARDERS
        for other in GRAPH[module]
    }
    assert {(part, other) for part, other in parts if part != other and DEPTH[part] >= DEPTH[other]} == set()


def test_no_folder_passes_a_dozen_modules():
    counts = Counter(module.rpartition(".")[0] for module in TREES if not module.endswith("__"))
    assert {folder: count for folder, count in counts.items() if count > 12} == {}


def test_there_is_no_import_cycle():
    assert len(list(graphlib.TopologicalSorter(GRAPH).static_order())) == len(TREES)


def test_the_core_imports_no_plugin_and_never_compares_with_a_release():
    releases = set(nlscore.WindowsProfile.names())
    for module, tree in TREES.items():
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
