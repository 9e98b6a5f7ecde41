"""nlscore's answer to the question in a row, beside the recorded one."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from nlscore import idn, presets
from nlscore._support.utf16 import from_units, to_units
from nlscore.codepages import CodePage
from nlscore.collation import compare_ordinal, to_lower, to_upper
from nlscore.collation.collator import QuietCollator
from nlscore.errors import NlsError, PluginError, StorageError, TableError
from nlscore.mapping import map_text
from nlscore.profile import WindowsProfile
from nlscore.protocol import sign
from nlscore.recording.rows import Row

_IN_ORDER, _SUCCESS = "in order", "success"


class Refusal(NamedTuple):
    """nlscore raised an error. That agrees with a recorded failure."""

    reason: str


class Outcome(NamedTuple):
    row: Row
    release: str | None
    recorded: object
    ours: object

    @property
    def holds(self) -> bool:
        if isinstance(self.ours, Refusal):
            return self.recorded is None and not self.row["op"].endswith("find")
        return self.ours == self.recorded


class Checker:
    """Checks rows on one release, or on none if each has a `via`. It keeps the collators that it builds."""

    def __init__(self, profile: WindowsProfile | None) -> None:
        self._profile = profile
        self._collator = lru_cache(256)(QuietCollator)
        self._sql_server = lru_cache(64)(presets.sql_server)
        self._explorer = lru_cache(16)(presets.explorer)
        self._page = lru_cache(16)(CodePage)

    def check(self, row: Row) -> Outcome:
        try:
            ours = self._answer(row)
        except (TableError, StorageError, PluginError):
            raise
        except NlsError as error:
            ours = Refusal(str(error))
        return Outcome(row, self._profile.name if self._profile else None, _recorded(row), ours)

    def collator(self, row: Row) -> Any:
        via = row.get("via")
        if via is None:
            return self._collator(self._required_profile(), row["locale"], row["flags"])
        if "sql_server" in via:
            return self._sql_server(via["sql_server"], varchar=via.get("type") == "varchar")
        if "explorer" in via:
            return self._explorer(via["explorer"])
        return self._collator(via["release"], via["locale"], via["flags"])

    def _required_profile(self) -> WindowsProfile:
        assert self._profile is not None
        return self._profile

    def _answer(self, row: Row) -> object:
        op = row["op"]
        if op in _BY_COLLATOR:
            return _BY_COLLATOR[op](self.collator(row), row)
        profile = self._required_profile()
        if op == "compare_ordinal":
            return compare_ordinal(row["a"], row["b"], profile, row["ignore_case"])
        if op in ("upper", "lower"):
            return (to_upper if op == "upper" else to_lower)(row["text"], profile, row.get("locale"))
        if op == "map":
            return _mapped(profile, row)
        if op == "decode":
            return self._page(profile, row["codepage"]).decode(bytes.fromhex(row["bytes"]), row["flags"])
        if op == "encode":
            default = bytes.fromhex(row.get("default") or "") or None
            return self._page(profile, row["codepage"]).encode(row["text"], row["flags"], default).hex()
        return _domain_name(getattr(idn, op)(row["text"], profile, row["flags"]), row)


def answer_field(op: str) -> str:
    """The field in which a row holds what was recorded."""
    fields = {"sort_key": "key", "sort_key_tail": "key", "encode": "bytes", "decode": "text"}
    return "start" if op.endswith("find") else fields.get(op, "result")


def _recorded(row: Row) -> object:
    if "order" in row["op"]:
        return row["sorted"] if row["op"] == "order_by" else _IN_ORDER
    if "succeeds" in row and row["op"].startswith("idn_"):
        return _SUCCESS if row["succeeds"] else None
    field = answer_field(row["op"])
    value = row[field]
    if value is not None and field in ("key", "bytes"):
        return value.lower()
    return value if field != "start" or value is None or row.get("end") is None else [value, row["end"]]


def _mapped(profile: WindowsProfile, row: Row) -> str:
    """With `each`, the recording joined the results of one call for each unit."""
    request = profile, row["flags"], row.get("locale"), row.get("codepage")
    if row.get("each"):
        return from_units("".join(map_text(unit, *request) for unit in to_units(row["text"])))
    return map_text(row["text"], *request)


def _domain_name(result: str, row: Row) -> object:
    if "succeeds" in row:
        return _SUCCESS if row["succeeds"] else result
    alike = row.get("ignore_case") and row["result"] and result.lower() == row["result"].lower()
    return row["result"] if alike else result


def _by_keys(collator: Any, a: str, b: str) -> int:
    return sign(collator.sort_key(a), collator.sort_key(b))


def _equal(collator: Any, row: Row) -> object:
    compared, keyed = collator.compare(row["a"], row["b"]), _by_keys(collator, row["a"], row["b"])
    return compared == 0 if (compared == 0) == (keyed == 0) else {"compare": compared, "compare_keys": keyed}


def _order(collator: Any, row: Row) -> object:
    """A product's order, named by `via`, must hold by keys too, and rises strictly outside an index."""
    highest = -1 if "via" in row and row["op"] == "order" else 0
    for a, b in pairwise(row["sorted"]):
        result = max(collator.compare(a, b), _by_keys(collator, a, b) if "via" in row else -1)
        if result > highest:
            return [a, ">" if result else "=", b]
    return _IN_ORDER


def _find(collator: Any, row: Row) -> object:
    if row["op"] == "find" and hasattr(collator, "charindex"):
        position = collator.charindex(row["needle"], row["text"])
        return position - 1 if position else None
    found = getattr(collator, row["op"])(row["text"], row["needle"])
    return found and (found.start if row.get("end") is None else list(found))


def _key_tail(collator: Any, row: Row) -> object:
    key = collator.sort_key(row["text"]).hex()
    return key[max(len(key) - len(row["key"]), 0) :]


_BY_COLLATOR: dict[str, Callable[[Any, Row], object]] = {
    "sort_key": lambda c, row: c.sort_key(row["text"]).hex(),
    "sort_key_tail": _key_tail,
    "compare": lambda c, row: c.compare(row["a"], row["b"]),
    "compare_keys": lambda c, row: _by_keys(c, row["a"], row["b"]),
    "equal": _equal,
    "order": _order,
    "index_order": _order,
    "order_by": lambda c, row: c.sorted(row["sorted"][::-1]),
    "find": _find,
    "rfind": _find,
    "startswith": lambda c, row: c.startswith(row["text"], row["needle"]),
    "endswith": lambda c, row: c.endswith(row["text"], row["needle"]),
    "is_defined": lambda c, row: c.is_defined(row["text"]),
    "like": lambda c, row: c.like(row["text"], row["pattern"], row.get("escape")),
    "replace": lambda c, row: c.replace(row["text"], row["needle"], row["replacement"]),
}
