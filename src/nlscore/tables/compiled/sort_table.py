"""The compiled sorting weight table: writing it, and loading one order at a time.

Rows are stored in sets of equal key length, sorted, as byte columns: all first bytes, then all second
bytes, and so on. That is what makes a wheel of these tables small.
"""

import struct
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from importlib_resources.abc import Traversable

from nlscore._support.utf16 import pack_units, unpack_units
from nlscore.tables.compiled.container import Container, pack, pack_integers, unpack_integers
from nlscore.tables.weights import EXPANSION, UNIT_COUNT, CasePairs, JamoRow, Order, PackedRows, Weight
from nlscore.tables.windows_files.layout import SortFiles

if TYPE_CHECKING:
    from nlscore.tables.sort_source import Rows, SortSource

KIND = "sort"
_SET = struct.Struct("<BI")  # the units in each key, the count of rows
_RUN = struct.Struct("<HI")  # the first unit, the count of units
_WEIGHT_SIZE = len(Weight._fields)
_JAMO_SIZE = len(JamoRow._fields)


def lcid_key(lcid: int) -> str:
    """The name under which a table of the old style lists a locale."""
    return f"0x{lcid:x}"


def _to_columns(data: bytes, width: int) -> bytes:
    return b"".join(data[column::width] for column in range(width))


def _from_columns(data: bytes, width: int, count: int) -> bytearray:
    if len(data) != width * count:
        raise ValueError("a block of rows is cut short")
    rows = bytearray(len(data))
    for column in range(width):
        rows[column::width] = data[column * count : (column + 1) * count]
    return rows


