"""Which sort table a release runs on, and how exact that is."""

import re
import warnings
from collections.abc import Callable, Iterable
from enum import Enum
from functools import cached_property, partial
from pathlib import Path

from attrs import evolve, field, frozen
from importlib_resources.abc import Traversable

from nlscore.errors import PluginError, TableWarning, UnsupportedError
from nlscore.hooks.answers import Release, SortTableSource
from nlscore.hooks.doubts import Doubt, Doubts
from nlscore.hooks.naming import how_to_add
from nlscore.hooks.registry import registry
from nlscore.tables.compiled.sort_table import SortTable, load_order
from nlscore.tables.original import read_original
from nlscore.tables.source import TablePath, read_source
from nlscore.tables.store import records as store
from nlscore.tables.store.cache import open_plugin_table, open_uncached
from nlscore.tables.weights import UNIT_COUNT, UNSORTABLE, CasePairs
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
    _doubts: Doubts | None = field(default=None, eq=False, repr=False)
    remedy: str = field(default="", eq=False, repr=False)
    """For a stand-in, a clause that says what would replace it."""
    _amendments: frozenset[int] = field(default=frozenset(), repr=False)
    _release: str = field(default="", eq=False, repr=False)

    @cached_property
    def doubts(self) -> Doubts | None:
        """All that may be wrong in the table. With None, a stand-in is doubtful as a whole."""
        is_unmeasured = self._doubts is None and self.fidelity is Fidelity.STAND_IN
        if is_unmeasured or not (missing := missing_units(self.layers(), self._release)):
            return self._doubts
        remedy = "if that table holds only corrections, lay it over a whole one with `tables add --overlay`"
        return *(self._doubts or ()), Doubt(missing, "the table lacks such characters", remedy=remedy)

    def casing(self) -> CasePairs | None:
        """The pairs of the `l_intl.nls` that came with the table, if one did."""
        return self._openers[0]().casing() if self.from_windows else None

    def layers(self) -> tuple[SortTable, ...]:
        """The compiled table, then its overlays."""
        return tuple(open_layer() for open_layer in self._openers)

    def unamended_layers(self) -> tuple[SortTable, ...]:
        """Those that count towards the version of every collator, whether or not they touch its order."""
        return tuple(layer for index, layer in enumerate(self.layers()) if index not in self._amendments)

    def _with_layer(self, identity: str, opener: Callable[[], SortTable], *, amends: bool) -> "TableInfo":
        return evolve(
            self,
            corrected=True,
            identity=(*self._identity, identity),
            openers=(*self._openers, opener),
            amendments=self._amendments | ({len(self._openers)} if amends else set()),
        )

    def _with_files(self, files: Iterable[Traversable], *, amend: bool) -> "TableInfo":
        table = self
        for file in files:
            table = table._with_layer(str(file), partial(open_plugin_table, file, overlay=True), amends=amend)
        return table

    def _customised(self) -> "TableInfo":
        return self if self.fidelity is Fidelity.STAND_IN else evolve(self, fidelity=Fidelity.CUSTOM)


def missing_units(layers: tuple[SortTable, ...], release: str | None) -> tuple[range, ...]:
    """What a table lacks of the release's own or of an ancestor's, if that is most of it."""
    scripts = _default_scripts(layers)
    # Windows' own tables weigh some four units in five, so one that weighs half of them needs no comparing.
    while release and scripts.count(UNSORTABLE) > UNIT_COUNT // 2:
        known = registry().lookup(release)[1]
        whole = _default_scripts(plugin_table(known, registry().rules(release).sort_table).layers())
        lacks = bytes(bool(theirs) and not ours for theirs, ours in zip(whole, scripts, strict=True))
        if 2 * sum(lacks) > UNIT_COUNT - whole.count(UNSORTABLE):
            return tuple(range(*run.span()) for run in re.finditer(b"\1+", lacks))
        release = known.extends
    return ()


def _default_scripts(layers: tuple[SortTable, ...]) -> bytes:
    return load_order(layers, (None,) * len(layers), False).weights[::4]


