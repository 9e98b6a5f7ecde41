"""The tables of a release's pages, compiled, in text or in Windows' own form, with its added best fits."""

import re
from functools import cache, lru_cache

from attrs import evolve

from nlscore.errors import TableError
from nlscore.hooks.rules import Rules
from nlscore.tables.compiled import code_page
from nlscore.tables.compiled.code_page import UNMAPPED, CodePageTable, CodeSets
from nlscore.tables.compiled.container import MAGIC, bundled
from nlscore.tables.source import TablePath, read_source

_WINDOWS_NAME = re.compile(r"c_[0-9]+\.nls$", re.IGNORECASE)


@cache
def bundled_numbers() -> frozenset[int]:
    stems = (file.name.removesuffix(".nls") for file in bundled("codepages").iterdir())
    return frozenset(int(stem) for stem in stems if stem.isdigit())


def read_table(path: TablePath) -> CodePageTable:
    data = read_source(path)
    if data.startswith(MAGIC):
        return code_page.unpack_code_page(data, str(path))
    from nlscore.tables.text.code_page import read_code_page
    from nlscore.tables.windows_files import code_page as windows_file

    if data.startswith(windows_file.SIGNATURE) or _WINDOWS_NAME.search(str(path)):
        return windows_file.read_code_page(data, str(path))
    return read_code_page(data, str(path))


def _read_best_fits(path: TablePath) -> CodeSets:
    data = read_source(path)
    if data.startswith(MAGIC):
        return code_page.unpack_code_sets(code_page.BEST_FITS, data, str(path))
    from nlscore.tables.text.code_set import read_code_sets

    return read_code_sets(data, str(path))


@lru_cache(maxsize=64)
def release_table(rules: Rules, number: int) -> CodePageTable:
    table = read_table(rules.code_pages.get(number) or bundled(f"codepages/{number}.nls"))
    best_fits = dict(table.best_fits)
    for path in rules.best_fit_additions:
        added = _read_best_fits(path).get(number, {})
        if not table.pairs and max(added.values(), default=0) > 0xFF:
            raise TableError(f"{path}: a best fit for the single-byte page {number} has two bytes")
        best_fits |= {unit: code for unit, code in added.items() if table.exact[unit] == UNMAPPED}
    return evolve(table, best_fits=best_fits)


@cache
def iscii_scripts() -> CodeSets:
    path = bundled("codepages/iscii.nls")
    return code_page.unpack_code_sets(code_page.ISCII, read_source(path), str(path))
