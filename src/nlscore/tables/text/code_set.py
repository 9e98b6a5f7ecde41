"""CSV files of units and their bytes: added best fits, and ISCII's scripts."""

import csv
import io
import re

from nlscore.errors import TableError
from nlscore.tables.compiled.code_page import UNMAPPED, CodeSets


def read_code_sets(data: bytes, name: str, key: str = "codepage", base: int = 10) -> CodeSets:
    """The hexadecimal columns `unit` and `bytes`, grouped by the number in the column `key`."""
    rows = csv.DictReader(io.StringIO(data.decode("utf-8-sig", "replace"), newline=""), restval="")
    sets: CodeSets = {}
    try:
        if not {key, "unit", "bytes"} <= set(rows.fieldnames or ()):
            raise ValueError(f"the header must name the columns {key}, unit and bytes")
        for row in rows:
            sets.setdefault(int(row[key], base), {})[_word(row["unit"])] = _word(row["bytes"])
    except (ValueError, csv.Error) as error:
        raise TableError(f"{name}, line {max(rows.line_num, 1)}: {error}") from error
    return sets


def _word(field: str) -> int:
    if not re.fullmatch(r"[0-9a-fA-F]{1,4}", field.strip()) or int(field, 16) >= UNMAPPED:
        raise ValueError(f"{field[:40]!r} is not a hexadecimal number below {UNMAPPED:X}")
    return int(field, 16)
