"""Validators for plugins' answers, so that a slip is blamed on its plugin before it can do harm elsewhere."""

import re
from collections.abc import Callable, Collection
from typing import Any

from nlscore.hooks.sides import Side

Validator = Callable[[object, Any, Any], None]


class Answer:
    """The base of an answer, since attrs would compile these methods for each class at every start-up."""

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"
        )


def expect(what: str, holds: Callable[[Any], bool]) -> Validator:
    def validate(owner: object, attribute: Any, value: Any) -> None:
        if not holds(value):
            raise ValueError(f"{type(owner).__name__}.{attribute.name} must be {what}, not {value!r}")

    return validate


def is_path(value: object) -> bool:
    return hasattr(value, "open")


def is_number(value: object) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and value >= 0


def _is_collection_of(values: Any, holds: Callable[[Any], bool]) -> bool:
    return isinstance(values, Collection) and not isinstance(values, str | bytes) and all(map(holds, values))


def as_set(lcids: Any) -> Any:
    """Any collection of numbers, as a set. What is none stays as it is, for the validator to refuse."""
    return frozenset(lcids) if _is_collection_of(lcids, is_number) else lcids


def _several(holds: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda values: isinstance(values, tuple | list) and all(map(holds, values))


A_PATH = expect("a path object", is_path)
PATHS = expect("a tuple of path objects", _several(is_path))
TEXT = expect("a string", lambda value: isinstance(value, str))
NAME = expect("a string that is not blank", lambda value: isinstance(value, str) and bool(value.strip()))
LCIDS = expect("a set of LCIDs, which are numbers", lambda lcids: _is_collection_of(lcids, is_number))
SHA256 = expect(
    "64 hexadecimal digits in lower case, or None",
    lambda value: value is None or (isinstance(value, str) and bool(re.fullmatch("[0-9a-f]{64}", value))),
)
TEXTS = expect("a tuple of strings", _several(lambda value: isinstance(value, str)))
PAIRS_OF_TEXTS = expect(
    "a tuple of pairs of strings",
    _several(lambda pair: _several(lambda value: isinstance(value, str))(pair) and len(pair) == 2),
)
UNIT_RANGES = expect(
    "a tuple of ranges of code units",
    _several(
        lambda units: (
            isinstance(units, range) and units.step == 1 and 0 <= units.start <= units.stop <= 0x10000
        )
    ),
)
SCRIPTS = expect(
    "a range of scripts from 14 to 255",
    lambda scripts: isinstance(scripts, range) and all(14 <= script <= 255 for script in scripts),
)


def optional(kind: type) -> Validator:
    return expect(f"{kind.__name__} or None", lambda value: value is None or isinstance(value, kind))


def instance(kind: type) -> Validator:
    return expect(f"a {kind.__name__}", lambda value: isinstance(value, kind))


_SIDE_FIELDS: dict[str, tuple[str, Callable[[Any], object]]] = {
    "name": (
        "a word without a colon or comma",
        lambda name: isinstance(name, str) and re.fullmatch(r"[^\s:,]+", name),
    ),
    "summary": ("one line", lambda line: isinstance(line, str) and "\n" not in line),
    "build": ("a function", callable),
    "argument": ("a string", lambda shown: isinstance(shown, str)),
    "options": (
        "some of locale, flags and table",
        lambda names: _is_collection_of(names, ("locale", "flags", "table").__contains__),
    ),
    "accepts": ("a function or None", lambda accepts: accepts is None or callable(accepts)),
    "spellings": ("a function", callable),
}


def sound(side: Side) -> Side:
    for name, (what, holds) in _SIDE_FIELDS.items():
        if not holds(value := getattr(side, name)):
            raise ValueError(f"Side.{name} must be {what}, not {value!r}")
    return side
