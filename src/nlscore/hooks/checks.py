"""Validators for plugins' answers, so that a slip is blamed on its plugin before it can do harm elsewhere."""

from collections.abc import Callable
from typing import Any

Validator = Callable[[object, Any, Any], None]


def expect(what: str, holds: Callable[[Any], bool]) -> Validator:
    def validate(owner: object, attribute: Any, value: Any) -> None:
        if not holds(value):
            raise ValueError(f"{type(owner).__name__}.{attribute.name} must be {what}, not {value!r}")

    return validate


def is_path(value: object) -> bool:
    return hasattr(value, "open")


def _several(holds: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda values: isinstance(values, tuple | list) and all(map(holds, values))


A_PATH = expect("a path object", is_path)
PATHS = expect("a tuple of path objects", _several(is_path))
TEXT = expect("a string", lambda value: isinstance(value, str))
TEXTS = expect("a tuple of strings", _several(lambda value: isinstance(value, str)))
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