def _pack_keyed(rows: Mapping[str, Sequence[int]]) -> bytes:
    parts = []
    for length in sorted(set(map(len, rows))):
        keys = sorted(key for key in rows if len(key) == length)
        values = b"".join(bytes(rows[key]) for key in keys)
        parts += [
            _SET.pack(length, len(keys)),
            _to_columns(pack_units("".join(keys)), 2 * length),
            _to_columns(values, len(values) // len(keys)),
        ]
    return b"".join(parts)


def _unpack_keyed(
    data: bytes, value_size: int, lengths: range, first_units: str | None = None
) -> Iterator[tuple[str, bytes]]:
    end = 0
    while end < len(data):
        length, count = _SET.unpack_from(data, end)
        if length not in lengths:
            raise ValueError(f"a key has {length} units")
        start = end + _SET.size
        middle = start + 2 * length * count
        end = middle + value_size * count
        if first_units is not None:
            for row in _rows_starting(data[start : start + 2 * count], first_units):
                yield unpack_units(data[start + row : middle : count]), data[middle + row : end : count]
            continue
        keys = unpack_units(_from_columns(data[start:middle], 2 * length, count))
        values = bytes(_from_columns(data[middle:end], value_size, count))
        yield from zip(
            [keys[at : at + length] for at in range(0, len(keys), length)],
            [values[at : at + value_size] for at in range(0, len(values), value_size)],
            strict=True,
        )


def _rows_starting(columns: bytes, first_units: str) -> Iterator[int]:
    """The rows whose first unit, given as two columns, is one of these. Sorted rows lie together."""
    firsts = unpack_integers("H", bytes(_from_columns(columns, 2, len(columns) // 2)))
    for unit in set(map(ord, first_units)):
        yield from range(bisect_left(firsts, unit), bisect_right(firsts, unit))


def _pack_runs(rows: "Rows") -> bytes:
    """Runs of consecutive units, so that loading is one slice assignment for each."""
    units = sorted(rows)
    runs: list[list[int]] = []
    for unit in map(ord, units):
        if runs and sum(runs[-1]) == unit:
            runs[-1][1] += 1
        else:
            runs.append([unit, 1])
    weights = _to_columns(b"".join(bytes(rows[unit]) for unit in units), _WEIGHT_SIZE)
    return b"".join([struct.pack("<I", len(runs)), *(_RUN.pack(*run) for run in runs), weights])


def _apply_runs(data: bytes, weights: bytearray) -> None:
    split = 4 + _RUN.size * struct.unpack_from("<I", data)[0]
    runs = list(_RUN.iter_unpack(data[4:split]))
    rows = _from_columns(data[split:], _WEIGHT_SIZE, sum(count for _, count in runs))
    at = 0
    for first, count in runs:
        if first + count > UNIT_COUNT:
            raise ValueError("a run goes past U+FFFF")
        weights[4 * first : 4 * (first + count)] = rows[at : at + 4 * count]
        at += 4 * count


def compile_sort_table(
    source: "SortSource", sha256: str, provenance: Mapping[str, Any] | None = None
) -> bytes:
    """The compiled form of a table whose text has this hash."""
    shared: dict[bytes, str] = {}
    packed: dict[tuple[int, ...], str] = {}

    def section_of(blocks: list["Rows"], are_contractions: bool = False) -> str | None:
        identity = tuple(map(id, blocks))
        if blocks and identity not in packed:
            rows = {key: weight for block in blocks for key, weight in block.items()}
            data = _pack_keyed(rows) if are_contractions else _pack_runs(rows)
            packed[identity] = shared.setdefault(data, str(len(shared)))
        return packed.get(identity)

    orders: list[dict[str, Any]] = []
    locales: dict[str, int] = {}
    guids: dict[str, tuple[int, list[str]]] = {}
    for key, tailoring in source.tailorings.items():
        order: dict[str, Any] = {
            "traits": sorted(tailoring.traits),
            "exceptions": section_of(tailoring.exceptions),
            "linguistic_exceptions": section_of(tailoring.linguistic_exceptions),
            "contractions": section_of(tailoring.contractions, are_contractions=True),
        }
        if tailoring.removed:
            order["removed"] = [list(map(ord, units)) for units in tailoring.removed]
        if tailoring.doubt:
            order["doubt"] = tailoring.doubt
        if order not in orders:
            orders.append(order)
        names = [*tailoring.locales, *([key] if key.startswith("0x") else [])]
        locales.update(dict.fromkeys(names, orders.index(order)))
        if not key.startswith("0x"):
            guids[key] = orders.index(order), list(dict.fromkeys(names))
    sections = {
        "default": _pack_runs(source.default),
        "expansions": pack_units("".join(source.expansions)),
        "compatibility": pack_units("".join(unit + target for unit, target in source.compatibility.items())),
        "jamo": _pack_keyed(source.jamo),
        **{name: data for data, name in shared.items()},
    }
    for name, pairs in (source.casing._asdict() if source.casing else {}).items():
        sections[name] = pack_integers("H", (unit for pair in pairs.items() for unit in pair))
    meta: dict[str, Any] = {"sha256": sha256, "orders": orders, "locales": locales}
    meta |= {name: value for name, value in (("guids", guids), ("version", source.sort_version)) if value}
    return pack(KIND, {**meta, **(provenance or {})}, sections)


class SortTable:
    """A compiled table or overlay. Opening it reads only its index."""

    def __init__(self, source: Traversable | bytes, name: str = "compiled table") -> None:
        self.container = Container(source, KIND, name)
        meta = self.container.meta
        with self.container.decoding():
            self.sha256 = str(meta["sha256"])
            self.orders = [dict(order) for order in meta["orders"]]
            self.locale_names = [name for name in meta["locales"] if not name.startswith("0x")]
            self._indexes = {name.lower(): range(len(self.orders))[i] for name, i in meta["locales"].items()}
            self.lcid_keys = [lcid_key(int(name, 16)) for name in meta["locales"] if name.startswith("0x")]
            self.sort_version = int(meta["version"]) if "version" in meta else None
            self.layout = SortFiles(meta["layout"]) if "layout" in meta else None
            """The kind of Windows' files that it was read from, if it was."""
            self.guids: dict[str, list[str]] = {}
            """The names of the locales that take each sort GUID."""
            for guid, (index, names) in meta.get("guids", {}).items():
                self.guids[guid], self._indexes[guid] = list(names), range(len(self.orders))[index]

    def order_index(self, key: str) -> int | None:
        """The order that the table lists under a locale's name, a sort GUID or an `lcid_key`."""
        return self._indexes.get(key.lower())

    def jamo(self) -> Iterator[tuple[str, bytes]]:
        return _unpack_keyed(self.container.section("jamo"), _JAMO_SIZE, range(1, 9))

    def casing(self) -> CasePairs | None:
        """The case tables that came with this one, if any did."""
        if "upper" not in self.container:
            return None
        with self.container.decoding():
            tables = (unpack_integers("H", self.container.section(name)) for name in CasePairs._fields)
            return CasePairs(*(dict(zip(units[::2], units[1::2], strict=True)) for units in tables))

    def removed(self, index: int) -> list[str]:
        """The units and contractions whose rows this order takes from the layers beneath it."""
        return ["".join(map(chr, units)) for units in self.orders[index].get("removed", ())]

    def lay_default(self, weights: bytearray, expansions: list[str]) -> None:
        units = unpack_units(self.container.section("expansions"))
        for index, unit in enumerate(units[:-2:3], len(expansions)):
            struct.pack_into("<BxH", weights, 4 * ord(unit), EXPANSION, index)
        expansions += map("".join, zip(units[1::3], units[2::3], strict=True))
        # A unit in both lists, as U+00DC is, expands only where a locale's exception says so.
        _apply_runs(self.container.section("default"), weights)

    def lay_compatibility(self, weights: bytearray) -> None:
        units, whole = (
            unpack_integers("H", self.container.section("compatibility")),
            memoryview(weights).cast("I"),
        )
        for unit, target in zip(units[::2], units[1::2], strict=True):
            whole[unit] = whole[unit] or whole[target]

    def lay_exceptions(self, weights: bytearray, index: int, linguistic_casing: bool) -> None:
        order = self.orders[index]
        if section := (linguistic_casing and order["linguistic_exceptions"]) or order["exceptions"]:
            _apply_runs(self.container.section(section), weights)

    def contractions(self, index: int, first_units: str | None = None) -> Iterator[tuple[str, bytes]]:
        if section := self.orders[index]["contractions"]:
            yield from _unpack_keyed(self.container.section(section), _WEIGHT_SIZE, range(2, 9), first_units)


@lru_cache(maxsize=8)
def _default_order(layers: tuple[SortTable, ...]) -> Order:
    weights = bytearray(_WEIGHT_SIZE * UNIT_COUNT)
    expansions: list[str] = []
    jamo: dict[str, bytes] = {}
    for layer in layers:
        with layer.container.decoding():
            layer.lay_default(weights, expansions)
            jamo.update(layer.jamo())
    for layer in layers:
        with layer.container.decoding():
            layer.lay_compatibility(weights)
    return Order(bytes(weights), tuple(expansions), PackedRows(Weight, {}), PackedRows(JamoRow, jamo))


@lru_cache(maxsize=16)
def load_order(
    layers: tuple[SortTable, ...],
    indexes: tuple[int | None, ...],
    linguistic_casing: bool,
    only_for: str | None = None,
) -> Order:
    """A table and its overlays, each tailored by its order of that index, or by none.

    An order that is `only_for` some units lacks the contractions that start with others, and loads quickly.
    """
    order = _default_order(layers)
    if set(indexes) == {None}:
        return order
    weights = bytearray(order.weights)
    contractions: dict[str, bytes] = {}
    for layer, index in zip(layers, indexes, strict=True):
        if index is not None:
            with layer.container.decoding():
                for units in layer.removed(index):
                    if len(units) == 1:
                        row = slice(_WEIGHT_SIZE * ord(units), _WEIGHT_SIZE * (ord(units) + 1))
                        weights[row] = order.weights[row]
                    contractions.pop(units, None)
                layer.lay_exceptions(weights, index, linguistic_casing)
                contractions.update(layer.contractions(index, only_for))
                traits: dict[str, Any] = {
                    t: True for t in Order._field_defaults if t in layer.orders[index]["traits"]
                }
                order = order._replace(**traits)
    return order._replace(weights=bytes(weights), contractions=PackedRows(Weight, contractions))
