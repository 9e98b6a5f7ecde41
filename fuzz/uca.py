"""An atheris harness for the allkeys reader and the C kernel.

Usage: python fuzz/uca.py -max_total_time=60
"""

import contextlib
import copy
import sys

import atheris

with atheris.instrument_imports(include=["nlscore.tables.text.allkeys", "nlscore.uca.matching"]):
    from nlscore.errors import TableError
    from nlscore.tables.text.allkeys import read_allkeys
    from nlscore.uca.data.compiler import table_from_text
    from nlscore.uca.keys import KeyMaker, kernel_function
    from nlscore.uca.settings import Settings
    from nlscore.uca.weighting import Weighting

SOURCE = b"""@version 17.0.0
@implicitweights 17000..187FF; FB00
0020 ; [*0209.0020.0002]
0030 ; [.0300.0020.0002]
0301 ; [.0000.0024.0002]
0061 0062 0301 ; [.0400.0020.0008][.0000.0021.0040]
0061 0323 ; [*020A.0020.0002]
0323 0301 ; [.0401.0020.0002]
"""
ALPHABET = "ab 01\0\u0301\u0323\u0334\u0344\u1ea1\u1f82\ud55c\ud800\U00017000\U0010ffff"
TABLE = table_from_text(SOURCE, "the seed table")


def read_damaged_text(source):
    start = source.ConsumeIntInRange(0, len(SOURCE))
    end = start + source.ConsumeIntInRange(0, 8)
    with contextlib.suppress(TableError):
        read_allkeys(SOURCE[:start] + source.ConsumeBytes(64) + SOURCE[end:], "damaged")


def weighting_from(source):
    strength = source.PickValueInList([1, 2, 3, 4, "identical"])
    variable = source.PickValueInList(["non-ignorable", "shifted", "blanked"])
    return Weighting(Settings(strength, variable, *(source.ConsumeBool() for _ in range(4))))


def text_from(source):
    return "".join(ALPHABET[byte % len(ALPHABET)] for byte in source.ConsumeBytes(400))


def compare_kernel_and_reference(source):
    weighting, text = weighting_from(source), text_from(source)
    assert kernel_function(TABLE, weighting)(text) == KeyMaker(TABLE, weighting).sort_key(text)


def run_kernel_on_damaged_table(source):
    table = copy.copy(TABLE)
    table.trie = copy.copy(table.trie)
    table.characters = copy.copy(table.characters)
    table.characters.trie = copy.copy(table.characters.trie)
    owner, name = source.PickValueInList(
        [(table, "contraction_rows"), (table, "implicit_rules"), (table.characters, "decompositions")]
        + [(trie, stage) for trie in (table.trie, table.characters.trie) for stage in ("index", "values")]
    )
    damaged = getattr(owner, name)[:]
    damaged[source.ConsumeIntInRange(0, min(len(damaged) - 1, 1023))] = source.ConsumeUInt(4)
    setattr(owner, name, damaged)
    with contextlib.suppress(TableError):
        kernel_function(table, weighting_from(source))(text_from(source))


def fuzz(data):
    source = atheris.FuzzedDataProvider(data)
    source.PickValueInList([read_damaged_text, compare_kernel_and_reference, run_kernel_on_damaged_table])(
        source
    )


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
