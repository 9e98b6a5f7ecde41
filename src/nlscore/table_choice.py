"""Which sort table a release runs on, and how exact that is."""

import warnings
from collections.abc import Callable
from enum import Enum
from functools import partial
from pathlib import Path

from attrs import evolve, field, frozen

from nlscore.errors import TableWarning, UnsupportedError
from nlscore.hooks.answers import Release, SortTableSource
from nlscore.hooks.doubts import Doubts
from nlscore.hooks.registry import registry
from nlscore.tables.compiled.sort_table import SortTable
from nlscore.tables.original import read_original
from nlscore.tables.source import TablePath, read_source
from nlscore.tables.store import installed as store
from nlscore.tables.store.cache import open_plugin_table, open_uncached
from nlscore.tables.weights import CasePairs
from nlscore.tables.windows_files.layout import SortFiles

__all__ = ["Fidelity", "TableInfo"]


class Fidelity(str, Enum):
    """How far a table can be trusted to be the release's own."""

    EXACT = "exact"
    """Microsoft's file by its hash, or a plugin's own table."""
    UNVERIFIED = "unverified"
    """From Microsoft's address or from a Windows installation, with no known hash to check."""
    CUSTOM = "custom"
    """The user's file, whose hash is not the one known for this release."""
    STAND_IN = "stand-in"
    """Another table, used for want of the release's own."""

    def __str__(self) -> str:
        return self.value


@frozen(slots=False)
class TableInfo:
    """A profile's table. For a stand-in, `caveat` says how near it is and what would mend it."""

    title: str
    fidelity: Fidelity
    caveat: str = ""
    corrected: bool = False
    installed: bool = False
    _identity: tuple[str, ...] = field(default=(), repr=False)
    _openers: tuple[Callable[[], SortTable], ...] = field(default=(), eq=False, repr=False)
    from_windows: bool = field(default=False, repr=False)
    """Whether it was read from the binary files of an installation."""
    doubts: Doubts | None = field(default=None, eq=False, repr=False)
    remedy: str = field(default="", eq=False, repr=False)
    """For a stand-in, a clause that says what would replace it."""

    def casing(self) -> CasePairs | None:
        """The pairs of the `l_intl.nls` that came with the table, if one did."""
        return self._openers[0]().casing() if self.from_windows else None

    def layers(self) -> tuple[SortTable, ...]:
        """The compiled table, then its overlays."""
        return tuple(open_layer() for open_layer in self._openers)

    def _with_overlay(self, table: SortTable) -> "TableInfo":
        return evolve(
            self,
            fidelity=self.fidelity if self.fidelity is Fidelity.STAND_IN else Fidelity.CUSTOM,
            corrected=True,
            identity=(*self._identity, table.sha256),
            openers=(*self._openers, lambda: table),
        )


def open_given(file: TablePath) -> SortTable:
    """The table in a file, or among the files of a Windows installation."""
    return open_uncached(read_original(file), str(file))


def release_told_by(table: SortTable, origin: str) -> Release | None:
    """The release that Windows' own files belong to. A text tells none."""
    if table.layout is None:
        return None
    if releases := registry().releases_of_files(table.layout, table.sort_version):
        return releases[0]
    raise UnsupportedError(f"no release is known to have the files in {origin} ({_marks(table)}); name one")


def warn_if_contradicted(release: Release, table: SortTable, origin: str) -> None:
    if table.layout and release not in (
        told := registry().releases_of_files(table.layout, table.sort_version)
    ):
        owner = told[0].title if told else "an unknown release"
        message = (
            f"{origin} looks like {owner} ({_marks(table)}), not {release.title}, "
            "whose rules may not suit its table"
        )
        warnings.warn(message, TableWarning, stacklevel=3)


def _marks(table: SortTable) -> str:
    assert table.layout
    return table.layout.value if table.sort_version is None else f"sort version {table.sort_version:08X}"


def choose_table(
    release: Release,
    source: SortTableSource,
    given: SortTable | None,
    origin: str,
    overlays: tuple[TablePath, ...],
) -> TableInfo:
    """The caller's table, which came from `origin`, else the installed one, else the plugin's."""
    if given and given.layout:
        chosen = _windows_files(release, given.layout, given.sort_version, given.sha256, lambda: given)
    elif given:
        chosen = _given(release, source, origin, given.sha256, lambda: given)
    elif record := store.installed(release.name):
        opener = partial(store.open_installed, record)
        if record.layout:
            chosen = _windows_files(release, record.layout, record.sort_version, record.sha256, opener)
        else:
            chosen = _given(release, source, record.origin, record.sha256, opener, record.fetched)
        chosen = evolve(chosen, installed=True)
    else:
        chosen = plugin_table(release, source)
    for overlay in overlays:
        chosen = chosen._with_overlay(open_uncached(read_source(overlay), str(overlay), overlay=True))
    return chosen


def plugin_table(release: Release, source: SortTableSource) -> TableInfo:
    files = (source.file, *source.overlays)
    title = source.title or source.file.name
    return TableInfo(
        title,
        Fidelity.STAND_IN if source.stand_in else Fidelity.EXACT,
        _stand_in_caveat(release, source, title) if source.stand_in else "",
        corrected=bool(source.overlays),
        identity=tuple(map(str, files)),
        openers=tuple(partial(open_plugin_table, file, overlay=i > 0) for i, file in enumerate(files)),
        doubts=source.doubts,
        remedy=_remedy(release, source) if source.stand_in else "",
    )


def _remedy(release: Release, source: SortTableSource) -> str:
    if source.published and source.published.exact:
        return f"`nlscore tables fetch {release.name}` installs Microsoft's table"
    return f"`nlscore tables add DISK --windows {release.name}` installs the table of such a machine"


def _stand_in_caveat(release: Release, source: SortTableSource, title: str) -> str:
    if source.published and source.published.exact:
        remedy = _remedy(release, source)
    else:
        add = f"`nlscore tables add FILE --windows {release.name}`"
        remedy = f"Its own table is not published; if you have it, {add} installs it"
    if release.sort_files:
        remedy += f", and `nlscore tables add DISK --windows {release.name}` that of an installation"
    role = "" if "stand-in" in title else " as a stand-in"
    return f"{release.title} runs on the {title}{role}: {source.stand_in}. {remedy}."


def _windows_files(
    release: Release,
    layout: SortFiles,
    sort_version: int | None,
    sha256: str,
    opener: Callable[[], SortTable],
) -> TableInfo:
    suits = release in registry().releases_of_files(layout, sort_version)
    return TableInfo(
        f"table of a Windows installation ({sha256[:8]})",
        Fidelity.UNVERIFIED if suits else Fidelity.CUSTOM,
        identity=(sha256,),
        openers=(opener,),
        from_windows=True,
    )


def _given(
    release: Release,
    source: SortTableSource,
    origin: str,
    sha256: str,
    opener: Callable[[], SortTable],
    fetched: bool = False,
) -> TableInfo:
    published = source.published
    if published and published.sha256 == sha256:
        if not published.exact:
            return plugin_table(release, source)
        title, fidelity = f"{release.title} table", Fidelity.EXACT
    elif fetched:
        title, fidelity = f"{release.title} table", Fidelity.UNVERIFIED
    else:
        title, fidelity = f"custom table {Path(origin).name} ({sha256[:8]})", Fidelity.CUSTOM
    return TableInfo(title, fidelity, identity=(sha256,), openers=(opener,))