def open_given(file: TablePath) -> SortTable:
    """The table in a file, or among the files of a Windows installation."""
    return open_uncached(read_original(file), str(file))


def release_told_by(table: SortTable, origin: str) -> Release | None:
    """The release that Windows' own files belong to. A text tells none."""
    if table.layout is None:
        return None
    if releases := registry().releases_of_files(table.layout, table.sort_version):
        return releases[0]
    raise UnsupportedError(
        f"no release is known to have the files in {origin} ({_marks(table)}); name one. {how_to_add()}"
    )


def warn_if_contradicted(release: Release, table: SortTable, origin: str) -> None:
    if table.layout and release not in (
        told := registry().releases_of_files(table.layout, table.sort_version)
    ):
        owner = told[0].title if told else "an unknown release"
        message = (
            f"{origin} looks like {owner} ({_marks(table)}), not {release.title}, "
            "whose rules may not suit its table" + ("" if told else f". {how_to_add()}")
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
    else:
        chosen = usual_table(release)
    for overlay in overlays:
        layer = open_uncached(read_source(overlay), str(overlay), overlay=True)
        chosen = chosen._with_layer(layer.sha256, partial(_itself, layer), amends=False)._customised()
    return evolve(chosen, release=release.name)


def _itself(table: SortTable) -> SortTable:
    return table


def usual_table(release: Release) -> TableInfo:
    """What the release runs on if the caller gives nothing: its table, under any installed corrections."""
    record, source = store.record_of(release.name), registry().rules(release.name).sort_table
    if record.extends and not registry().is_added(release):
        raise PluginError(
            f"a plugin now has a release {release.name!r}, like the one that you added; "
            f"`nlscore tables remove {release.name}` removes yours"
        )
    if table := record.table:
        opener = partial(store.open_installed, table)
        if table.layout:
            chosen = _windows_files(release, table.layout, table.sort_version, table.sha256, opener)
        else:
            chosen = _given(release, source, table.origin, table.sha256, opener, table.fetched)
    elif corrections := registry().corrections(release.name):
        chosen = _corrected(release, usual_table(registry().lookup(corrections.over)[1]), corrections.source)
    else:
        chosen = plugin_table(release, source)
    for overlay in record.overlays:
        opener = partial(store.open_installed, overlay, overlay=True)
        chosen = chosen._with_layer(overlay.sha256, opener, amends=True)._customised()
    return evolve(chosen, installed=True) if record.parts() else chosen


def plugin_table(release: Release, source: SortTableSource) -> TableInfo:
    assert source.file is not None, "the registry has laid corrections over the table beneath"
    title = source.title or source.file.name
    table = TableInfo(
        title,
        Fidelity.STAND_IN if source.stand_in else Fidelity.EXACT,
        _stand_in_caveat(release, source, title) if source.stand_in else "",
        identity=(str(source.file),),
        openers=(partial(open_plugin_table, source.file, overlay=False),),
        doubts=source.doubts,
        remedy=_remedy(release, source) if source.stand_in else "",
    )
    return table._with_files(source.overlays, amend=False)._with_files(source.amendments, amend=True)


def _corrected(release: Release, beneath: TableInfo, source: SortTableSource) -> TableInfo:
    """A plugin's corrections over another release's table. They add to its doubts, and take none away."""
    table = beneath._with_files((*source.overlays, *source.amendments), amend=True)
    title, doubts = source.title or beneath.title, (*(beneath._doubts or ()), *(source.doubts or ()))
    was_unmeasured = beneath.fidelity is Fidelity.STAND_IN and beneath._doubts is None
    is_unmeasured = was_unmeasured or (source.stand_in and source.doubts is None)
    table = evolve(table, title=title, doubts=None if is_unmeasured else doubts)
    if not source.stand_in:
        return table
    caveat = f"{_stand_in_caveat(release, source, title)} {beneath.caveat}".strip()
    return evolve(table, fidelity=Fidelity.STAND_IN, caveat=caveat, remedy=_remedy(release, source))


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
