"""The upper-case tables."""

from collections.abc import Iterator

from builders import Sources
from nlscore.tables.compiled.upper_case import compile_pairs, read_pairs


def build(sources: Sources) -> Iterator[tuple[str, bytes]]:
    for name in sources.names("case/"):
        pairs = read_pairs(sources.read(name), name)
        yield name.replace(".txt", ".nls"), compile_pairs(pairs, sources.provenance(name))
