"""SQL Server's collation names, varchar orders and case pairs, and its rows to lay over a sort table."""

import csv
import io
import json
from collections.abc import Iterator

from builders import Sources
from nlscore.tables.compiled.container import pack, pack_integers
from nlscore.tables.compiled.sort_table import compile_sort_table
from nlscore.tables.store.cache import sha256_of
from nlscore.tables.text.sort_weights import read_sort_table

DESIGNATORS, SQL_NAMES = "sql-server/designators.csv", "sql-server/sql-collations.csv"
ORDERS = "sql-server/varchar-orders.txt"


def build(sources: Sources) -> Iterator[tuple[str, bytes]]:
    yield "sql-server/names.nls", _names(sources)
    yield "sql-server/varchar-orders.nls", _varchar_orders(sources)
    for name in sources.names("sql-server/case-"):
        yield name.replace(".csv", ".nls"), _case_pairs(sources, name)
    for name in sources.names("sql-server/"):
        if name.endswith("-corrections.txt"):
            text = sources.read(name)
            rows = read_sort_table(text, name, overlay=True)
            compiled = compile_sort_table(rows, sha256_of(text), sources.provenance(name))
            yield name.replace(".txt", ".nls"), compiled


def _rows(sources: Sources, name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(sources.read(name).decode())))


def _names(sources: Sources) -> bytes:
    designators = [
        [row["designator"], int(row["lcid"], 16), int(row["code_page"]), [*map(int, row["versions"].split())]]
        for row in _rows(sources, DESIGNATORS)
    ]
    sql_names = [
        [row["name"], int(row["lcid"], 16), int(row["code_page"]), int(row["sort_order"])]
        for row in _rows(sources, SQL_NAMES)
    ]
    sections = {
        section: json.dumps(rows, separators=(",", ":")).encode()
        for section, rows in (("designators", designators), ("SQL names", sql_names))
    }
    return pack("SQL Server names", sources.provenance(DESIGNATORS, SQL_NAMES), sections)


def _varchar_orders(sources: Sources) -> bytes:
    lines = sources.read(ORDERS).decode().splitlines()
    orders = (line.split(maxsplit=2) for line in lines if not line.startswith("#"))
    sections = {number: _byte_weights(order) for number, _, order in orders}
    return pack("varchar orders", sources.provenance(ORDERS), sections)


def _byte_weights(order: str) -> bytes:
    """Three tables by byte: its letter, its variant, and for a ligature its second letter."""
    groups, _, ligatures = order.partition(";")
    letters, variants, second_letters = bytearray(256), bytearray(256), bytearray(256)
    for letter, group in enumerate(groups.split()):
        for variant, ties in enumerate(group.split(",")):
            for byte in bytes.fromhex(ties.replace("=", "")):
                letters[byte], variants[byte] = letter, variant
    for ligature in ligatures.split():
        byte, first, second = bytes.fromhex(ligature.replace(">", ""))
        letters[byte], variants[byte], second_letters[byte] = letters[first], variants[first], letters[second]
    return bytes(letters + variants + second_letters)


def _case_pairs(sources: Sources, name: str) -> bytes:
    rows = _rows(sources, name)
    sections = {
        column: pack_integers("H", (int(row[column], 16) for row in rows))
        for column in ("unit", "upper", "lower")
    }
    return pack("SQL Server case pairs", sources.provenance(name), sections)
