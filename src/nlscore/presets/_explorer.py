"""File Explorer's order of names, and of paths folder by folder."""

import os
import re
from collections.abc import Mapping
from typing import Any

from nlscore.collation.accelerated import Recipe
from nlscore.collation.collator import Collator
from nlscore.collation.engine import Engine, LinguisticEngine
from nlscore.collation.ordinal import ordinal_key, upper_case_pairs
from nlscore.collation.reference import keys
from nlscore.collation.settings import Settings
from nlscore.errors import UnsupportedError
from nlscore.flags import SortFlags
from nlscore.profile import WindowsProfile, as_profile
from nlscore.protocol import Level, Step, Trace, sign

_FLAGS = SortFlags.IGNORE_CASE | SortFlags.DIGITS_AS_NUMBERS
_SEPARATORS = re.compile(r"[/\\]")
_BETWEEN_NAMES = b"\0\0"  # below every unit of a name, so that a folder's content follows it directly


def explorer(profile: WindowsProfile | str, locale: str | int = "en-US", *, flags: int = 0) -> Collator:
    """Explorer's order: numbers by value, case ignored, and ties by ordinal order without case.

    The collator also takes `os.PathLike` objects, and orders paths name by name.
    """
    profile = as_profile(profile)
    if SortFlags.DIGITS_AS_NUMBERS not in profile.rules.sort_flags:
        raise UnsupportedError(
            f"Explorer's order on {profile.title} is not available: before DIGITS_AS_NUMBERS came, "
            "Explorer read numbers by a rule that is not published"
        )
    return _ExplorerCollator(profile, locale, _FLAGS | flags)


class _ExplorerCollator(Collator):
    _implied_flags = int(_FLAGS)

    def _engine_and_recipe(self, settings: Settings) -> tuple[Engine, Recipe]:
        _, recipe = super()._engine_and_recipe(settings)
        return _ExplorerEngine(settings, upper_case_pairs(self.profile)), recipe

    @property
    def label(self) -> str:
        return f"Explorer on {super().label}"

    @property
    def _variant(self) -> tuple[object, ...]:
        return "explorer", sorted(upper_case_pairs(self.profile).items())

    def __repr__(self) -> str:
        further = f", flags={self.flags & ~int(_FLAGS):#x}" if self.flags != _FLAGS else ""
        return f"explorer({self.profile!r}, {self.locale!r}{further})"


class _ExplorerEngine(LinguisticEngine):
    """Explorer compares and makes no keys, so these keys follow the rules of comparison."""

    def __init__(self, settings: Settings, upper: Mapping[int, int]) -> None:
        super().__init__(settings)
        self._upper = upper

    def prepare(self, text: str) -> str:
        return super().prepare(os.fspath(text) if isinstance(text, os.PathLike) else text)

    def _tie_break(self, name: str) -> bytes:
        return ordinal_key(name.translate(self._upper))

    def sort_key(self, text: str) -> bytes:
        names = _SEPARATORS.split(self.prepare(text))
        return _BETWEEN_NAMES.join(
            self.reference.full_key(n, comparing=True) + self._tie_break(n) for n in names
        )

    def compare(self, a: str, b: str) -> int:
        return sign(self.sort_key(a), self.sort_key(b))

    def kernel_options(self) -> dict[str, Any]:
        return super().kernel_options() | {"layout": "paths", "upper_case": dict(self._upper)}

    def trace(self, text: str) -> Trace:
        """The six levels come again for each name of a path."""
        text = self.prepare(text)
        steps: list[Step] = []
        levels: list[Level] = []
        start = 0
        for name in _SEPARATORS.split(text):
            if start:
                steps.append(Step(start - 1, start, "path separator", (b"",) * (len(keys.LEVEL_NAMES) + 1)))
            part, first = self.reference.trace(name, comparing=True), len(steps)
            ties = [self._tie_break(name[step.start : step.end]) for step in part.steps]
            for step, tie in zip(part.steps, ties, strict=True):
                steps.append(Step(start + step.start, start + step.end, step.rule, (*step.weights, tie)))
            ordinal = Level("ordinal", b"".join(ties), tuple(i for i, tie in enumerate(ties) for _ in tie))
            for level in (*part.levels, ordinal):
                levels.append(
                    level._replace(steps=tuple(None if i is None else first + i for i in level.steps))
                )
            start += len(name) + 1
        return Trace(text, tuple(steps), tuple(levels))
