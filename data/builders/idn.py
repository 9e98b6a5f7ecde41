"""The mapping tables of UTS #46, and the ages that tell which code points each version had not assigned."""

from collections.abc import Iterator

from builders import Sources
from nlscore.tables.compiled.idna import AGES, MAPPING, pack_ranges
from nlscore.tables.text.idna import read_ages, read_mapping


def build(sources: Sources) -> Iterator[tuple[str, bytes]]:
    for source in sources.names("idna/mapping-"):
        table = read_mapping(sources.read(source), source)
        yield f"idn/mapping-{table.version}.nls", pack_ranges(MAPPING, table, sources.provenance(source))

    (source,) = sources.names("idna/DerivedAge-")
    ages = read_ages(sources.read(source), source)
    yield "idn/ages.nls", pack_ranges(AGES, ages, sources.provenance(source))
