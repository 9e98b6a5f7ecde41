"""Importing optional dependencies."""

from collections.abc import Iterator
from contextlib import contextmanager

from nlscore.errors import MissingExtraError


@contextmanager
def needing(extra: str) -> Iterator[None]:
    """Turn a failed import in the block into an error that says what to install."""
    try:
        yield
    except ImportError as error:
        remedy = f'in a clone of nlscore, run pip install ".[{extra}]"'
        raise MissingExtraError(f"this needs the {extra} extra ({error}); {remedy}") from error
