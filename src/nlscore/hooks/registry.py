"""Finding the plugins, and asking each about the releases that it owns."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property
from importlib.metadata import entry_points
from itertools import chain
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

import pluggy
from attrs import NOTHING, evolve, fields

from nlscore.errors import PluginError, UnknownNameError, unknown_name
from nlscore.hooks import checks, naming, specs
from nlscore.hooks.answers import Release, SortTableSource, SqlServerVersion
from nlscore.hooks.guarding import RESULT_CHECKS, PluginFunction, blaming
from nlscore.hooks.rules import BY_BUILD, Rules
from nlscore.hooks.sides import Side
from nlscore.tables.windows_files.layout import SortFiles

T = TypeVar("T")
Loaders = Mapping[str, Callable[[], object]]
Owned = tuple[str, Release]
"""A release, after the name of the plugin that owns it."""


class _Manager(pluggy.PluginManager):
    """pluggy inspects every attribute of a module, which is slow. Python's own are never hooks."""

    def parse_hookimpl_opts(self, plugin: object, name: str) -> Any:
        return None if name.startswith("__") else super().parse_hookimpl_opts(plugin, name)

    def parse_hookspec_opts(self, module_or_class: Any, name: str) -> Any:
        return None if name.startswith("__") else super().parse_hookspec_opts(module_or_class, name)


def _manager(plugin: str, implementation: object) -> pluggy.PluginManager:
    """One for each plugin, so that none can answer for another's release."""
    manager = _Manager("nlscore")
    manager.register(implementation, plugin)
    # Reading a specification costs start-up time, so each plugin gets only those that it implements.
    implemented = ModuleType(specs.__name__)
    vars(implemented).update({name: spec for name, spec in vars(specs).items() if name in vars(manager.hook)})
    if any(name.startswith("nlscore_") for name in vars(implemented)):
        manager.add_hookspecs(implemented)
    manager.check_pending()
    return manager


def _call(manager: pluggy.PluginManager, hook: str, **arguments: object) -> Any:
    caller = getattr(manager.hook, hook, None)
    return caller(**arguments) if caller else None


def _listed(manager: pluggy.PluginManager, hook: str, kind: type[T]) -> Iterator[T]:
    """The members of a hook's answers, each of which is a list of `kind`."""
    answers = _call(manager, hook) or ()
    for member in chain.from_iterable([answer] if isinstance(answer, kind) else answer for answer in answers):
        if not isinstance(member, kind):
            raise TypeError(f"expected a list of {kind.__name__}, but it holds {member!r}")
        yield member


def _spellings(release: Release) -> set[str]:
    return {naming.folded(name) for name in (release.name, release.title, *release.aliases)}


def _laid_over(beneath: SortTableSource, corrections: SortTableSource) -> SortTableSource:
    """Both as one answer. What is known against the table beneath holds for the result."""
    return evolve(
        beneath,
        published=corrections.published,
        locale_orders=corrections.locale_orders or beneath.locale_orders,
        faults=(*beneath.faults, *corrections.faults),
        amendments=(*beneath.amendments, *corrections.overlays, *corrections.amendments),
    )


class Corrections(NamedTuple):
    """A plugin's answer that has no table of its own, and the release over whose table it lies."""

    source: SortTableSource
    over: str


