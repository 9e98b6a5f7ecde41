"""Programs keep working: whatever `public_api.txt` records may grow, but in no way that breaks a caller.

After adding something, run this file as a script to record it. That only ever adds lines.
"""

import ast
import enum
import inspect
import re
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import click
import pytest

from nlscore.cli.main import COMMANDS

RECORD = Path(__file__).with_name("public_api.txt")
PARTS = """codepages collation errors files hooks hooks.specs idn installing limits locales presets protocol
reports sides table_choice tailoring uca uca.icu integrations.sqlite integrations.postgresql"""
EXTRAS = {"arrow": "pyarrow", "pandas": "pandas", "polars": "polars", "duckdb": "duckdb", "spark": "pyspark"}


# From Python 3.14, annotations are worked out on request, and may name what only a type checker imports.
UNEVALUATED = import_module("annotationlib").Format.STRING if find_spec("annotationlib") else None


def annotations_of(kind):
    return inspect.get_annotations(kind, **({"format": UNEVALUATED} if UNEVALUATED else {}))


def signature(function):
    """Without annotations, which each Python spells its own way."""
    options = {"annotation_format": UNEVALUATED} if UNEVALUATED else {}
    parameters = inspect.signature(function, **options).parameters.values()
    return inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])


def class_lines(name, kind):
    if issubclass(kind, enum.Enum):
        yield from (
            f"{name}.{key}{f' = {member.value:#x}' if isinstance(member, int) else ''}"
            for key, member in kind.__members__.items()
        )
        return
    if issubclass(kind, BaseException):
        yield from (f"{name} extends {base.__name__}" for base in kind.__bases__)
    if hasattr(kind, "_fields"):
        yield f"{name}({', '.join(kind._fields)})"
    own = [base for base in kind.__mro__ if base.__module__.startswith("nlscore")]
    for member in sorted({member for base in own for member in (*vars(base), *annotations_of(base))}):
        if member == "__init__" or not member.startswith("_"):
            value = getattr(kind, member, None)
            is_method = inspect.isroutine(value) and not isinstance(value, cached_property)
            yield f"{name}.{member}{signature(value) if is_method else ''}"


def module_lines(module):
    # The two modules without `__all__` hold the errors and the hooks.
    names = getattr(module, "__all__", None) or filter(
        re.compile(r"nlscore_|\w+(Error|Warning)$").match, vars(module)
    )
    for name in sorted(names):
        value, full = getattr(module, name), f"{module.__name__}.{name}"
        if inspect.isclass(value):
            yield from class_lines(full, value)
        elif inspect.isroutine(value):
            yield f"{full}{signature(value)}"
        else:
            yield full


def command_lines(name, command):
    yield from (
        f"{name} {spelling}"
        for option in command.params
        if isinstance(option, click.Option)
        for spelling in option.opts
    )
    for subname, subcommand in getattr(command, "commands", {}).items():
        yield from command_lines(f"{name} {subname}", subcommand)


def public_api():
    extras = [f"integrations.{extra}" for extra, module in EXTRAS.items() if find_spec(module)]
    for name in ("nlscore", *(f"nlscore.{part}" for part in (*PARTS.split(), *extras))):
        yield from module_lines(import_module(name))
    for name, module in COMMANDS.items():
        yield from command_lines(f"nlscore {name}", import_module(module).command)


def parameters(line):
    """Those of a recorded signature: by position, by name alone, and the `*` and `**` ones."""
    text = re.sub(r"<[^<>]*>", lambda found: repr(found[0]), line.partition("(")[2])
    given = ast.parse(f"def f({text}: pass").body[0].args
    positional = given.posonlyargs + given.args
    defaults = [None] * (len(positional) - len(given.defaults)) + given.defaults

    def described(names, defaults):
        pairs = zip(names, defaults, strict=True)
        return [
            (name.arg, name in given.posonlyargs, default and ast.unparse(default)) for name, default in pairs
        ]

    starred = {star for star, name in (("*", given.vararg), ("**", given.kwarg)) if name}
    return described(positional, defaults), described(given.kwonlyargs, given.kw_defaults), starred


def still_serves(new, old):
    """Whether every call that the old line allowed means the same under the new one."""
    if "(" not in old or "(" not in new or new.partition("(")[0] != old.partition("(")[0]:
        return new == old
    (old_placed, old_named, old_stars), (placed, named, stars) = parameters(old), parameters(new)
    if len(placed) < len(old_placed) or not old_stars <= stars or ("*" in old_stars and placed != old_placed):
        return False
    others = {name: (name, only, default) for name, only, default in placed[len(old_placed) :] + named}
    kept = [*zip(old_placed, placed, strict=False), *((was, others.pop(was[0], None)) for was in old_named)]
    return all(
        now and (was[1] or now[:2] == was[:2]) and was[2] in (None, now[2]) for was, now in kept
    ) and all(default is not None for _, _, default in others.values())


def recorded_lines():
    return RECORD.read_text(encoding="utf-8").splitlines()


def test_every_recorded_line_still_holds():
    absent = tuple(
        f"nlscore.integrations.{extra}." for extra, module in EXTRAS.items() if not find_spec(module)
    )
    current = set(public_api())
    changed = [line for line in recorded_lines() if line not in current and not line.startswith(absent)]
    broken = [old for old in changed if not any(still_serves(new, old) for new in current)]
    assert broken == [], "these were promised"


def test_every_public_name_is_recorded():
    names = {line.partition("(")[0] for line in recorded_lines()}
    assert [line for line in public_api() if line.partition("(")[0] not in names] == [], (
        "these are new: record them"
    )


@pytest.mark.parametrize(
    ("old", "new", "serves"),
    [
        ("f(a)", "f(a, b=None)", True),
        ("f(a, *, b=1)", "f(a, *, c=2, b=1)", True),
        ("f(a, *, b=1)", "f(a, b=1)", True),
        ("f(a, b)", "f(a, b=<Kind.X: 1>)", True),
        ("f(a, /)", "f(b)", True),
        ("f(a)", "f(a, b)", False),
        ("f(a)", "f(a, *, b)", False),
        ("f(a)", "f(b)", False),
        ("f(a)", "g(a)", False),
        ("f(a)", "f", False),
        ("f(a)", "f(a, /)", False),
        ("f(a, b=1)", "f(a)", False),
        ("f(a, b=1)", "f(a, b)", False),
        ("f(a, b=1)", "f(a, b=2)", False),
        ("f(a, b=1)", "f(a, c=0, b=1)", False),
        ("f(a, b=1)", "f(a, *, b=1)", False),
        ("f(a, *, b=1)", "f(a)", False),
        ("f(a, *rest)", "f(a, b=1, *rest)", False),
        ("f(a, **options)", "f(a)", False),
        # A named tuple is recorded without its defaults, since one more field breaks unpacking.
        ("Match(start, end)", "Match(start, end, length)", False),
        ("Flags.A = 0x1", "Flags.A = 0x2", False),
    ],
)
def test_the_guard_allows_only_what_breaks_no_caller(old, new, serves):
    assert still_serves(new, old) is serves


if __name__ == "__main__":
    RECORD.write_text(
        "".join(f"{line}\n" for line in dict.fromkeys([*recorded_lines(), *public_api()])), encoding="utf-8"
    )
