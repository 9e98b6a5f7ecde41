"""Finding the plugins, and asking each about the releases that it owns."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, wraps
from importlib.metadata import entry_points
from itertools import chain
from typing import Any

import pluggy
from attrs import fields

from nlscore.errors import PluginError, unknown_name
from nlscore.hooks import specs
from nlscore.hooks.answers import JamoWeights, Release, SqlServerVersion
from nlscore.hooks.rules import Rules

_FUNCTION_RESULTS: dict[str, type] = {"nlscore_jamo": JamoWeights, "nlscore_punctuation": bytes}


def _folded(name: str) -> str:
    """`Windows Server 2008 R2`, `win2008r2` and `2008 R2` all fold to `2008r2`."""
    return re.sub(r"^(microsoft|ms)?(windows|win)?(server)?", "", re.sub(r"[\s_-]", "", name.casefold()))


@contextmanager
def _blaming(plugin: str) -> Iterator[None]:
    try:
        yield
    except PluginError:
        raise
    except Exception as error:
        raise PluginError(f"the plugin {plugin!r} is broken: {type(error).__name__}: {error}") from error


def _guarded(function: Callable[..., object], plugin: str, kind: type) -> Callable[..., object]:
    """A plugin's own function, whose failures name the plugin."""

    @wraps(function)
    def guarded(*arguments: object) -> object:
        with _blaming(plugin):
            result = function(*arguments)
            if not isinstance(result, kind):
                raise TypeError(f"{function!r} must give {kind.__name__}, not {result!r}")
        return result

    return guarded


class Registry:
    """The releases of a set of plugins. A broken plugin spoils only its own releases."""

    def __init__(self, loaders: Mapping[str, Callable[[], object]]) -> None:
        self.failures: list[PluginError] = []
        # One manager for each plugin, so that none can answer for another's release.
        self._managers: dict[str, pluggy.PluginManager] = {}
        self._owned: list[tuple[str, Release]] = []
        self._claims: dict[str, list[tuple[str, Release]]] = {}
        self._rules: dict[str, Rules] = {}
        for plugin in sorted(loaders):
            try:
                with _blaming(plugin):
                    self._add(plugin, loaders[plugin]())
            except PluginError as error:
                self.failures.append(error)

    def _add(self, plugin: str, implementation: object) -> None:
        manager = pluggy.PluginManager("nlscore")
        manager.add_hookspecs(specs)
        manager.register(implementation, plugin)
        manager.check_pending()
        releases = [release for answer in manager.hook.nlscore_releases() for release in answer]
        spellings = [{_folded(name) for name in (r.name, r.title, *r.aliases)} for r in releases]
        self._managers[plugin] = manager
        for release, names in zip(releases, spellings, strict=True):
            self._owned.append((plugin, release))
            for name in names:
                self._claims.setdefault(name, []).append((plugin, release))

    def releases(self) -> list[Release]:
        """Every release, era by era."""
        first_year: dict[str, int] = {}
        for plugin, release in self._owned:
            first_year.setdefault(plugin, release.year or 9999)
        return [release for _, release in sorted(self._owned, key=lambda owned: first_year[owned[0]])]

    def lookup(self, name: str) -> tuple[str, Release]:
        """The release that a typed name means, after the name of the plugin that owns it."""
        claims = self._claims.get(_folded(name), [])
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
        plugin, release = self.lookup(name)
        if release.name not in self._rules:
            with _blaming(plugin):
                lineage = self._lineage(name)
                given = {field.name: self._ask(f"nlscore_{field.name}", lineage) for field in fields(Rules)}
                self._rules[release.name] = Rules(**given)
        return self._rules[release.name]

    def _lineage(self, name: str) -> list[tuple[str, Release]]:
        lineage = [self.lookup(name)]
        while (parent := lineage[-1][1].extends) is not None:
            if self.lookup(parent) in lineage:
                raise ValueError(f"the release {parent!r} extends itself")
            lineage.append(self.lookup(parent))
        return lineage

    def _ask(self, hook: str, lineage: list[tuple[str, Release]]) -> Any:
        for plugin, release in lineage:
            with _blaming(plugin):
                answer = getattr(self._managers[plugin].hook, hook)(release=release.name)
            if answer is not None:
                is_function = hook in _FUNCTION_RESULTS and callable(answer)
                return _guarded(answer, plugin, _FUNCTION_RESULTS[hook]) if is_function else answer
        raise ValueError(f"{hook} has no answer for {lineage[0][1].name!r}; implement it or set `extends`")

    def sql_server_version(self, version: str) -> SqlServerVersion | None:
        """What the plugins know of a version in SQL Server's collation names."""
        claims: dict[str, SqlServerVersion] = {}
        failure = None
        for plugin, manager in self._managers.items():
            try:
                with _blaming(plugin):
                    for known in chain.from_iterable(manager.hook.nlscore_sql_server_versions()):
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
    # Keyed by module too: two packages may give their entry points the same name.
    found = entry_points(group="nlscore")
    return Registry({f"{entry.name} ({entry.value})": entry.load for entry in found})
