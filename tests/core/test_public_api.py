"""Programs keep working: every public name, signature, hook and option stays as `public_api.txt` has it.

After adding something, run this file as a script to record it. Never change or remove a recorded line.
"""

import enum
import inspect
import re
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import click

from nlscore.cli.main import COMMANDS

RECORD = Path(__file__).with_name("public_api.txt")
PARTS = """codepages collation errors files hooks hooks.specs idn installing limits locales presets protocol
reports sides table_choice uca uca.icu integrations.sqlite"""
EXTRAS = {"arrow": "pyarrow", "pandas": "pandas", "polars": "polars", "duckdb": "duckdb", "spark": "pyspark"}


def signature(function):
    """Without annotations, which each Python spells its own way."""
    parameters = inspect.signature(function).parameters.values()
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
    own = [vars(base) for base in kind.__mro__ if base.__module__.startswith("nlscore")]
    for member in sorted({member for names in own for member in (*names, *names.get("__annotations__", ()))}):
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
        elif inspect.isfunction(value):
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


def test_the_public_api_is_the_recorded_one():
    absent = tuple(
        f"nlscore.integrations.{extra}." for extra, module in EXTRAS.items() if not find_spec(module)
    )
    recorded = {
        line for line in RECORD.read_text(encoding="utf-8").splitlines() if not line.startswith(absent)
    }
    current = set(public_api())
    assert sorted(recorded - current) == [], "these were promised"
    assert sorted(current - recorded) == [], "these are new: record them"


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in public_api()), encoding="utf-8")
