"""Checking a file of recorded results: which rows apply to which release, and how each fares."""

import os
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from nlscore.errors import ApproximateTableWarning, InputError, UnknownNameError
from nlscore.hooks.naming import WORKSTATION
from nlscore.hooks.registry import registry
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile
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


def _release_of_machine(header: Row) -> str | None:
    """The order goes by the sort version, which is a setting; code pages and IDN go by the build."""
    by_build: str | None = header.get("release")
    with suppress(UnknownNameError):
        by_build = by_build or registry().release_of_build(header["build"], WORKSTATION).name
    with suppress(UnknownNameError):
        version = f"{int(header['sort_version'] or '0', 16):08X}"
        return WindowsProfile(f"{by_build.partition('@')[0]}@{version}" if by_build else version).name
    return header.get("release")


class Recording:
    """The rows of a file, each paired with the releases that it is to be checked on.

    With a `release`, rows for other releases are left out, unless the file has none for this one: then all
    are checked on it. A row with a `via` names its own collator, and is always checked by that.
    """

    def __init__(self, path: str | os.PathLike[str], release: str | None = None) -> None:
        self.path = path
        self.header: Row | None = None
        self.recorded_on: str | None = None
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
                self.header, self.recorded_on = row, _release_of_machine(row)
                continue
            listed = row.get("open") if isinstance(row.get("open"), list) else ()
            named = dict.fromkeys(self._releases_of(row), row.get("open") is True)
            named |= dict.fromkeys(listed or (), True)
            try:
                yield line, row, {self._known(name): is_open for name, is_open in named.items()}
            except UnknownNameError as error:
                raise InputError(f"{self.path}, line {line}: {error}") from error

    def _releases_of(self, row: Row) -> list[str]:
        """The recorder labels each row as it does the machine, so the machine's sort version rules both."""
        listed: list[str] | None = row.get("releases")
        if self.header and self.recorded_on and listed in (None, [self.header.get("release")]):
            return [self.recorded_on]
        if listed is None:
            # Published mappings seldom say where they were made, and releases hardly differ in them.
            return [DEFAULT_RELEASE] if row["op"] == "map" else []
        return listed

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
