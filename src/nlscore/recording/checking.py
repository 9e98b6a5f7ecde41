"""Checking a file of recorded results: which rows apply to which release, and how each fares."""

import os
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from nlscore.errors import ApproximateTableWarning, InputError, UnknownNameError
from nlscore.profile import WindowsProfile
from nlscore.recording.answers import Checker, Outcome
from nlscore.recording.rows import HEADER, Row, read_rows


class Case(NamedTuple):
    """One row on one release. An open one is known to be beyond the bundled table, or any known rule."""

    line: int
    row: Row
    checker: Checker
    is_open: bool

    def check(self) -> Outcome:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ApproximateTableWarning)
            return self.checker.check(self.row)


class Recording:
    """The rows of a file, each paired with the releases that it is to be checked on.

    With a `release`, rows for other releases are left out, unless the file has none for this one: then all
    are checked on it. A row with a `via` names its own collator, and is always checked by that.
    """

    def __init__(self, path: str | os.PathLike[str], release: str | None = None) -> None:
        self.path = path
        self.header: Row | None = None
        self.cases: list[Case] = []
        self.left_out = 0
        self.profiles: dict[str, WindowsProfile] = {}
        self._checkers: dict[str | None, Checker] = {None: Checker(None)}
        self._names: dict[str, str] = {}
        self.release = None if release is None else self._known(release)
        rows = list(self._read())
        if not rows:
            raise InputError(f"{path} holds no results")
        self.is_foreign = self.release is not None and not any(self.release in named for *_, named in rows)
        for line, row, named in rows:
            chosen = self._choose(line, row, named)
            self.left_out += not chosen
            self.cases += (Case(line, row, self._checkers[name], is_open) for name, is_open in chosen.items())
        self.is_foreign &= any(named for *_, named in rows)

    def _read(self) -> Iterator[tuple[int, Row, dict[str, bool]]]:
        for line, row in read_rows(self.path):
            if row["op"] == HEADER:
                self.header = row
                continue
            listed = row.get("open") if isinstance(row.get("open"), list) else ()
            named = dict.fromkeys(row.get("releases", self._recorded_on()), row.get("open") is True)
            named |= dict.fromkeys(listed or (), True)
            try:
                yield line, row, {self._known(name): is_open for name, is_open in named.items()}
            except UnknownNameError as error:
                raise InputError(f"{self.path}, line {line}: {error}") from error

    def _recorded_on(self) -> list[str]:
        return [self.header["release"]] if self.header and self.header.get("release") else []

    def _known(self, release: str) -> str:
        if release not in self._names:
            profile = WindowsProfile(release)
            self._names[release] = profile.name
            self.profiles.setdefault(profile.name, profile)
            self._checkers.setdefault(profile.name, Checker(profile))
        return self._names[release]

    def _choose(self, line: int, row: Row, named: dict[str, bool]) -> dict[str | None, bool]:
        is_open = all(named.values()) if named else row.get("open") is True
        if "via" in row:
            return {None: is_open}
        if self.release is None:
            if not named:
                raise InputError(
                    f"{self.path}, line {line}: the row names no release; give one with --windows"
                )
            return dict(named.items())
        if self.release in named:
            return {self.release: named[self.release]}
        return {self.release: is_open} if self.is_foreign or not named else {}
