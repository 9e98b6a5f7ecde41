"""Sort keys and masks for Arrow string arrays. The other data-frame integrations are built on this one."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from nlscore._support.extras import needing
from nlscore.collation.accelerated import kernel_of, like_matcher_of, matcher_of
from nlscore.errors import DoubtfulValueError, InputError
from nlscore.protocol import BaseCollator

with needing("arrow"):
    import pyarrow as pa

if TYPE_CHECKING:
    from nlscore.collation._kernel import Kernel

__all__ = ["contains", "ends_with", "like", "sort_keys", "starts_with"]

Column: TypeAlias = "pa.Array | pa.ChunkedArray"

# The bytes that each row takes in the second buffer: an offset, or a view.
_INDEX_WIDTHS = {pa.string(): 4, pa.large_string(): 8, pa.string_view(): 16}
_LIKELY_KEY_BYTES = 48
_MOST_BINARY_BYTES = 2**31 - 2


def sort_keys(array: "pa.Array | pa.ChunkedArray", collator: BaseCollator) -> "pa.Array | pa.ChunkedArray":
    """The key of each string, null where it is null, in the same chunks.

    The result is `binary`, or `large_binary` for large strings and where a chunk's keys pass 2 GiB.
    Invalid UTF-8 is an `InputError`.
    """
    chunks = _by_chunk(array, partial(_large_keys, collator=collator), pa.large_binary())
    is_large = array.type == pa.large_string() or any(chunk.nbytes > _MOST_BINARY_BYTES for chunk in chunks)
    kind = pa.large_binary() if is_large else pa.binary()
    return _shaped_as(array, [chunk.cast(kind) for chunk in chunks], kind)


def contains(array: Column, needle: str, collator: BaseCollator) -> Column:
    """Whether `collator.find` finds the needle in each string, null where it is null, in the same chunks."""
    return mask(array, matcher_of(collator, "find", needle))


def starts_with(array: Column, prefix: str, collator: BaseCollator) -> Column:
    """As `contains`, by `collator.startswith`."""
    return mask(array, matcher_of(collator, "startswith", prefix))


def ends_with(array: Column, suffix: str, collator: BaseCollator) -> Column:
    """As `contains`, by `collator.endswith`."""
    return mask(array, matcher_of(collator, "endswith", suffix))


def like(array: Column, pattern: str, collator: BaseCollator, escape: str | None = None) -> Column:
    """As `contains`, by `collator.like`.

    SQL Server's collations, `binary` and the deterministic `postgresql:` sides have that method.
    """
    return mask(array, like_matcher_of(collator, pattern, escape))


def mask(array: Column, matcher: Callable[[str], bool]) -> Column:
    return _shaped_as(array, _by_chunk(array, partial(_mask, matcher=matcher), pa.bool_()), pa.bool_())


def try_out(test: Callable[[Any], Any]) -> None:
    """Refuse a bad needle or pattern where it is given, and not later in the depths of a query."""
    test(pa.nulls(0))


def holds_text(kind: "pa.DataType") -> bool:
    if pa.types.is_dictionary(kind):
        return holds_text(kind.value_type)
    return kind in _INDEX_WIDTHS or kind == pa.null()


def keys_of_texts(texts: list[str | None], collator: BaseCollator) -> "pa.Array":
    keys = iter(collator.sort_keys([text for text in texts if text is not None]))
    return pa.array([None if text is None else next(keys) for text in texts], pa.large_binary())


def mask_of_texts(texts: list[str | None], matcher: Callable[[str], bool]) -> "pa.Array":
    return pa.array([None if text is None else matcher(text) for text in texts], pa.bool_())


def _by_chunk(array: Column, convert: Callable[[Any], Any], kind: "pa.DataType") -> "list[pa.Array]":
    """Each chunk, converted to the type `kind` by a function that takes only plain strings."""
    if not isinstance(array, pa.Array | pa.ChunkedArray):
        raise TypeError(f"expected an Arrow array, not {type(array).__name__}")
    if not holds_text(array.type):
        raise TypeError(f"expected an Arrow array of strings, not of {array.type}")

    def converted(chunk: "pa.Array") -> "pa.Array":
        if chunk.null_count == len(chunk):
            return pa.nulls(len(chunk), kind)
        if not pa.types.is_dictionary(chunk.type):
            return convert(chunk)
        # Many short chunks may share one long dictionary, which must not be weighed again for each.
        if len(chunk) < len(chunk.dictionary):
            return converted(_decoded(chunk))
        try:
            return converted(chunk.dictionary).take(chunk.indices)
        except DoubtfulValueError:
            # A filter leaves entries that no row has, and only the rows' own values may be refused.
            return converted(_decoded(chunk))

    return list(map(converted, array.chunks if isinstance(array, pa.ChunkedArray) else [array]))


def _shaped_as(array: Column, chunks: "list[pa.Array]", kind: "pa.DataType") -> Column:
    return pa.chunked_array(chunks, kind) if isinstance(array, pa.ChunkedArray) else chunks[0]


def _large_keys(array: "pa.Array", collator: BaseCollator) -> "pa.Array":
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


def _buffers(array: "pa.Array") -> tuple[int, int, Any, Any, tuple[Any, ...]]:
    """The array as the kernel takes it."""
    validity, index, *data = (buffer or b"" for buffer in array.buffers())
    return _INDEX_WIDTHS[array.type], array.offset, validity, index, tuple(data)


def _with_nulls_of(array: "pa.Array", kind: "pa.DataType", *buffers: "pa.Buffer") -> "pa.Array":
    is_valid = array.is_valid().buffers()[1] if array.null_count else None
    return pa.Array.from_buffers(kind, len(array), [is_valid, *buffers], array.null_count)


def _mask(array: "pa.Array", matcher: Callable[[str], bool]) -> "pa.Array":
    fill_mask = getattr(matcher, "fill_mask", None)
    if fill_mask is None:
        return mask_of_texts(_texts(array), matcher)
    column, bits, row = _buffers(array), bytearray(-(-len(array) // 8)), 0
    while (row := fill_mask(*column, row, len(array), bits)) < len(array):
        # The kernel needs the reference, or lets Python look at signals.
        (text,) = _texts(array.slice(row, 1))
        bits[row // 8] |= (text is not None and matcher(text)) << row % 8
        row += 1
    return _with_nulls_of(array, pa.bool_(), pa.py_buffer(bits))


def _keys_from_buffers(array: "pa.Array", kernel: "Kernel") -> "pa.Array":
    column = _buffers(array)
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
    return _with_nulls_of(array, pa.large_binary(), offsets, keys)
