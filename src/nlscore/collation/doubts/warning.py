"""Giving an `ApproximateTableWarning`, and holding it back until the values are known."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from nlscore.errors import ApproximateTableWarning

_is_quiet = ContextVar("is_quiet", default=False)


@contextmanager
def quietly() -> Iterator[None]:
    """Collators that are built in here give no warning. Unlike a filter, this touches no other thread."""
    token = _is_quiet.set(True)
    try:
        yield
    finally:
        _is_quiet.reset(token)


def warn(message: str) -> None:
    if not _is_quiet.get():
        warnings.warn(message, ApproximateTableWarning, stacklevel=_caller_level())


def _caller_level() -> int:
    """The stack level of the first frame outside nlscore, so that a warning points at the caller's line."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("nlscore."):
        frame, level = frame.f_back, level + 1
    return level
