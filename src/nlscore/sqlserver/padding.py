"""Trailing spaces, which count only in a search."""

from typing import Any

from nlscore.collation.composition import Treatment
from nlscore.limits import checked
from nlscore.protocol import Step, Trace


class Trimmed(Treatment):
    def sort_key(self, text: str) -> bytes:
        return super().sort_key(checked(text).rstrip(" "))

    def compare(self, a: str, b: str) -> int:
        return super().compare(checked(a).rstrip(" "), checked(b).rstrip(" "))

    def trace(self, text: str) -> Trace:
        weighed = super().trace(checked(text).rstrip(" "))
        nothing = (b"",) * len(weighed.levels)
        spaces = (Step(at, at + 1, "trailing space", nothing) for at in range(len(weighed.text), len(text)))
        return Trace(text, (*weighed.steps, *spaces), weighed.levels)

    def kernel_options(self) -> dict[str, Any]:
        return super().kernel_options() | {"trim_spaces": True}

    def facts(self) -> tuple[object, ...]:
        return *super().facts(), "trimmed"
