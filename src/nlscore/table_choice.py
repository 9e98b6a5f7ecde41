"""Which sort table a release runs on, and how exact that is."""

from collections.abc import Callable
from enum import Enum
from functools import partial
from pathlib import Path

from attrs import evolve, field, frozen

from nlscore.hooks.answers import Release, SortTableSource
from nlscore.tables.compiled.sort_table import SortTable
from nlscore.tables.source import TablePath, read_source
from nlscore.tables.store import installed as store
from nlscore.tables.store.cache import open_plugin_table, open_uncached

__all__ = ["Fidelity", "TableInfo"]


class Fidelity(str, Enum):
    """How far a table can be trusted to be the release's own."""

    EXACT = "exact"
    """Microsoft's file by its hash, or a plugin's own table."""
    UNVERIFIED = "unverified"
    """Downloaded from Microsoft's address, with no known hash to check."""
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


def choose_table(
    release: Release, source: SortTableSource, file: "TablePath | None", overlays: tuple[TablePath, ...]
) -> TableInfo:
    """The caller's file, else the installed table, else the plugin's."""
    if file is not None:
        table = open_uncached(read_source(file), str(file))
        chosen = _given(release, source, str(file), table.sha256, lambda: table)
    elif record := store.installed(release.name):
        opener = partial(store.open_installed, record)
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
    )


def _stand_in_caveat(release: Release, source: SortTableSource, title: str) -> str:
    if source.published and source.published.exact:
        remedy = f"`nlscore tables fetch {release.name}` installs Microsoft's table"
    else:
        add = f"`nlscore tables add FILE --windows {release.name}`"
        remedy = f"Its own table is not published; if you have it, {add} installs it"
    role = "" if "stand-in" in title else " as a stand-in"
    return f"{release.title} runs on the {title}{role}: {source.stand_in}. {remedy}."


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