class Registry:
    """The releases and sides of a set of plugins. A broken plugin spoils only its own.

    `built_in` are the core's own plugins. They load only once a side, the list of releases or an unknown
    name is wanted. Their releases come from the store, so they are asked for them anew each time.
    """

    def __init__(self, loaders: Loaders, built_in: Loaders | None = None) -> None:
        self.failures: list[PluginError] = []
        self.built_in = built_in or {}
        self._managers: dict[str, pluggy.PluginManager] = {}
        self._owned: list[Owned] = []
        self._claims: dict[str, list[Owned]] = {}
        self._answers: dict[tuple[str, ...], tuple[Rules, Corrections | None]] = {}
        for plugin in sorted(loaders):
            try:
                with blaming(plugin):
                    self._add(plugin, _manager(plugin, loaders[plugin]()))
            except PluginError as error:
                self.failures.append(error)

    def _add(self, plugin: str, manager: pluggy.PluginManager) -> None:
        releases = list(_listed(manager, "nlscore_releases", Release))
        self._managers[plugin] = manager
        for release in releases:
            self._owned.append((plugin, release))
            for name in _spellings(release):
                self._claims.setdefault(name, []).append((plugin, release))

    @cached_property
    def _built_in_managers(self) -> dict[str, pluggy.PluginManager]:
        return {plugin: _manager(plugin, self.built_in[plugin]()) for plugin in sorted(self.built_in)}

    def _added(self) -> list[Owned]:
        return [
            (plugin, release)
            for plugin, manager in self._built_in_managers.items()
            for release in _listed(manager, "nlscore_releases", Release)
            if naming.folded(release.name) not in self._claims
        ]

    @cached_property
    def sides(self) -> list[tuple[str, Side]]:
        """Every side, after the name of its plugin. The hook is asked once."""
        found: list[tuple[str, Side]] = []
        for plugin, manager in (self._built_in_managers | self._managers).items():
            try:
                with blaming(plugin):
                    found += [(plugin, checks.sound(s)) for s in _listed(manager, "nlscore_sides", Side)]
            except PluginError as error:
                self.failures.append(error)
        return found

    def knows(self, name: str) -> bool:
        """Whether a typed name means a release."""
        if switch := naming.switch_in(name):
            return self.knows(switch[0])
        is_mark = name.casefold() == naming.HOST or naming.sort_version_in(name) is not None
        return is_mark or bool(self._claims_on(name))

    def _claims_on(self, name: str) -> list[Owned]:
        if claims := self._claims.get(typed := naming.folded(name)):
            return claims
        plain = naming.folded(naming.without_edition(name))
        return self._claims.get(plain) or [
            each for each in self._added() if {typed, plain} & _spellings(each[1])
        ]

    def release_of_build(self, build: int, product_type: int) -> Release:
        """The release that a Windows build belongs to. `product_type` is as in OSVERSIONINFOEX."""
        is_client = product_type == naming.WORKSTATION
        # A plugin for a new release claims fewer builds than an older one's open-ended range.
        found = [
            (len(builds), index, release)
            for index, release in enumerate(self.releases())
            if build in (builds := release.client_builds if is_client else release.server_builds)
        ]
        if not found:
            kind = "client" if is_client else "server"
            raise UnknownNameError(f"no release is known for the Windows {kind} build {build}; name one")
        return min(found)[-1]

    def release_of_system(self, build: int, product_type: int, sort_version: int | None) -> Release:
        """The order goes by the sort version, and only code pages and domain names by the build."""
        release = self.release_of_build(build, product_type)
        return release if sort_version is None else self._switched(release, sort_version)[1]

    def _switched(self, release: Release, sort_version: int) -> Owned:
        alike = self.releases_of_sort_version(sort_version)
        is_anothers = any(other.sort_version == sort_version for other in alike)
        if release.sort_version == sort_version or (release in alike and not is_anothers):
            return self.lookup(release.name)
        if release.sort_version is None and not alike:  # it may well be this release's own
            return self.lookup(release.name)
        plugin, order = self.lookup(f"{sort_version:08X}")
        title = f"{release.title} with sort version {sort_version:08X}"
        name = naming.switched(release.name, sort_version)
        return plugin, Release(name, title, extends=order.name, sort_version=sort_version)

    def releases_of_sort_version(self, version: int) -> list[Release]:
        """Those whose version differs at most in its last byte, the likeliest first."""
        alike = [r for r in self.releases() if r.sort_version and r.sort_version >> 8 == version >> 8]
        return sorted(alike, key=lambda release: release.sort_version != version)

    def releases_of_files(self, layout: SortFiles, sort_version: int | None) -> list[Release]:
        """Those that an installation's sort files may belong to, the likeliest first."""
        if sort_version is not None:
            return self.releases_of_sort_version(sort_version)
        alike = [release for release in reversed(self.releases()) if release.sort_files is layout]
        return sorted(alike, key=self.is_added)

    def _recognised(self, name: str) -> Owned | None:
        if name.casefold() == naming.HOST:
            return self.lookup(self.release_of_system(*naming.running_windows()).name)
        if switch := naming.switch_in(name):
            return self._switched(self.lookup(switch[0].partition("@")[0])[1], switch[1])
        if (version := naming.sort_version_in(name)) is None:
            return None
        if releases := self.releases_of_sort_version(version):
            return self.lookup(releases[0].name)
        known = sorted({f"{r.sort_version >> 8:06X}xx" for r in self.releases() if r.sort_version})
        raise UnknownNameError(
            f"unknown sort version {version:08X}; those known are {', '.join(known)}. {naming.how_to_add()}"
        )

    def releases(self) -> list[Release]:
        """Every release, era by era, and then those that the user has added."""
        first_year: dict[str, int] = {}
        for plugin, release in self._owned:
            first_year.setdefault(plugin, release.year or 9999)
        by_era = sorted(self._owned, key=lambda owned: first_year[owned[0]])
        return [release for _, release in by_era + self._added()]

    def is_added(self, release: Release) -> bool:
        """Whether the release comes from the store, and not from an installed plugin."""
        return self.lookup(release.name)[0] in self.built_in

    def lookup(self, name: str) -> Owned:
        """The release that a typed name means, after the name of the plugin that owns it."""
        claims = self._claims_on(name)
        if not claims and (recognised := self._recognised(name)):
            return recognised
        if len(claims) > 1:
            owners = " and ".join(repr(plugin) for plugin, _ in claims)
            raise PluginError(f"the plugins {owners} both claim the release name {name!r}; uninstall one")
        if not claims:
            valid = [spelling for release in self.releases() for spelling in (release.name, release.title)]
            hints = ["`nlscore releases` lists them all", *map(str, self.failures)]
            raise unknown_name("Windows release", name, valid, "; ".join(hints))
        return claims[0]

    def rules(self, name: str) -> Rules:
        """The answers for a release. Its hooks are asked once."""
        return self._answered(name)[0]

    def corrections(self, name: str) -> Corrections | None:
        """What the release lays over another's table, if it has no table of its own."""
        return self._answered(name)[1]

    def _answered(self, name: str) -> tuple[Rules, Corrections | None]:
        plugin, release = self.lookup(name)
        # An added release may be removed, and its name used again for one that extends another.
        with blaming(plugin):
            lineage = self._lineage(name) if plugin in self.built_in else [(plugin, release)]
            if (key := tuple(member.name for _, member in lineage)) not in self._answers:
                self._answers[key] = self._ask_all(release)
        return self._answers[key]

    def _ask_all(self, release: Release) -> tuple[Rules, Corrections | None]:
        if (switch := naming.switch_in(release.name)) and release.extends:
            order = self.rules(release.extends)
            rules = evolve(order, **self.rules(switch[0]).marked(BY_BUILD))
            return rules, Corrections(SortTableSource(None), release.extends)
        lineage = self._lineage(release.name)
        given = {field.name: self._ask(field.name, field.default, lineage) for field in fields(Rules)}
        rules = Rules(**{subject: answer for subject, (answer, _) in given.items()})
        source, answerer = given["sort_table"]
        if source.file is not None:
            return rules, None
        over = release.extends
        if answerer != release:  # it runs on its ancestor's table, which has these corrections already
            source, over = SortTableSource(None), answerer.name
        if over is None:
            raise ValueError("a SortTableSource without a file needs a release that `extends` another")
        whole = _laid_over(self.rules(over).sort_table, source)
        return evolve(rules, sort_table=whole), Corrections(source, over)

    def _lineage(self, name: str) -> list[Owned]:
        lineage = [self.lookup(name)]
        while (parent := lineage[-1][1].extends) is not None:
            if self.lookup(parent) in lineage:
                raise ValueError(f"the release {parent!r} extends itself")
            lineage.append(self.lookup(parent))
        return lineage

    def _ask(self, subject: str, default: object, lineage: list[Owned]) -> tuple[Any, Release]:
        """The answer, and who gave it. A later hook has a default, so that older plugins keep working."""
        hook = f"nlscore_{subject}"
        for plugin, release in lineage:
            with blaming(plugin):
                manager = self._managers.get(plugin) or self._built_in_managers[plugin]
                answer = _call(manager, hook, release=release.name)
                if subject in RESULT_CHECKS and callable(answer):
                    answer = PluginFunction(answer, plugin, RESULT_CHECKS[subject])
            if answer is not None:
                return answer, release
        if default is not NOTHING:
            return default, release
        raise ValueError(f"{hook} has no answer for {lineage[0][1].name!r}; implement it or set `extends`")

    def sql_server_version(self, version: str) -> SqlServerVersion | None:
        """What the plugins know of a version in SQL Server's collation names."""
        claims: dict[str, SqlServerVersion] = {}
        failure = None
        for plugin, manager in self._managers.items():
            try:
                with blaming(plugin):
                    for known in _listed(manager, "nlscore_sql_server_versions", SqlServerVersion):
                        if known.version == version:
                            claims[plugin] = known
            except PluginError as error:
                failure = error
        if failure and not claims:
            raise failure
        if len(claims) > 1:
            owners = " and ".join(map(repr, claims))
            raise PluginError(f"the plugins {owners} both claim the SQL Server version {version!r}")
        return next(iter(claims.values()), None)


@cache
def registry() -> Registry:
    """The plugins that the `nlscore` entry-point group names."""
    loaders: dict[str, Callable[[], object]] = {}
    built_in: dict[str, Callable[[], object]] = {}
    for entry in entry_points(group="nlscore"):
        # Keyed by module too: two packages may give their entry points the same name.
        (built_in if entry.value.startswith("nlscore.") else loaders)[f"{entry.name} ({entry.value})"] = (
            entry.load
        )
    return Registry(loaders, built_in)
