"""The sorting weight tables, their overlays, and the locale list that depends on them."""

import csv
import io
import json
from collections.abc import Iterator

from builders import Sources
from nlscore.locales import Locale
from nlscore.tables.compiled.container import pack
from nlscore.tables.compiled.sort_table import SortTable, compile_sort_table
from nlscore.tables.store.cache import sha256_of
from nlscore.tables.text.sort_weights import read_sort_table

NEWEST = "sort/windows-10.txt.xz"
LOCALES = "locales.csv"


def build(sources: Sources) -> Iterator[tuple[str, bytes]]:
    for name in sources.names("sort/"):
        text = sources.read(name)
        if name.endswith(".csv"):  # a list of doubts, which is read as it is
            yield name, text
            continue
        source = read_sort_table(text, name, overlay="corrections" in name)
        compiled = compile_sort_table(source, sha256_of(text), sources.provenance(name))
        yield name.partition(".txt")[0] + ".nls", compiled
        if name == NEWEST:
            newest = SortTable(compiled)
            sections = {"rows": _json(_locales(sources, newest)), "guids": _json(newest.guids)}
            yield "locales/locales.nls", pack("locales", sources.provenance(LOCALES, NEWEST), sections)


def _json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _locales(sources: Sources, newest: SortTable) -> list[Locale]:
    locales = {
        row["name"]: Locale(
            row["name"],
            int(row["lcid"], 16) if row["lcid"] else None,
            row["parent"],
            int(row["ansi_codepage"]) if row["ansi_codepage"] else None,
            int(row["oem_codepage"]) if row["oem_codepage"] else None,
        )
        for row in csv.DictReader(io.StringIO(sources.read(LOCALES).decode()))
    }
    # The table names a few locales that the list lacks, such as lv-LV_tradnl.
    for name in sorted(set(newest.locale_names) - set(locales)):
        language = name.partition("-")[0]
        locales[name] = Locale(name, parent=language if language in locales else "")

    def ancestry(name: str) -> list[str]:
        return [name, *ancestry(locales[name].parent)] if name else []

    def group(name: str) -> int:
        return next((i + 1 for i in map(newest.order_index, ancestry(name)) if i is not None), 0)

    def sort_lcid(name: str) -> int | None:
        """Old tables list only territories, so a language borrows from its first that sorts alike."""
        alike = [other for other in locales.values() if name in ancestry(other.name)[1:]]
        lcids = [other.lcid for other in alike if other.lcid and group(other.name) == group(name)]
        # LCIDs of languages and scripts lie below 0x400 and from 0x6400; alternate sorts lie above 0xFFFF.
        return min((lcid for lcid in lcids if 0x400 <= lcid < 0x6400), default=None)

    three_bytes = {
        index + 1 for index, order in enumerate(newest.orders) if "three_byte_weights" in order["traits"]
    }
    return [
        row._replace(
            sort_lcid=sort_lcid(name), sort_group=group(name), sort_three_bytes=group(name) in three_bytes
        )
        for name, row in locales.items()
    ]
