"""Opening a sort table in either form. What is compiled from text is kept in a disposable cache."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from importlib_resources.abc import Traversable

from nlscore._support.version import VERSION
from nlscore.errors import NlsError, TableError
from nlscore.tables.compiled.container import MAGIC
from nlscore.tables.compiled.sort_table import SortTable, compile_sort_table, load_order
from nlscore.tables.source import read_source, remembered
from nlscore.tables.store import home

# Raise this whenever the reader or the compiled form changes, so that old cache files are passed over.
COMPILER_REVISION = 2

_MOST_IN_MEMORY = 8
_in_memory: dict[tuple[str, bool], SortTable] = {}


def sha256_of(data: bytes) -> str:
    import hashlib

    return hashlib.sha256(data).hexdigest()


def _compile(data: bytes, name: str, overlay: bool) -> bytes:
    from nlscore.tables.text.sort_table import read_sort_table

    compiled = compile_sort_table(read_sort_table(data, name, overlay=overlay), sha256_of(data))
    if not overlay:
        _check_expansions(SortTable(compiled, name))
    return compiled


def _check_expansions(table: SortTable) -> None:
    """Refuse a table now that would otherwise fail at the first use of some locale."""
    cased = [(index, True) for index, order in enumerate(table.orders) if order["linguistic_exceptions"]]
    for index, linguistic_casing in [(index, False) for index in (None, *range(len(table.orders)))] + cased:
        order = load_order((table,), (index,), linguistic_casing)
        for units, weight in order.expanding():
            try:
                order.expanded(weight)
            except TableError as error:
                raise TableError(f"{table.container.name}: at U+{ord(units[0]):04X}, {error}") from None


def open_uncached(data: bytes, name: str, *, overlay: bool = False) -> SortTable:
    """A table from the content of a file, with nothing written to disk."""
    key = (sha256_of(data), overlay)
    table = _in_memory.get(key) or SortTable(
        data if data.startswith(MAGIC) else _compile(data, name, overlay), name
    )
    if len(_in_memory) >= _MOST_IN_MEMORY:
        _in_memory.clear()
    _in_memory[key] = table
    return table


def cache_file(sha256: str, overlay: bool = False) -> Path:
    return home.cache_folder() / f"{sha256}{'-overlay' * overlay}-{VERSION}-{COMPILER_REVISION}.nls"


def open_cached(sha256: str, read: Callable[[], bytes], name: str, *, overlay: bool = False) -> SortTable:
    """The table whose text has this hash. `read` is called only if the cache has no sound copy."""
    with suppress(OSError, TableError):
        table = SortTable(cache_file(sha256, overlay).read_bytes(), name)
        for section in table.container:
            table.container.section(section)
        if table.sha256 == sha256:
            return table
    return compile_into_cache(read(), name, overlay=overlay)


def compile_into_cache(data: bytes, name: str, *, overlay: bool = False) -> SortTable:
    from nlscore._support.atomic import atomic_write

    compiled, path = _compile(data, name, overlay), cache_file(sha256_of(data), overlay)
    # Without a writable cache the table is merely slower to open.
    with suppress(OSError, NlsError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(path) as stream:
            stream.write(compiled)
    return SortTable(compiled, name)


@remembered
def open_plugin_table(file: Traversable, *, overlay: bool) -> SortTable:
    if file.name.endswith(".nls"):
        return SortTable(file)
    data = read_source(file)
    return open_cached(sha256_of(data), lambda: data, str(file), overlay=overlay)
