"""SQL Server's collations, as they order nchar and nvarchar."""

import re
from typing import Any

from attrs import evolve

from nlscore.collation.accelerated import AcceleratedCollator, Recipe
from nlscore.collation.collator import Collator
from nlscore.collation.engine import Engine, LinguisticEngine
from nlscore.collation.settings import Settings
from nlscore.errors import UnknownNameError, UnsupportedError, unknown_name
from nlscore.flags import SortFlags
from nlscore.hooks.answers import SqlServerVersion
from nlscore.hooks.registry import registry
from nlscore.profile import WindowsProfile
from nlscore.protocol import Step, Trace
from nlscore.sqlserver.binary import BinaryCollator
from nlscore.sqlserver.designators import DESIGNATORS, SQL_SORT_RULES

_STYLE = r"(?P<style>BIN2?|C[IS]_A[IS](?:_KS)?(?:_WS)?(?:_VSS)?(?:_SC)?)(?:_UTF8)?"
_WINDOWS_NAME = re.compile(rf"(?P<designator>\w+?)(?:_(?P<version>\d+))?_{_STYLE}", re.IGNORECASE | re.ASCII)
_SQL_NAME = re.compile(rf"SQL_(?P<designator>\w+?)(?:_Pref)?_CP\d+_{_STYLE}", re.IGNORECASE | re.ASCII)
_SHAPE = "A name is a designator, a version such as _100 if any, and suffixes such as _CI_AS or _BIN2"


def sql_server(name: str, *, exact: bool = False) -> AcceleratedCollator:
    """The collator for a collation name such as `Latin1_General_100_CI_AS`. Trailing spaces never count.

    With `exact=True` a stand-in table is refused.
    """
    lcid, version, suffixes = _parse(name)
    if suffixes[0] in ("BIN", "BIN2"):
        return BinaryCollator(name, legacy=suffixes[0] == "BIN")
    known = registry().sql_server_version(version)
    if known is None:
        raise UnsupportedError(f"{name}: the table behind SQL Server's _{version} collations is not known")
    if "VSS" in suffixes:
        raise UnsupportedError(f"{name}: how _VSS weighs variation selectors is not known")
    return _SqlServerCollator(name, known, WindowsProfile(known.release, exact=exact), lcid, _flags(suffixes))


def _parse(name: str) -> tuple[int, str, list[str]]:
    is_sql = name[:4].upper() == "SQL_"
    lcids = SQL_SORT_RULES if is_sql else DESIGNATORS
    parts = (_SQL_NAME if is_sql else _WINDOWS_NAME).fullmatch(name[:200])
    by_designator = {designator.lower(): lcid for designator, lcid in lcids.items()}
    if parts and parts["designator"].upper().startswith("EBCDIC"):
        raise UnsupportedError(f"{name}: which locale SQL Server's EBCDIC collations take is not known")
    if parts is None or parts["designator"].lower() not in by_designator:
        raise _unknown(name)
    version, suffixes = parts.groupdict().get("version") or "", parts["style"].upper().split("_")
    # SQL_Latin1_General_CP1254 is, despite its name, the Turkish order.
    lcid = (
        DESIGNATORS["Turkish"]
        if is_sql and "_CP1254_" in name.upper()
        else by_designator[parts["designator"].lower()]
    )
    return lcid, version, suffixes


def _unknown(name: str) -> UnknownNameError:
    styles = ("CI_AS", "CI_AI", "CS_AS", "BIN2")
    valid = [f"{d}{version}_{style}" for d in DESIGNATORS for version in ("", "_100") for style in styles]
    valid += [f"SQL_Latin1_General_CP1_{style}" for style in styles[:3]]
    return unknown_name("SQL Server collation", name, valid, _SHAPE)


def _flags(suffixes: list[str]) -> int:
    return (
        SortFlags.IGNORE_CASE * ("CI" in suffixes)
        | SortFlags.IGNORE_NONSPACE * ("AI" in suffixes)
        | SortFlags.IGNORE_KANA_TYPE * ("KS" not in suffixes)
        | SortFlags.IGNORE_WIDTH * ("WS" not in suffixes)
    )


class _SqlServerCollator(Collator):
    _name: str
    _known: SqlServerVersion

    def __init__(
        self, name: str, known: SqlServerVersion, profile: WindowsProfile, lcid: int, flags: int
    ) -> None:
        vars(self).update(_name=name, _known=known)
        super().__init__(profile, lcid, flags)

    def _engine_and_recipe(self, settings: Settings) -> tuple[Engine, Recipe]:
        weights = bytearray(settings.order.weights)
        for units in self._known.weightless:
            weights[4 * units.start : 4 * units.stop] = bytes(4 * len(units))
        settings = evolve(settings, order=settings.order._replace(weights=bytes(weights)))
        return _TrimmingEngine(settings), (_rebuild, (self._name, self.profile.exact))

    @property
    def label(self) -> str:
        return self._name

    @property
    def caveats(self) -> tuple[str, ...]:
        varchar = "It is the order of nvarchar; on varchar, SQL_ collations use other tables."
        further = (self._known.caveat, varchar if self._name[:4].upper() == "SQL_" else "")
        return *super().caveats, *filter(None, further)

    @property
    def _variant(self) -> tuple[object, ...]:
        return "sql server", self._known.weightless

    def __repr__(self) -> str:
        return f"sql_server({self._name!r})"


def _rebuild(name: str, exact: bool) -> AcceleratedCollator:
    return sql_server(name, exact=exact)


class _TrimmingEngine(LinguisticEngine):
    """Trailing spaces count only in a search."""

    def sort_key(self, text: str) -> bytes:
        return super().sort_key(self.prepare(text).rstrip(" "))

    def compare(self, a: str, b: str) -> int:
        return super().compare(self.prepare(a).rstrip(" "), self.prepare(b).rstrip(" "))

    def trace(self, text: str) -> Trace:
        weighed = super().trace(self.prepare(text).rstrip(" "))
        nothing = (b"",) * len(weighed.levels)
        spaces = (Step(at, at + 1, "trailing space", nothing) for at in range(len(weighed.text), len(text)))
        return Trace(text, (*weighed.steps, *spaces), weighed.levels)

    def kernel_options(self) -> dict[str, Any]:
        return super().kernel_options() | {"trim_spaces": True}
