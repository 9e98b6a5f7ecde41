"""Opening a sort table in any form. What is compiled from it is kept in a disposable cache."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from importlib_resources.abc import Traversable

from nlscore._support.version import VERSION
from nlscore.errors import NlsError, TableError
from nlscore.tables.compiled.container import MAGIC
from nlscore.tables.compiled.sort_table import SortTable, compile_sort_table, load_order
from nlscore.tables.original import Original
from nlscore.tables.source import read_source, remembered
from nlscore.tables.store import home

# Raise this whenever the reader or the compiled form changes, so that old cache files are passed over.
COMPILER_REVISION = 2

_MOST_IN_MEMORY = 8
_in_memory: dict[tuple[str, bool], SortTable] = {}


def sha256_of(data: Original) -> str:
    """For several files, the hash of their hashes and names, as `sha256sum` lists them."""
    import hashlib

    if not isinstance(data, bytes):
        data = "".join(f"{sha256_of(data[name].data)}  {name}\n" for name in sorted(data)).encode()
    return hashlib.sha256(data).hexdigest()


def _compile(data: Original, name: str, overlay: bool) -> bytes:
    if isinstance(data, bytes):
        from nlscore.tables.text.sort_weights import read_sort_table

        compiled = compile_sort_table(read_sort_table(data, name, overlay=overlay), sha256_of(data))
    else:
        from nlscore.tables.windows_files.disk import read_files

        source, layout = read_files(data)
        compiled = compile_sort_table(source, sha256_of(data), {"layout": layout.value})
    if not overlay:
        check_expansions(SortTable(compiled, name))
    return compiled


def check_expansions(table: SortTable, beneath: tuple[SortTable, ...] = ()) -> None:
    """Refuse a table now that would otherwise fail at the first use of some locale."""
    cased = [(index, True) for index, order in enumerate(table.orders) if order["linguistic_exceptions"]]
    for index, linguistic_casing in [(index, False) for index in (None, *range(len(table.orders)))] + cased:
        order = load_order((*beneath, table), (*[None] * len(beneath), index), linguistic_casing)
        for units, weight in order.expanding():
            try:
                order.expanded(weight)
            except TableError as error:
                raise TableError(f"{table.container.name}: at U+{ord(units[0]):04X}, {error}") from None


def open_uncached(data: Original, name: str, *, overlay: bool = False) -> SortTable:
    """A table from the content of a file, with nothing written to disk."""
    key = (sha256_of(data), overlay)
    table = _in_memory.get(key) or SortTable(
        data if isinstance(data, bytes) and data.startswith(MAGIC) else _compile(data, name, overlay), name
    )
    if len(_in_memory) >= _MOST_IN_MEMORY:
        _in_memory.clear()
    _in_memory[key] = table
    return table


def cache_file(sha256: str, overlay: bool = False) -> Path:
    return home.cache_folder() / f"{sha256}{'-overlay' * overlay}-{VERSION}-{COMPILER_REVISION}.nls"


def open_cached(sha256: str, read: Callable[[], Original], name: str, *, overlay: bool = False) -> SortTable:
    """The table whose original has this hash. `read` is called only if the cache has no sound copy."""
    with suppress(OSError, TableError):
        table = SortTable(cache_file(sha256, overlay).read_bytes(), name)
        for section in table.container:
            table.container.section(section)
        if table.sha256 == sha256:
            return table
    return compile_into_cache(read(), name, overlay=overlay)


def compile_into_cache(data: Original, name: str, *, overlay: bool = False) -> SortTable:
    from nlscore._support.atomic import atomic_write

    sha256 = sha256_of(data)
    # A text is read afresh, so that its warnings are given. Windows' files have none.
    opened = None if isinstance(data, bytes) else _in_memory.get((sha256, overlay))
    compiled = opened.container.whole() if opened else _compile(data, name, overlay)
    path = cache_file(sha256, overlay)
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
