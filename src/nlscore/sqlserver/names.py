"""Reading a collation's name."""

import re

from nlscore.errors import UnknownNameError, UnsupportedError, unknown_name
from nlscore.flags import SortFlags
from nlscore.sqlserver.designators import DESIGNATORS, SQL_SORT_RULES

_STYLE = r"(?P<style>BIN2?|C[IS]_A[IS](?:_KS)?(?:_WS)?(?:_VSS)?(?:_SC)?)(?:_UTF8)?"
_WINDOWS_NAME = re.compile(rf"(?P<designator>\w+?)(?:_(?P<version>\d+))?_{_STYLE}", re.IGNORECASE | re.ASCII)
_SQL_NAME = re.compile(rf"SQL_(?P<designator>\w+?)(?:_Pref)?_CP\d+_{_STYLE}", re.IGNORECASE | re.ASCII)
_SHAPE = "A name is a designator, a version such as _100 if any, and suffixes such as _CI_AS or _BIN2"


def parse(name: str) -> tuple[int, str, list[str]]:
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


def flags_of(suffixes: list[str]) -> int:
    return (
        SortFlags.IGNORE_CASE * ("CI" in suffixes)
        | SortFlags.IGNORE_NONSPACE * ("AI" in suffixes)
        | SortFlags.IGNORE_KANA_TYPE * ("KS" not in suffixes)
        | SortFlags.IGNORE_WIDTH * ("WS" not in suffixes)
    )
