"""A digest of a plugin's function, and of all the values that it can reach."""

import hashlib
import inspect
import re
import sys
from collections.abc import Iterator, Mapping, Set
from contextlib import suppress
from enum import Enum
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

_PLAIN = (str, bytes, bytearray, int, float, complex, range, re.Pattern, Enum, type(None))
_DEEPEST = 40


def fingerprint(function: object) -> str:
    """The same in every process, for as long as the code and those values are."""
    return _digest(function, (), {})


def _digest(value: object, within: tuple[int, ...], known: dict[int, tuple[object, str]]) -> str:
    if isinstance(value, _PLAIN):
        return repr(value.pattern if isinstance(value, re.Pattern) else value)
    if id(value) in within or len(within) > _DEEPEST:
        return "..."
    if id(value) not in known:
        parts = [_digest(part, (*within, id(value)), known) for part in _parts(value)]
        described = [type(value).__qualname__, *(sorted(parts) if isinstance(value, Set) else parts)]
        # The value is kept, so that no other takes its id.
        known[id(value)] = value, hashlib.sha256(ascii(described).encode()).hexdigest()
    return known[id(value)][1]


def _parts(value: Any) -> Iterator[object]:
    if isinstance(value, partial):
        yield from (value.func, value.args, value.keywords)
    elif isinstance(value, MethodType):
        yield from (value.__func__, value.__self__)
    elif isinstance(value, FunctionType):
        yield from _function_parts(value)
    elif isinstance(value, Mapping):
        yield from value.items()
    elif isinstance(value, tuple | list | Set):
        yield from value
    elif isinstance(value, property):
        yield value.fget
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif isinstance(value, type):
        yield value.__qualname__
        for base in value.__mro__:
            if not _is_library(base.__module__):
                yield {name: member for name, member in vars(base).items() if _bears_on_results(name)}
    else:
        yield from _object_parts(value)


def _bears_on_results(name: str) -> bool:
    return name in ("__call__", "__getitem__") or not name.startswith(("__", "_abc_"))


def _object_parts(value: Any) -> Iterator[object]:
    yield from (type(value), getattr(value, "__qualname__", None), getattr(value, "__wrapped__", None))
    if inspect.isbuiltin(value):
        yield value.__self__
    elif type(value).__module__ != "logging":  # a logger leads to every other one in the process
        # What pickle would keep is an object's state, wherever it holds that. Some objects refuse.
        state: object = getattr(value, "__dict__", None)
        with suppress(Exception):
            state = [
                list(part) if isinstance(part, Iterator) else part for part in value.__reduce_ex__(2)[1:]
            ]
        yield state


def _function_parts(function: FunctionType) -> Iterator[object]:
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # a cell may be empty
            yield cell.cell_contents
    yield from (function.__defaults__, function.__kwdefaults__)
    if _is_library(function.__module__):
        yield function.__qualname__
        return
    yield from _code_parts(function.__code__)
    names = sorted(_names(function.__code__))
    for name in names:
        if name in function.__globals__:
            yield (used := function.__globals__[name])
            if isinstance(used, ModuleType) and not _is_library(used.__name__):
                yield [vars(used).get(attribute) for attribute in names]


def _code_parts(code: CodeType) -> Iterator[object]:
    """The source where it can be had, since bytecode changes with Python. Lambdas may share a line."""
    with suppress(OSError):
        if code.co_name != "<lambda>":
            yield inspect.getsource(code)
            return
    yield from (code.co_code, code.co_names)
    for constant in code.co_consts:
        yield list(_code_parts(constant)) if isinstance(constant, CodeType) else constant


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names(c) for c in code.co_consts if isinstance(c, CodeType)))


def _is_library(module: str | None) -> bool:
    package = (module or "").partition(".")[0]
    return package == "nlscore" or package in sys.stdlib_module_names
