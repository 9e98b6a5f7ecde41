"""Sort keys for Arrow string arrays. The other data-frame integrations are built on this one."""

from typing import TYPE_CHECKING, Any

from nlscore._support.extras import needing
from nlscore.collation.accelerated import kernel_of
from nlscore.errors import InputError
from nlscore.protocol import BaseCollator

with needing("arrow"):
    import pyarrow as pa

if TYPE_CHECKING:
    from nlscore.collation._kernel import Kernel

__all__ = ["sort_keys"]

# The bytes that each row takes in the second buffer: an offset, or a view.
_INDEX_WIDTHS = {pa.string(): 4, pa.large_string(): 8, pa.string_view(): 16}
_LIKELY_KEY_BYTES = 48
_MOST_BINARY_BYTES = 2**31 - 2


def sort_keys(array: "pa.Array | pa.ChunkedArray", collator: BaseCollator) -> "pa.Array | pa.ChunkedArray":
    """The key of each string, null where it is null, in the same chunks.

    The result is `binary`, or `large_binary` for large strings and where a chunk's keys pass 2 GiB.
    """
    if not isinstance(array, pa.Array | pa.ChunkedArray):
        raise TypeError(f"expected an Arrow array, not {type(array).__name__}")
    if not holds_text(array.type):
        raise TypeError(f"expected an Arrow array of strings, not of {array.type}")
    is_chunked = isinstance(array, pa.ChunkedArray)
    chunks = [_large_keys(chunk, collator) for chunk in (array.chunks if is_chunked else [array])]
    is_large = array.type == pa.large_string() or any(chunk.nbytes > _MOST_BINARY_BYTES for chunk in chunks)
    kind = pa.large_binary() if is_large else pa.binary()
    chunks = [chunk.cast(kind) for chunk in chunks]
    return pa.chunked_array(chunks, kind) if is_chunked else chunks[0]


def holds_text(kind: "pa.DataType") -> bool:
    if pa.types.is_dictionary(kind):
        return holds_text(kind.value_type)
    return kind in _INDEX_WIDTHS or kind == pa.null()


def keys_of_texts(texts: list[str | None], collator: BaseCollator) -> "pa.Array":
    keys = iter(collator.sort_keys([text for text in texts if text is not None]))
    return pa.array([None if text is None else next(keys) for text in texts], pa.large_binary())


def _large_keys(array: "pa.Array", collator: BaseCollator) -> "pa.Array":
    if array.null_count == len(array):
        return pa.nulls(len(array), pa.large_binary())
    if pa.types.is_dictionary(array.type):
        # Many short chunks may share one long dictionary, which must not be weighed again for each.
        if len(array) < len(array.dictionary):
            return _large_keys(_decoded(array), collator)
        return _large_keys(array.dictionary, collator).take(array.indices)
    kernel = kernel_of(collator)
    return _keys_from_buffers(array, kernel) if kernel else keys_of_texts(_texts(array), collator)


def _decoded(array: "pa.DictionaryArray") -> "pa.Array":
    if array.type.value_type == pa.string_view():  # Arrow cannot take from views
        return pa.array(array.to_pylist(), pa.large_string())
    return array.dictionary_decode()


def _texts(array: "pa.Array") -> Any:
    try:
        array.validate(full=True)
    except pa.ArrowException as error:
        raise InputError(f"the Arrow array is malformed: {error}") from error
    return array.to_pylist()


def _keys_from_buffers(array: "pa.Array", kernel: "Kernel") -> "pa.Array":
    validity, index, *data = (buffer or b"" for buffer in array.buffers())
    column = _INDEX_WIDTHS[array.type], array.offset, validity, index, tuple(data)
    offsets = pa.allocate_buffer(8 * (len(array) + 1))
    ends = memoryview(offsets).cast("B").cast("q")
    keys = pa.allocate_buffer(_LIKELY_KEY_BYTES * len(array) + 4096, resizable=True)
    ends[0] = row = 0
    while (row := kernel.fill_keys(*column, row, offsets, keys)) < len(array):
        # The kernel is short of room, needs the reference, or lets Python look at signals.
        (text,) = _texts(array.slice(row, 1))
        key = b"" if text is None else kernel.sort_key(text)
        ends[row + 1] = end = ends[row] + len(key)
        if end > keys.size * 7 // 8:
            keys.resize(2 * end)
        memoryview(keys).cast("B")[ends[row] : end] = key
        row += 1
    keys.resize(ends[row], shrink_to_fit=ends[row] < keys.size // 2)
    is_valid = array.is_valid().buffers()[1] if array.null_count else None
    return pa.Array.from_buffers(pa.large_binary(), len(array), [is_valid, offsets, keys], array.null_count)
