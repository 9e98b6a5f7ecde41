"""Fuzzes the reader of users' files: whatever it is given, it gives values or a clear error.

Usage: python fuzz/files.py -max_total_time=60
"""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["nlscore.files"]):
    from nlscore import NlsError
    from nlscore.files import read_values

HEADS = [
    *(b"", b"name,n\n", b'sep=;\n"name";n\n', b'{"name": ', b"\xff\xfe", b"PK\x03\x04", b"#TYPE A\n"),
    *(b"name  n\n----- --\n", b"name     n\n----     -\n", b"name\n------\n"),
    # Past the first rows, the kernel reads.
    b"name,n\n" + b"a,1\n" * 220,
    b"name\n" + b"a\n" * 220,
]
TAILS = [b"", b"\n\n(2 rows affected)\n", b"\nb,2" * 12]
FOLDER = tempfile.TemporaryDirectory()


def fuzz(data):
    source = atheris.FuzzedDataProvider(data)
    path = Path(
        FOLDER.name, "values." + source.PickValueInList(["txt", "csv", "tsv", "jsonl", "xlsx", "rpt"])
    )
    columns = source.PickValueInList([(), "name", 1, (2, "name")])
    encoding = source.PickValueInList([None, None, "1252", "932", "50220", "utf-16le"])
    null, footer_rows = source.PickValueInList([None, "", "a"]), source.PickValueInList([None, None, 0, 2])
    head, tail = source.PickValueInList(HEADS), source.PickValueInList(TAILS)
    terminators = source.PickValueInList([{}, {}, {"bcp": True}, {"delimiter": "+|", "row_end": "&\n"}])
    path.write_bytes(head + source.ConsumeBytes(400) + tail)
    with suppress(NlsError):
        values = read_values(
            path, columns=columns, encoding=encoding, null=null, footer_rows=footer_rows, **terminators
        )
        assert len(values.texts) == len(values.lines)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with FOLDER:
        atheris.Setup(sys.argv, fuzz)
        atheris.Fuzz()
