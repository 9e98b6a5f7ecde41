"""A Windows release: its answers to the hooks, and the sort table that it runs on."""

import os
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from attrs import field, frozen

from nlscore.errors import ApproximateTableError, UnsupportedError
from nlscore.hooks.registry import registry
from nlscore.hooks.rules import Rules
from nlscore.protocol import Exact
from nlscore.table_choice import (
    Fidelity,
    TableInfo,
    choose_table,
    open_given,
    release_told_by,
    warn_if_contradicted,
)
from nlscore.tables.source import TablePath


class _Unnamed(str):
    """The release when the caller names none, which the files of an installation overrule."""


DEFAULT_RELEASE: str = _Unnamed("10")


@frozen(init=False, repr=False)
class WindowsProfile:
    """One Windows release, by any name that people type: `xp`, `win10`, `Server 2008 R2`.

    A sort version such as `0006020F` names one too, and so, on Windows, does `host`.
    With `exact=True` a stand-in table is refused. With `exact="values"` it is taken without a warning, and
    collators raise `DoubtfulValueError` at a value that is not known to be right.

    `table` replaces the installed or bundled table, and nothing is stored. It is a sorting weight table,
    a `SortDefault.nls`, or a disk or its Windows or System32 folder. Windows' own files tell the release
    if none is named. `overlays` are files of rows to lay over the table.

    A profile is frozen, hashable and picklable. Wherever one is wanted, a release's name will do.
    """

    name: str
    title: str = field(eq=False)
    exact: Exact
    table: TableInfo
    rules: Rules = field(eq=False)
    _files: dict[str, Any] = field(eq=False, alias="files")
    _case_tables: Any = field(eq=False, init=False, default=None)  # filled at the first casing

    def __init__(
        self,
        release: str | int = DEFAULT_RELEASE,
        *,
        exact: Exact = False,
        table: "TablePath | None" = None,
        overlays: Iterable[TablePath] = (),
    ) -> None:
        check_exact(exact)
        _, known = registry().lookup(str(release))
        given = None if table is None else open_given(table)
        if given:
            if isinstance(release, _Unnamed):
                known = release_told_by(given, str(table)) or known
            warn_if_contradicted(known, given, str(table))
        rules = registry().rules(known.name)
        overlays = (overlays,) if isinstance(overlays, str | os.PathLike) else tuple(overlays)
        chosen = choose_table(known, rules.sort_table, given, str(table), overlays)
        if exact and exact != "values" and chosen.fidelity is Fidelity.STAND_IN:
            raise not_exact(chosen.caveat)
        files = (
            {"table": _absolute(table), "overlays": tuple(map(_absolute, overlays))}
            if table or overlays
            else {}
        )
        self.__attrs_init__(known.name, known.title, exact, chosen, rules, files)

    @property
    def sort_version(self) -> int | None:
        """The version that GetNLSVersionEx gives and ESE logs, where it is known."""
        own = registry().lookup(self.name)[1].sort_version
        if self.table.fidelity in (Fidelity.EXACT, Fidelity.STAND_IN):
            return own
        stated = self.table.layers()[0].sort_version
        return stated or (own if self.table.fidelity is Fidelity.UNVERIFIED else None)

    @staticmethod
    def names() -> list[str]:
        """The name of every release that the installed plugins supply."""
        return [release.name for release in registry().releases()]

    def __repr__(self) -> str:
        options = ({"exact": self.exact} if self.exact else {}) | self._files
        return f"WindowsProfile({', '.join([repr(self.name), *(f'{k}={v!r}' for k, v in options.items())])})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(WindowsProfile, exact=self.exact, **self._files), (self.name,)


def check_exact(exact: Exact) -> None:
    """A misspelt "values" must not pass for True."""
    if isinstance(exact, str) and exact != "values":
        raise UnsupportedError(f'exact must be True, False or "values", not {exact!r}')


def not_exact(why: str) -> ApproximateTableError:
    """The refusal that `exact=True` gives, for a reason that ends with a full stop."""
    return ApproximateTableError(
        f'exact results were asked for, but {why} To refuse only the values in doubt, use exact="values" '
        "(in the command, --exact-values)."
    )


def _absolute(path: "TablePath | None") -> "TablePath | None":
    """So that a pickle opens in any folder."""
    return str(Path(path).absolute()) if isinstance(path, str | os.PathLike) else path


def as_profile(profile: WindowsProfile | str, exact: Exact = False) -> WindowsProfile:
    """Wherever a profile is wanted, a release's name will do. A true `exact` replaces the profile's own."""
    if not isinstance(profile, WindowsProfile):
        return WindowsProfile(profile, exact=exact)
    return WindowsProfile(profile.name, exact=exact, **profile._files) if exact else profile
