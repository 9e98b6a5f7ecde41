"""Unicode's block names."""

import json
from collections.abc import Iterator

from builders import Sources
from nlscore.tables.container import pack
from nlscore.tables.ucd_text import read_property_ranges

BLOCKS = "uca/Blocks-17.0.0.txt.xz"


def build(sources: Sources) -> Iterator[tuple[str, bytes]]:
    blocks = read_property_ranges(sources.read(BLOCKS), BLOCKS)
    rows = [(span.start, span.stop, name) for span, name in blocks]
    yield "uca/blocks.nls", pack("blocks", sources.provenance(BLOCKS), {"blocks": json.dumps(rows).encode()})
