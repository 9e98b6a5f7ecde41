"""Fuzzes the reader of a .bacpac: whatever it is given, an audit gives a report or a clear error.

Usage: python fuzz/databases.py -max_total_time=60
"""

import io
import sys
import tempfile
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from zipfile import ZipFile

import atheris

with atheris.instrument_imports(include=["nlscore.databases"]):
    from nlscore import NlsError, reports
    from nlscore.databases import collations
    from nlscore.databases.bacpac import package, splitting

sys.path.append(str(Path(__file__).parents[1] / "examples" / "migration"))

from bacpac_writer import write
from shop import TABLES

FOLDER = tempfile.TemporaryDirectory()
PATH = write(Path(FOLDER.name, "shop.bacpac"), TABLES)
WHOLE = PATH.read_bytes()
with ZipFile(PATH) as sound:
    MEMBERS = {name: sound.read(name) for name in sound.namelist()}
# Swapping these keeps a model well-formed, and so reaches further than changing its bytes does.
VALUES = MEMBERS["model.xml"].split(b'"')


def split_both_ways(data, fields):
    def outcome(split):
        try:
            return split(data, fields)
        except ValueError as error:
            return error.args

    assert outcome(splitting.split) == outcome(splitting.python_split)
    return splitting.split(data, fields)


def spliced(source, content):
    start = source.ConsumeIntInRange(0, len(content))
    end = start + source.ConsumeIntInRange(0, 12)
    return content[:start] + source.ConsumeBytes(source.ConsumeIntInRange(0, 12)) + content[end:]


def damaged(source):
    if source.ConsumeIntInRange(0, 7) == 0:
        return spliced(source, WHOLE)
    values = list(VALUES)
    for _ in range(source.ConsumeIntInRange(0, 3)):
        target, origin = (source.ConsumeIntInRange(0, len(values) // 2 - 1) * 2 + 1 for _ in range(2))
        values[target] = VALUES[origin]
    members = MEMBERS | {"model.xml": b'"'.join(values)}
    for _ in range(source.ConsumeIntInRange(0, 2)):
        name = source.PickValueInList(list(members))
        members[name] = spliced(source, members[name])
    with ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def fuzz(data):
    source = atheris.FuzzedDataProvider(data)
    to = source.PickValueInList(["postgresql:C", "Latin1_General_CI_AI"])
    output_format = source.PickValueInList(["text", "json", "csv"])
    PATH.write_bytes(damaged(source))
    with suppress(NlsError):
        reports.write(reports.audit(PATH, to, examples=1), text := io.StringIO(), output_format)
        text.getvalue().encode()


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    # Building collators would take most of the time.
    collations.quiet_collator = cache(collations.quiet_collator)
    package.split = split_both_ways
    with FOLDER:
        atheris.Setup(sys.argv, fuzz)
        atheris.Fuzz()
