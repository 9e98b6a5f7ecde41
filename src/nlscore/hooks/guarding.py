"""Whatever goes wrong in a plugin's code is an error that names the plugin."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from nlscore.errors import PluginError
from nlscore.hooks.answers import JamoWeights


def broken(plugin: str, cause: str) -> PluginError:
    return PluginError(f"the plugin {plugin!r} is broken: {cause}")


@contextmanager
def blaming(plugin: str) -> Iterator[None]:
    try:
        yield
    except PluginError:
        raise
    except Exception as error:
        raise broken(plugin, f"{type(error).__name__}: {error}") from error


def _check_jamo(result: Any, units: str, start: int, *_: object) -> None:
    if not isinstance(result, JamoWeights) or not all(isinstance(level, bytes) for level in result[1:]):
        raise TypeError(f"a Jamo function must give JamoWeights of bytes, not {result!r}")
    if not isinstance(result.end, int) or not start < result.end <= len(units):
        raise ValueError("a Jamo function must read at least one unit, and none past the text's end")


def _check_punctuation(result: Any, *_: object) -> None:
    if not isinstance(result, bytes):
        raise TypeError(f"a punctuation function must give bytes, not {result!r}")


RESULT_CHECKS: dict[str, Callable[..., None]] = {"jamo": _check_jamo, "punctuation": _check_punctuation}
"""For each hook that may answer with a function, the check of that function's result."""


class PluginFunction:
    """A function that a hook answered with. Each of its results is checked."""

    def __init__(self, function: Callable[..., object], plugin: str, check: Callable[..., None]) -> None:
        from nlscore.hooks.fingerprints import fingerprint

        self.__wrapped__, self._plugin, self._check = function, plugin, check
        # Taken before the first call, which might fill a cache that the function holds.
        self.fingerprint = fingerprint(function)

    def __call__(self, *arguments: object) -> Any:
        with blaming(self._plugin):
            result = self.__wrapped__(*arguments)
            self._check(result, *arguments)
        return result
